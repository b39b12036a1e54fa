package textfile

import (
	"strconv"
	"strings"
)

// A Layout is how a sheet is written, for one who adds rows to it.
type Layout struct {
	Separator rune
	// HeaderLine counts from 1. It is 0 without a header.
	HeaderLine int
	// Places has each column's place among the Width cells of a line.
	Places       []int
	Width        int
	decimalComma bool
}

// Layout returns the sheet's.
func (s *Sheet) Layout() Layout {
	l := Layout{Separator: s.separator, HeaderLine: s.header.line, Width: len(s.header.cells), decimalComma: s.separator == ';'}
	for _, c := range s.Columns {
		l.Places = append(l.Places, c.place)
	}
	for _, r := range s.records {
		for _, c := range s.Columns {
			if n, ok := s.number(r.cell(c.place)); ok && c.Numeric && n.mark != 0 {
				l.decimalComma = n.mark == ','
				return l
			}
		}
	}
	return l
}

// Split cuts a line into its cells.
func (l Layout) Split(line string) []string { return split(line, l.Separator) }

// Cell writes a number so that it reads back exactly among the sheet's others.
func (l Layout) Cell(v float64) string {
	cell := FormatNumber(v)
	if n, _ := readNumber(cell, false); n.doubtful && l.decimalComma != (l.Separator == ';') {
		cell += "0"
	}
	if !l.decimalComma {
		return cell
	}
	if cell = strings.Replace(cell, ".", ",", 1); l.Separator == ',' {
		return `"` + cell + `"`
	}
	return cell
}

// FormatNumber gives the fewest digits that read back exactly, with an exponent
// only where a person would write one.
func FormatNumber(v float64) string {
	if size := max(v, -v); size == 0 || size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(v+0, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'e', -1, 64)
}

// ReadNumbers reads a line of so many numbers, as a person types it or a program
// prints it. The error is an *Error.
func ReadNumbers(text string, want int) ([]float64, error) {
	text = strings.TrimSpace(strings.Map(plainRune, text))
	// Commas separate only where they cannot all be decimal marks.
	cells := strings.Fields(strings.NewReplacer(";", " ", ", ", " ").Replace(text))
	if atCommas := strings.Fields(strings.NewReplacer(";", " ", ",", " ").Replace(text)); len(cells) != want && len(atCommas) == want {
		cells = atCommas
	}
	values := make([]float64, len(cells))
	var decimals convention
	for i, cell := range cells {
		n, ok := readNumber(cell, false)
		if !ok {
			return nil, errorAt(0, "%s is not a number", quote(cell))
		}
		if values[i], ok = n.value(); !ok {
			return nil, errorAt(0, "%s is too large", quote(cell))
		}
		if decimals.observe(n, cell, 0) != nil {
			return nil, errorAt(0, "%s mixes points and commas", quote(text))
		}
	}
	if len(values) != want {
		return nil, errorAt(0, "%s has %s, not %d", quote(text), count(len(values)), want)
	}
	return values, decimals.check(' ')
}
