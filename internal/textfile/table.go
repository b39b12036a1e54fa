package textfile

import (
	"fmt"
	"slices"
	"strings"
)

// Limits on a table.
const (
	MaxTableBytes = 32 << 20
	MaxLineBytes  = 64 << 10
	// MaxRows is as many samples as a controller takes.
	MaxRows = 100_000
	// mostTitles is how many lines may stand above the rows.
	mostTitles = 100
)

var errTooManyRows = errorAt(0, "a table may have at most %d rows", MaxRows)

// CheckSize refuses a table of too many bytes, so that it need not be read.
func CheckSize(size int64) error {
	if size > MaxTableBytes {
		return errorAt(0, "a table may have at most %d MB", MaxTableBytes>>20)
	}
	return nil
}

// CheckLines refuses a table once so many of its lines are filled that it has too many rows.
func CheckLines(filled int) error {
	if filled > mostTitles+MaxRows {
		return errTooManyRows
	}
	return nil
}

// ReadTable reads samples, one to a row: the inputs, then y. Every row has the
// given number of columns, or with 0 any one number from 2. A header that names
// every column as theta1, theta2, … and y may put them in another order, and
// if their number is given, among other columns. There is at least one row, and
// all values are finite. The error is an *Error.
func ReadTable(data []byte, columns int) ([][]float64, error) {
	lines, err := readLines(data)
	if err != nil {
		return nil, err
	}
	dropOtherColumns(lines, columns)
	t := table{separator: findSeparator(lines), columns: columns}
	above, rows, err := t.findStart(lines)
	if err != nil {
		return nil, err
	}
	return t.read(above, rows)
}

func readLines(data []byte) ([]line, error) {
	if err := CheckSize(int64(len(data))); err != nil {
		return nil, err
	}
	text, err := Decode(data)
	if err != nil {
		return nil, err
	}
	return contentLines(text)
}

// A table is the layout of a file.
type table struct {
	separator rune
	columns   int // as asked for; 0 for any
	decimals  convention
	// The first row: its line, and the cells that have its numbers.
	firstLine int
	filled    []int
}

// findStart divides the lines into the titles and header, and the rows. A
// damaged first row must fall among the rows, where it is refused.
func (t *table) findStart(lines []line) (above, rows []line, err error) {
	width := t.columns
	start := slices.IndexFunc(lines, func(l line) bool {
		filled, numbers := census(split(l.text, t.separator), t.separator)
		if l.comment || numbers < 2 || numbers < filled {
			return false
		}
		width = numbers
		return true
	})
	if start < 0 {
		start = len(lines)
	}
	for i := start - 1; i >= 0; i-- {
		if lines[i].comment {
			continue
		}
		cells := split(lines[i].text, t.separator)
		if t.resemblesRow(cells, width) {
			start = i
		} else if filled, numbers := census(cells, t.separator); numbers == 0 && filled >= max(width, 2) {
			break // a header: anything above it is a title
		}
	}
	if start == len(lines) {
		return nil, nil, errorAt(0, "there are no samples: expected rows of numbers, the inputs and then y")
	}
	return lines[:start], lines[start:], nil
}

func (t *table) resemblesRow(cells []string, width int) bool {
	filled, numbers := census(cells, t.separator)
	alike := 0
	for _, cell := range cells {
		if resemblesNumber(cell) {
			alike++
		}
	}
	switch {
	case 2*alike > filled:
		return true
	case t.separator == ' ':
		// A title's words are cells too, as in "Reactor run 3".
		return filled == width && resemblesNumber(cells[0])
	}
	return numbers > 0 && (filled >= width || resemblesNumber(cells[0]))
}

