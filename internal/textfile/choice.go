package textfile

import (
	"slices"
	"strconv"
	"strings"
)

// A Choice gives columns their roles, by their indices in [Sheet.Columns].
type Choice struct {
	Inputs      []int `json:"inputs"`
	Output      int   `json:"output"`
	Constrained []int `json:"constrained,omitempty"`
	// Maximize says that a higher output is better.
	Maximize bool `json:"maximize"`
}

// A Row has the chosen cells of one sample. One that Failed has only Theta.
type Row struct {
	Theta       []float64
	Y           float64
	Constrained []float64
	Failed      bool
	// Time is when it was read, if the table says; see [Sheet.Clock].
	Time *float64
}

// Find returns the column with this header, name or number (from 1), or the only
// one that begins so. Case is ignored unless it tells two columns apart.
func (s *Sheet) Find(name string) (int, error) {
	switch found := s.called(name); {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return 0, errorAt(0, "%s could be any of %s; give its number, from 1", quote(name), s.list(found))
	}
	return 0, errorAt(0, "there is no column %s; the columns are %s", quote(name), s.list(s.where(func(int, Column) bool { return true })))
}

// Has reports whether any column answers to a name, as in [Sheet.Find].
func (s *Sheet) Has(name string) bool { return s.called(name) != nil }

func (s *Sheet) called(name string) []int {
	name = strings.TrimSpace(name)
	for _, matches := range []func(i int, c Column) bool{
		func(_ int, c Column) bool { return c.Header == name },
		func(_ int, c Column) bool { return c.Name == name },
		func(_ int, c Column) bool { return fold(c.Header) == fold(name) || fold(c.Name) == fold(name) },
		func(i int, _ Column) bool { return strconv.Itoa(i+1) == name },
		func(_ int, c Column) bool { // "time" is not short for the clock
			return name != "" && strings.HasPrefix(fold(c.Name), fold(name)) && fold(c.Header) != ClockHeader
		},
	} {
		if found := s.where(matches); found != nil {
			return found
		}
	}
	return nil
}

func fold(name string) string { return strings.ReplaceAll(strings.ToLower(name), "_", " ") }

