package engine

import (
	"bytes"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/internal/csvfile"
	"github.com/kbesc/kbesc/internal/lablog"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// An attached file is the part of a request that comes beside its JSON.
type attached struct{ content []byte }

func (a *attached) receive(content []byte) { a.content = content }

// isJSON looks at the beginning of a file alone, in any encoding that textfile reads.
func (a attached) isJSON() bool {
	padding := []byte(" \t\r\n\x00\xef\xbb\xbf\xfe\xff") // with the bytes of every byte-order mark
	first := slices.IndexFunc(a.content, func(b byte) bool { return !slices.Contains(padding, b) })
	return first >= 0 && a.content[first] == '{'
}

type sizeRequest struct {
	attached
	Size int64
}

// checkSize refuses a file from its beginning and its size, so that the page need not read it.
func checkSize(_ *Engine, c sizeRequest) (nothing, error) {
	if c.isJSON() {
		return nothing{}, sim.CheckSize(c.content, c.Size)
	}
	return nothing{}, textfile.CheckSize(c.Size)
}

type readRequest struct {
	attached
	// ID names the run whose plant a table is for. Pick asks for a table's columns even if their roles are plain.
	ID   int
	Pick bool
}

// A readReply has one of its fields.
type readReply struct {
	Scenario *sim.Scenario `json:"scenario,omitempty"`
	Data     []sim.Reading `json:"data,omitempty"`
	Log      *logOutline   `json:"log,omitempty"`
}

// A logOutline is what a person needs to pick a table's columns.
type logOutline struct {
	Columns []textfile.Column `json:"columns"`
	// Guess is for a new experiment, and Fitting for the run's plant, if there are columns enough.
	Guess   textfile.Choice  `json:"guess"`
	Fitting *textfile.Choice `json:"fitting,omitempty"`

	ownNames bool
}

// readFile reads a scenario or a trace, a plain table of samples for a run's plant, or the columns of any other table.
func (e *Engine) readFile(c readRequest) (readReply, error) {
	if c.isJSON() {
		s, err := sim.Parse(c.content)
		return readReply{Scenario: &s}, err
	}
	r, err := e.race(c.ID)
	if err != nil {
		return readReply{}, err
	}
	wanted := lablog.Wanted(r.run.Trace().Scenario)
	outline, outlineErr := outlineLog(c.content, wanted)
	if data, own := ownSamples(c.content, r.run.Trace().Scenario); own && !c.Pick {
		return readReply{Data: data}, nil
	}
	if c.Pick || outlineErr == nil && (len(wanted.Constrained) > 0 || outline.ownNames) {
		return readReply{Log: outline}, outlineErr
	}
	inputs := len(wanted.Inputs)
	rows, err := textfile.ReadTable(c.content, inputs+1)
	// A table of as many columns as the plant needs is at fault itself, and its error says where.
	if err != nil && outlineErr == nil && len(outline.Columns) != inputs+1 {
		return readReply{Log: outline}, nil
	}
	var data []sim.Reading
	for _, row := range rows {
		data = append(data, sim.Reading{Theta: row[:inputs], Y: row[inputs]})
	}
	return readReply{Data: data}, err
}

// ownSamples reads a table that has the very header with which a simulated plant's samples are exported.
func ownSamples(content []byte, s sim.Scenario) (data []sim.Reading, own bool) {
	if s.Plant.Kind == "manual" {
		return nil, false
	}
	s.Data = nil
	var header strings.Builder
	_ = csvfile.Write(&header, csvfile.Readings(sim.Trace{Scenario: s})) // a builder never fails
	if !bytes.HasPrefix(bytes.TrimPrefix(content, []byte("\ufeff")), []byte(header.String())) {
		return nil, false
	}
	sheet, err := textfile.ReadSheet(content)
	if err != nil {
		return nil, false
	}
	choice := textfile.Choice{Output: len(s.Controller.Start)}
	for i := range sheet.Columns {
		if i < choice.Output {
			choice.Inputs = append(choice.Inputs, i)
		} else if i > choice.Output && len(choice.Constrained) < len(s.Controller.Constraints) {
			choice.Constrained = append(choice.Constrained, i)
		}
	}
	data, err = lablog.Readings(sheet, choice)
	return data, err == nil
}

func outlineLog(content []byte, wanted textfile.Wanted) (*logOutline, error) {
	sheet, err := textfile.ReadSheet(content)
	if err != nil {
		return nil, err
	}
	outline := &logOutline{Columns: sheet.Columns, ownNames: sheet.HasOwnNames()}
	if fitting, err := sheet.Guess(wanted); err == nil {
		outline.Fitting = &fitting
	}
	if outline.Guess, err = sheet.Guess(textfile.Wanted{}); err != nil && outline.Fitting != nil {
		outline.Guess, err = *outline.Fitting, nil
	}
	return outline, err
}

type logRequest struct {
	attached
	Choice textfile.Choice
}

// logReadings reads the chosen columns of a table.
func logReadings(_ *Engine, c logRequest) ([]sim.Reading, error) {
	sheet, err := textfile.ReadSheet(c.content)
	if err != nil {
		return nil, err
	}
	readings, err := lablog.Readings(sheet, c.Choice)
	return dated(readings, sheet), err
}

// dated counts the times of a log with dates from 1970, as the page does those of typed readings.
func dated(readings []sim.Reading, sheet *textfile.Sheet) []sim.Reading {
	origin := sheet.Origin()
	for i, r := range readings {
		if r.Time != nil && !origin.IsZero() {
			readings[i].Time = new(*r.Time + float64(origin.UnixMilli())/1000)
		}
	}
	return readings
}

// logExperiment makes an experiment of them, with the table's names and ranges.
func logExperiment(_ *Engine, c logRequest) (sim.Scenario, error) {
	sheet, err := textfile.ReadSheet(c.content)
	if err != nil {
		return sim.Scenario{}, err
	}
	s, err := lablog.Experiment(sheet, c.Choice)
	s.Data = dated(s.Data, sheet)
	return s, err
}
