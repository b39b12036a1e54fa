package engine

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
	"rsc.io/qr/coding"
)

// readFile reads a scenario or a trace, or else a table of samples for a plant with some inputs.
func readFile(_ *Engine, parameters, content []byte) (any, error) {
	var c struct{ Inputs int }
	if err := json.Unmarshal(parameters, &c); err != nil {
		return nil, err
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		s, err := sim.Parse(content)
		return map[string]any{"scenario": s}, err
	}
	rows, err := textfile.ReadTable(content, c.Inputs+1)
	data := []sim.Reading{}
	for _, row := range rows {
		data = append(data, sim.Reading{Theta: row[:c.Inputs], Y: row[c.Inputs]})
	}
	return map[string]any{"data": data}, err
}

// qrCode returns the rows of a QR code, with "1" for a dark module. It uses the library's coding
// package alone, as its front end would bring a PNG encoder into the download.
func qrCode(_ *Engine, text string) (any, error) {
	for v := coding.Version(coding.MinVersion); v <= coding.MaxVersion; v++ {
		if coding.String(text).Bits(v) > 8*v.DataBytes(coding.L) {
			continue
		}
		plan, err := coding.NewPlan(v, coding.L, 0)
		if err != nil {
			return nil, err
		}
		code, err := plan.Encode(coding.String(text))
		if err != nil {
			return nil, err
		}
		rows := make([]string, code.Size)
		for y := range rows {
			row := []byte(strings.Repeat("0", code.Size))
			for x := range row {
				if code.Black(x, y) {
					row[x] = '1'
				}
			}
			rows[y] = string(row)
		}
		return rows, nil
	}
	return nil, errors.New("this link is too long for a QR code")
}