func (s *Sheet) where(is func(i int, c Column) bool) (columns []int) {
	for i, c := range s.Columns {
		if is(i, c) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (s *Sheet) list(columns []int) string {
	const most = 12
	var headers []string
	for _, i := range columns[:min(len(columns), most)] {
		headers = append(headers, quote(s.Columns[i].Header))
	}
	if len(columns) > most {
		headers = append(headers, "…")
	}
	return strings.Join(headers, ", ")
}

// summaries label the rows that spreadsheets add below the samples.
var summaries = []string{"total", "totals", "grand total", "sum", "mean", "average", "avg", "median", "sd", "stdev", "summe", "gesamt", "mittelwert"}

// Rows reads the chosen columns. No row is dropped and no value guessed, but an
// output may be the word "failed", or missing in a row that says so elsewhere. The
// error is an *Error.
func (s *Sheet) Rows(choice Choice) ([]Row, error) {
	n := len(choice.Inputs)
	chosen := slices.Concat(choice.Inputs, []int{choice.Output}, choice.Constrained)
	if n == 0 {
		return nil, errorAt(0, "choose at least one column as an input")
	}
	for k, i := range chosen {
		if i < 0 || i >= len(s.Columns) {
			return nil, errorAt(0, "there is no column %d; the table has %d", i+1, len(s.Columns))
		}
		// An output that has a limit to each side is listed twice.
		if slices.Contains(chosen[:min(k, n+1)], i) {
			return nil, errorAt(0, "the column %s is chosen twice", quote(s.Columns[i].Header))
		}
	}
	var decimals convention
	rows := make([]Row, len(s.records))
	begun := n + 1 // how many of the chosen columns the rows so far have filled
	for k, r := range s.records {
		if label := r.cell(s.Columns[0].place); slices.Contains(summaries, strings.TrimSuffix(fold(label), ":")) {
			return nil, errorAt(r.line, `a row of %s is not a sample; remove it, or put "#" before it`, quote(label))
		}
		failed, wanted := r.failed(s.Columns[choice.Output].place), chosen
		if failed {
			wanted = choice.Inputs
		}
		// A limit may have been added on the way, so its column is empty until then.
		for len(wanted) > begun && r.cell(s.Columns[wanted[len(wanted)-1]].place) == "" {
			wanted = wanted[:len(wanted)-1]
		}
		begun = max(begun, len(wanted))
		values := make([]float64, len(wanted))
		for j, i := range wanted {
			var err error
			if values[j], err = s.value(r, s.Columns[i], &decimals); err != nil {
				return nil, err
			}
		}
		if rows[k] = (Row{Theta: values[:n:n], Failed: failed}); !failed {
			rows[k].Y, rows[k].Constrained = values[n], append([]float64(nil), values[n+1:]...)
		}
	}
	if clock, timed := s.Clock(); timed && !slices.Contains(chosen, clock) {
		for k, time := range s.times(s.Columns[clock]) {
			rows[k].Time = time
		}
	}
	return rows, decimals.check(s.separator)
}

func (s *Sheet) value(r record, c Column, decimals *convention) (float64, error) {
	cell := r.cell(c.place)
	n, ok := s.number(cell)
	v, finite := n.value()
	_, unit := cutUnit(cell)
	switch {
	case cell == "":
		return 0, errorAt(r.line, `%s is empty; fill it in, or put "#" before the row`, quote(c.Header))
	case !ok:
		return 0, errorAt(r.line, "%s under %s is not a number", quote(cell), quote(c.Header))
	case !finite:
		return 0, errorAt(r.line, "%s is too large", quote(cell))
	case unit != "" && unit != c.Unit:
		return 0, errorAt(r.line, "%s under %s is not in %s", quote(cell), quote(c.Header), quote(c.Unit))
	}
	return v, decimals.observe(n, cell, r.line)
}

func (r record) failed(output int) bool {
	cell := r.cell(output)
	return isFailure(cell) || (cell == "" || strings.EqualFold(cell, "nan")) && slices.ContainsFunc(r.cells, isFailure)
}

func isFailure(cell string) bool {
	return strings.EqualFold(bare(cell), "failed") || strings.EqualFold(bare(cell), "fail")
}

// LeftOut names, in a sentence, the columns that a choice does not use and that a
// person might expect it to: all but the clock, notes, and those that number the
// rows. It is empty if there are none.
func (s *Sheet) LeftOut(choice Choice) string {
	clock, _ := s.Clock()
	used := slices.Concat(choice.Inputs, []int{choice.Output, clock}, choice.Constrained)
	unused := func(numeric bool) []int {
		return s.where(func(i int, c Column) bool {
			return c.Numeric == numeric && !slices.Contains(used, i) && !c.isBookkeeping()
		})
	}
	var parts []string
	if numbers := unused(true); numbers != nil {
		parts = append(parts, s.list(numbers))
	}
	if text := unused(false); text != nil {
		parts = append(parts, "the text in "+s.list(text))
		if s.differOnlyIn(text, choice.Inputs) {
			parts[len(parts)-1] += ", so rows that differ only there count as repeats"
		}
	}
	if parts == nil {
		return ""
	}
	return "Leaving out " + strings.Join(parts, ", and ") + "."
}

// StillRead returns a column that a choice leaves out, though it was filled in with the latest reading of a
// log that kbesc wrote. Such a log has its outputs, the limited ones too, before the timestamp or added after it.
func (s *Sheet) StillRead(choice Choice) (column Column, found bool) {
	clock, timed := s.Clock()
	if !timed || s.Columns[clock].Header != ClockHeader || clock < choice.Output {
		return column, false
	}
	for _, r := range slices.Backward(s.records) {
		if r.failed(s.Columns[choice.Output].place) {
			continue
		}
		for i, c := range s.Columns {
			_, filled := s.number(r.cell(c.place))
			if filled && i > choice.Output && i != clock && !c.isBookkeeping() && !slices.Contains(slices.Concat(choice.Inputs, choice.Constrained), i) {
				return c, r.cell(s.Columns[clock].place) != ""
			}
		}
		break
	}
	return column, false
}

// differOnlyIn reports whether two rows have the same inputs, and differ in one of some other columns.
func (s *Sheet) differOnlyIn(others, inputs []int) bool {
	cells := func(r record, columns []int) (joined string) {
		for _, i := range columns {
			joined += r.cell(s.Columns[i].place) + "\n"
		}
		return joined
	}
	first := map[string]string{}
	return slices.ContainsFunc(s.records, func(r record) bool {
		setting, rest := cells(r, inputs), cells(r, others)
		before, seen := first[setting]
		first[setting] = rest
		return seen && before != rest
	})
}

// Len counts the rows.
func (s *Sheet) Len() int { return len(s.records) }