func (t *table) read(above, lines []line) ([][]float64, error) {
	titles := map[string]bool{}
	for _, l := range above {
		titles[l.text] = !l.comment
	}
	var rows [][]float64
	for _, l := range lines {
		if l.comment {
			continue
		}
		row, err := t.readRow(l)
		if err != nil {
			// Joined files repeat their titles and headers.
			if titles[l.text] {
				continue
			}
			return nil, err
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return nil, errorAt(lines[0].number, "expected a row of numbers, the inputs and then y")
	}
	if err := t.decimals.check(t.separator); err != nil {
		return nil, err
	}
	h := findHeader(above, t.separator, len(t.filled))
	if h == nil {
		if err := t.checkCommas(lines[0]); err != nil {
			return nil, err
		}
		return rows, nil
	}
	if len(h.names) != len(t.filled) {
		return nil, errorAt(t.firstLine, "found %s, but the header in line %d names %d columns%s", count(len(t.filled)), h.line, len(h.names), hint(t.separator, lines[0].text, len(t.filled), len(h.names)))
	}
	order, err := h.order()
	if err != nil {
		return nil, err
	}
	for _, row := range rows {
		read := slices.Clone(row)
		for place, column := range order {
			row[place] = read[column]
		}
	}
	return rows, nil
}

func (t *table) readRow(l line) ([]float64, error) {
	var (
		row    []float64
		filled []int
	)
	for i, cell := range split(l.text, t.separator) {
		if cell == "" {
			continue
		}
		n, ok := readNumber(cell, t.separator == ';')
		if !ok {
			return nil, errorAt(l.number, "%s is not a number%s", quote(cell), whyNotNumber(cell, i))
		}
		v, ok := n.value()
		if !ok {
			return nil, errorAt(l.number, "%s is too large", quote(cell))
		}
		if err := t.decimals.observe(n, cell, l.number); err != nil {
			return nil, err
		}
		row, filled = append(row, v), append(filled, i)
	}
	switch want := t.columns; {
	case want > 0 && len(row) != want:
		return nil, errorAt(l.number, "found %s, but expected %d: %s, then y%s", count(len(row)), want, plural(want-1, "input"), hint(t.separator, l.text, len(row), want))
	case len(row) < 2:
		return nil, errorAt(l.number, "found %s, but a sample needs at least one input and y", count(len(row)))
	case t.filled == nil:
		t.firstLine, t.filled = l.number, filled
	case len(row) != len(t.filled):
		return nil, errorAt(l.number, "found %s, but line %d has %d%s", count(len(row)), t.firstLine, len(t.filled), hint(t.separator, l.text, len(row), len(t.filled)))
	case !slices.Equal(filled, t.filled) && t.separator != '\t': // tabs also align
		return nil, errorAt(l.number, "the empty cells are not those of line %d", t.firstLine)
	}
	return row, nil
}

// checkCommas refuses "1,5, 2,5" where nothing tells the number of columns.
func (t *table) checkCommas(first line) error {
	spaced := strings.Count(first.text, ", ")
	if t.columns > 0 || t.separator != ',' || spaced == 0 || spaced >= len(t.filled)-1 {
		return nil
	}
	return errorAt(first.number, "only some commas are followed by a space, so the others could be decimal commas; separate the columns by semicolons, or alike")
}

// hint gives advice on decimal commas, if they could explain a row's surplus cells.
func hint(separator rune, row string, found, want int) string {
	if separator == ',' && found > want && found <= 2*want && !strings.Contains(row, ".") {
		return " (with decimal commas, separate the columns by semicolons or tabs)"
	}
	return ""
}

func whyNotNumber(cell string, column int) string {
	switch {
	case strings.Count(cell, `"`)%2 == 1:
		return "; a quotation mark is not closed"
	case strings.ContainsAny(cell, ",;\t |") && resemblesNumber(cell):
		return "; write numbers without units or separators of thousands, and separate all columns in the same way"
	case column == 0 && !strings.ContainsAny(cell, digits) && !resemblesNumber(cell):
		return `; begin a remark with "#"`
	}
	return ""
}

func count(numbers int) string { return plural(numbers, "number") }

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
