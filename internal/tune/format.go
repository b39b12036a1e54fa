package tune

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// A format writes rows in the manner of those that a log has.
type format struct {
	textfile.Layout
	choice  textfile.Choice
	clock   int
	lineEnd string
}

func (f format) row(r sim.Reading, at time.Time) string {
	cells := make([]string, f.Width)
	fill := func(columns []int, values ...float64) {
		for i, value := range values {
			cells[f.Places[columns[i]]] = f.Cell(value)
		}
	}
	fill(f.choice.Inputs, r.Theta...)
	if r.Failed {
		cells[f.Places[f.choice.Output]] = "failed"
	} else {
		fill([]int{f.choice.Output}, r.Y)
		fill(f.choice.Constrained, r.Constrained...)
	}
	cells[f.Places[f.clock]] = at.Format(stampLayout)
	return strings.Join(cells, string(f.Separator)) + f.lineEnd
}

// check adds a row in memory, and refuses the log unless that reads back as it was meant.
func (f format) check(content []byte) error {
	trial := sim.Reading{Y: 0.5, Constrained: make([]float64, len(f.choice.Constrained))}
	for i := range f.choice.Inputs {
		trial.Theta = append(trial.Theta, float64(i)+1.125)
	}
	if sheet, err := textfile.ReadLog(slices.Concat(content, []byte(f.row(trial, time.Now())))); err == nil {
		if rows, err := sheet.Rows(f.choice); err == nil && len(rows) > 0 {
			if last := rows[len(rows)-1]; slices.Equal(last.Theta, trial.Theta) && last.Y == trial.Y && last.Time != nil {
				return nil
			}
		}
	}
	return errors.New("a row added to this table would not read back rightly; save it as plain CSV")
}

func endsLine(content []byte) bool {
	return len(content) == 0 || content[len(content)-1] == '\n' || content[len(content)-1] == '\r'
}

func lineEnd(content []byte) string {
	for _, end := range []string{"\r\n", "\n", "\r"} {
		if bytes.Contains(content, []byte(end)) {
			return end
		}
	}
	return "\n"
}

// addColumn gives the header a last name.
func addColumn(content []byte, layout textfile.Layout, name string) []byte {
	if strings.ContainsAny(name, string(layout.Separator)+`"`) {
		name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	end := []byte(lineEnd(content))
	lines := bytes.Split(content, end[len(end)-1:])
	at := min(layout.HeaderLine, len(lines)) - 1
	names := bytes.TrimRight(lines[at], "\r")
	lines[at] = slices.Concat(names, []byte(string(layout.Separator)+name), lines[at][len(names):])
	return bytes.Join(lines, end[len(end)-1:])
}

// mendLastLine ends a last line that has no end. A person may have left it so, but if the
// rows are stamped and its stamp has not begun, any of its numbers may have lost digits.
func mendLastLine(content []byte, written time.Time) (mended []byte, repair string) {
	cut := bytes.LastIndexAny(content, "\r\n") + 1
	whole, last, end := content[:cut:cut], string(content[cut:]), lineEnd(content)
	ended := slices.Concat(content, []byte(end))
	sheet, err := textfile.ReadLog(whole)
	if err != nil || strings.HasPrefix(last, "#") {
		return ended, ""
	}
	clock, timed := sheet.Clock()
	if !timed || !sheet.HasHeader() {
		return ended, ""
	}
	layout := sheet.Layout()
	cells, place := layout.Split(last), layout.Places[clock]
	stamp := ""
	if place < len(cells) {
		stamp = cells[place]
	}
	_, err = time.Parse(stampLayout, stamp)
	isOurs, clockIsLast := err == nil, place == layout.Width-1
	switch {
	case stamp == "" || len(cells) < layout.Width && isTornStamp(stamp) || isOurs && !clockIsLast:
		return whole, fmt.Sprintf("The log's last line, %q, may have been cut short, so it is taken out. If it was whole, put it back with a line end.", last)
	case isOurs || !clockIsLast || !isTornStamp(stamp) || sheet.HasStampsUnlike(stampLayout):
		return ended, ""
	}
	last = strings.TrimSuffix(last, stamp) + written.Format(stampLayout) + end
	return append(whole, last...), "The time in the log's last line was cut short, and is now that at which the file was written."
}

// isTornStamp reports whether text has the shape of a stamp's beginning.
func isTornStamp(text string) bool {
	shape := strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' {
			return '0'
		}
		return r
	}, text)
	const local = "0000-00-00T00:00:00.000"
	return strings.HasPrefix(local+"+00:0", shape) || strings.HasPrefix(local+"-00:0", shape)
}
