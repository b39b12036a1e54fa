package textfile

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A Sheet is a table with any columns, such as a lab's log with dates and notes.
// Only those that are chosen need to be numbers.
type Sheet struct {
	Columns []Column

	separator rune
	header    record // without cells if there is none
	records   []record
}

// A Column describes one of a sheet. Header is as written, and Name and Unit are
// its parts.
type Column struct {
	Name   string `json:"name"`
	Unit   string `json:"unit"`
	Header string `json:"header"`
	// Numeric says that at least half of its filled cells are numbers. Those lie
	// from Min to Max.
	Numeric bool    `json:"numeric"`
	Min     float64 `json:"min"`
	Max     float64 `json:"max"`

	place    int  // among the cells of a line
	sparse   bool // most of its cells are empty
	counting bool // it numbers the rows
	margin   bool // it has no name, and stands before all that have one
}

// A record is the cells of one row.
type record struct {
	line    int
	cells   []string
	comment bool
}

func (r record) cell(place int) string {
	if place >= len(r.cells) {
		return ""
	}
	return r.cells[place]
}

// maxColumns is far above the inputs and outputs of any plant.
const maxColumns = 1000

// ReadSheet finds the columns and the rows of a table. The error is an *Error.
func ReadSheet(data []byte) (*Sheet, error) {
	s, err := ReadLog(data)
	if err == nil && len(s.records) == 0 {
		return nil, errNoSamples
	}
	return s, err
}

var errNoSamples = errorAt(0, "there are no samples: expected rows with at least two numbers, an input and the output")

// ReadLog is [ReadSheet] for a log that may have only its header so far.
func ReadLog(data []byte) (*Sheet, error) {
	lines, err := readLines(data)
	if err != nil {
		return nil, err
	}
	s := &Sheet{separator: findSheetSeparator(lines)}
	records, err := readRecords(lines, s.separator)
	if err != nil {
		return nil, err
	}
	above, rows := s.divide(records)
	var header, units record
	if len(rows) > 0 {
		header, units = s.findHeader(above, rows[0])
	} else if header, units = s.findLoneHeader(lines); len(header.cells) == 0 {
		return nil, errNoSamples
	}
	s.header = header
	for _, row := range rows {
		// Joined files repeat their titles and headers.
		if !row.comment && !slices.ContainsFunc(above, func(r record) bool { return !r.comment && slices.Equal(r.cells, row.cells) }) {
			s.records = append(s.records, row)
		}
	}
	if len(s.records) > MaxRows {
		return nil, errTooManyRows
	}
	if len(header.cells) == 0 {
		header = record{line: rows[0].line, cells: make([]string, len(rows[0].cells))}
	}
	if len(header.cells) > maxColumns {
		return nil, errorAt(header.line, "a table may have at most %d columns", maxColumns)
	}
	for place, text := range header.cells {
		if column, filled := s.describe(place); filled || text != "" {
			column.margin = place < slices.IndexFunc(header.cells, func(name string) bool { return name != "" })
			column.label(text, units.cell(place), len(s.Columns))
			// Until there are rows, only its name tells what a column will hold.
			// A plan's column of yields is still blank, and no input may stand in for it.
			column.Numeric = column.Numeric || !column.isBookkeeping() && (len(rows) == 0 || !filled && column.endsIn(slices.Concat(gains, results)...))
			s.Columns = append(s.Columns, column)
		}
	}
	return s, s.checkWidths(header)
}

// divide returns the titles and headers, and the rows. A damaged first row must
// fall among the rows, where it is refused.
func (s *Sheet) divide(records []record) (above, rows []record) {
	start := slices.IndexFunc(records[:min(len(records), mostTitles)], func(r record) bool { return !r.comment && s.values(r) >= 2 })
	if start < 0 {
		return nil, nil
	}
	for i := start - 1; i >= 0; i-- {
		filled, _ := census(records[i].cells, s.separator)
		wide := filled >= s.numbers(records[start]) || len(records[i].cells) >= len(records[start].cells) && filled >= 2
		if records[i].comment || !wide {
			continue
		}
		if s.numbers(records[i]) == 0 && 2*countFunc(records[i].cells, resemblesNumber) < filled {
			break // the header
		}
		start = i
	}
	return records[:start], records[start:]
}

func (s *Sheet) numbers(r record) int {
	return countFunc(r.cells, func(cell string) bool { _, ok := s.number(cell); return ok })
}

// values also counts a failed reading beside a number.
func (s *Sheet) values(r record) int {
	n := s.numbers(r)
	if n == 1 && slices.ContainsFunc(r.cells, isFailure) {
		return 2
	}
	return n
}

// number reads a cell, which may end in a unit or a remark.
func (s *Sheet) number(cell string) (number, bool) {
	value, _ := cutUnit(cell)
	return readNumber(value, s.separator == ';')
}

func bare(cell string) string {
	if i := commentStart(cell); i > 0 {
		return strings.TrimSpace(cell[:i])
	}
	return cell
}

func countFunc(cells []string, is func(string) bool) (n int) {
	for _, cell := range cells {
		if is(cell) {
			n++
		}
	}
	return n
}

// fewestCounted rows show that a column numbers them. An input may well be tried at 1, 2 and 3.
const fewestCounted = 8

// describe sums up the cells at one place, and says whether any is filled.
func (s *Sheet) describe(place int) (c Column, used bool) {
	c = Column{place: place, Min: math.Inf(1), Max: math.Inf(-1), counting: len(s.records) >= fewestCounted}
	filled, numbers, failures, previous := 0, 0, 0, 0.0
	for i, r := range s.records {
		cell := r.cell(place)
		if isFailure(cell) {
			failures++
		} else if cell != "" {
			filled++
		}
		n, ok := s.number(cell)
		v, finite := n.value()
		c.counting = c.counting && ok && (v == previous+1 || i == 0 && v == 0)
		if previous = v; ok && finite {
			numbers, c.Min, c.Max = numbers+1, min(c.Min, v), max(c.Max, v)
			_, unit := cutUnit(cell)
			c.Unit = cmp.Or(c.Unit, unit)
		}
	}
	c.Numeric, c.sparse = numbers+failures > 0 && 2*numbers >= filled, 2*(filled+failures) < len(s.records)
	if !c.Numeric || numbers == 0 {
		c.Min, c.Max, c.Unit = 0, 0, ""
	}
	return c, filled+failures > 0
}

// checkWidths refuses a row with more cells than the header, as decimal commas
// between commas make, unless the surplus belongs to a last column of notes.
func (s *Sheet) checkWidths(header record) error {
	last := s.Columns[len(s.Columns)-1]
	for _, r := range s.records {
		end := slices.IndexFunc(r.cells, func(cell string) bool { return commentStart(cell) >= 0 })
		if end < 0 {
			end = len(r.cells) - 1
		}
		_, isNumber := s.number(r.cell(last.place))
		surplus := end > last.place && slices.ContainsFunc(r.cells[last.place+1:end+1], func(cell string) bool { return cell != "" && commentStart(cell) != 0 })
		if surplus && (last.Numeric || isNumber) {
			advice := hint(s.separator, strings.Join(r.cells, ""), len(r.cells), len(header.cells))
			return errorAt(r.line, "found %d cells, but line %d has %d%s", len(r.cells), header.line, len(header.cells), advice)
		}
	}
	return nil
}
