package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/internal/compare"
	"github.com/kbesc/kbesc/internal/lablog"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/internal/workbook"
	"github.com/kbesc/kbesc/sim"
)

// A table is a file of --data or --log.
type table struct {
	name    string
	content []byte
	// sheet is nil if it cannot be read as a log, and fault says why.
	sheet *textfile.Sheet
	fault error

	columns string    // the value of --columns
	output  string    // the value of --output
	notes   io.Writer // is told what was guessed
}

func readTable(std streams, file, columns string, notes io.Writer) (table, error) {
	t := table{name: inputName(file), columns: columns, notes: notes}
	var err error
	if t.content, err = readInput(std, file, func(_ []byte, size int64) error { return textfile.CheckSize(size) }); err != nil {
		return t, err
	}
	if textfile.IsArchive(t.content) {
		book, err := workbook.Read(t.content)
		if err != nil {
			return t, fmt.Errorf("%s: %w", t.name, err)
		}
		t.name, t.content = fmt.Sprintf("%s, sheet %q", t.name, book.Sheet), book.Text
	}
	t.sheet, t.fault = textfile.ReadLog(t.content)
	return t, nil
}

// suits reports whether the table is one of samples of the published example. Without
// a header it is not if an output is beyond what Γ allows.
func (t table) suits(published sim.Scenario) bool {
	if t.sheet == nil {
		return t.columns == "" // and its rows will say what is wrong with it
	}
	c, columns := published.Controller, t.sheet.Columns
	if t.columns != "" || t.sheet.HasOwnNames() {
		return false
	}
	if _, err := textfile.ReadTable(t.content, len(c.Start)+1); err != nil && len(columns) != len(c.Start)+1 {
		return false
	}
	output := columns[len(columns)-1]
	return t.sheet.HasHeader() || max(-output.Min, output.Max) <= c.Gamma+c.Delta
}

// experiment returns the manual plant that the table is the log of. With inRangeOrder
// the inputs that --range names come first, in its order.
func (t table) experiment(p *problem, inRangeOrder bool) (s sim.Scenario, choice textfile.Choice, err error) {
	if choice, err = t.chooseFor(p, inRangeOrder); err != nil {
		return s, choice, err
	}
	switch output := t.sheet.Columns[choice.Output]; {
	case p.maximize != nil:
		choice.Maximize = *p.maximize
	case output.IsBetterHigh():
		choice.Maximize = true
		fmt.Fprintf(t.notes, "Taking a higher %s to be better; otherwise give --maximize=false.\n", compare.Printable(output.Name))
	default:
		fmt.Fprintf(t.notes, "Taking a lower %s to be better; otherwise give --maximize.\n", compare.Printable(output.Name))
	}
	if s, err = lablog.Experiment(t.sheet, choice); err != nil {
		return s, choice, err
	}
	c := &s.Controller
	if c.Constraints = p.constraints(); t.sheet.Len() == 0 {
		c.Lower, c.Upper = nil, nil
	}
	if c.Lower, c.Upper, err = p.layRanges(s.Plant.Names.Inputs, c.Lower, c.Upper); err != nil {
		return s, choice, err
	}
	if given, _ := p.ranges.spread("range", s.Plant.Names.Inputs); slices.Contains(given, nil) {
		fmt.Fprintf(t.notes, "Searching %s; --range changes that.\n", describeRanges(s))
	}
	if column, found := t.sheet.StillRead(choice); found && t.columns == "" {
		fmt.Fprintf(t.notes, "If %s has a limit, give it with --limit; a log holds none.\n", compare.Printable(column.Name))
	}
	fmt.Fprint(t.notes, describeStrays(s))
	if total, isMixture := constantSum(s.Data); isMixture {
		fmt.Fprintf(t.notes, "The inputs add up to %.3g in every row, but a setting asked for need not. For a mixture, leave the main part out with --columns.\n", total)
	}
	return s, choice, nil
}

// describeStrays remarks on rows that are outside a range by over a tenth of it, which may be slips.
func describeStrays(s sim.Scenario) (lines string) {
	for i, q := range s.Plant.Names.Inputs {
		low, high := s.Controller.Lower[i], s.Controller.Upper[i]
		slack := cmp.Or(high-low, math.Abs(low)) / 10
		strays := slices.DeleteFunc(slices.Clone(s.Data), func(r sim.Reading) bool { return r.Theta[i] >= low-slack && r.Theta[i] <= high+slack })
		if len(strays) > 0 {
			lines += fmt.Sprintf("%s is far outside its range in %s, as at %.6g.\n", q.Name, counted(len(strays), "row"), strays[0].Theta[i])
		}
	}
	return lines
}

// constantSum tells the shares of a mixture, which a log may have rounded.
func constantSum(rows []sim.Reading) (total float64, isMixture bool) {
	const fewest, rounding = 5, 0.03
	least, greatest, varies := math.Inf(1), math.Inf(-1), 0.0
	for _, row := range rows {
		total = 0
		for i, x := range row.Theta {
			total, varies = total+x, max(varies, math.Abs(x-rows[0].Theta[i]))
		}
		least, greatest = min(least, total), max(greatest, total)
	}
	return (least + greatest) / 2, len(rows) >= fewest && greatest-least < rounding*varies
}

// chooseFor gives the columns their roles in a new experiment.
func (t table) chooseFor(p *problem, inRangeOrder bool) (choice textfile.Choice, err error) {
	if t.sheet == nil {
		return choice, t.fault
	}
	outputs := p.limits.outputs()
	if t.columns != "" {
		names := strings.Split(t.columns, ",")
		// The limits name their columns, so --columns need not.
		names = slices.DeleteFunc(names, func(name string) bool { return slices.Contains(outputs, strings.TrimSpace(name)) })
		choice, err = pick(t.sheet, append(names, outputs...), textfile.Wanted{Constrained: outputs})
	} else {
		choice, err = t.guessAround(p.ranges.names(), outputs)
	}
	if err != nil {
		return choice, err
	}
	if inRangeOrder {
		place := func(column int) uint { // the greatest for one without a range
			return uint(slices.IndexFunc(p.ranges.names(), func(name string) bool {
				found, err := t.sheet.Find(name)
				return err == nil && found == column
			}))
		}
		slices.SortStableFunc(choice.Inputs, func(a, b int) int { return cmp.Compare(place(a), place(b)) })
	}
	if t.columns == "" {
		t.report(choice)
	}
	distinct := choice.Constrained
	choice.Constrained = nil
	for _, l := range p.limits {
		choice.Constrained = append(choice.Constrained, distinct[slices.Index(outputs, l.output)])
	}
	return choice, nil
}

// guessAround guesses the roles that the flags leave open. A column with a range is an
// input, even if the log has not varied it yet.
func (t table) guessAround(ranged, limited []string) (textfile.Choice, error) {
	known := textfile.Choice{Output: textfile.Unchosen}
	for _, name := range ranged {
		// Any other name, such as theta1, is for the ranges to judge.
		if column, err := t.sheet.Find(name); err == nil && !slices.Contains(known.Inputs, column) {
			known.Inputs = append(known.Inputs, column)
		}
	}
	for _, name := range limited {
		column, err := t.sheet.Find(name)
		if err != nil {
			return known, fmt.Errorf("--limit: %w. For an output that has not been read so far, add its name to the end of the header", err)
		}
		known.Constrained = append(known.Constrained, column)
	}
	if t.output != "" {
		var err error
		if known.Output, err = t.sheet.Find(t.output); err != nil {
			return known, fmt.Errorf("--output: %w", err)
		}
	}
	choice, err := t.sheet.Complete(known)
	if err != nil {
		err = fmt.Errorf("%w (--columns picks them)", err)
	}
	return choice, err
}

// addTo appends the table's rows to the scenario's data.
func (t table) addTo(s *sim.Scenario) error {
	inputs := len(s.Controller.Start)
	if t.columns == "" && len(s.Controller.Constraints) == 0 {
		// The order says what each column is, unless both table and plant have names.
		rows, err := textfile.ReadTable(t.content, inputs+1)
		ownNames := t.sheet != nil && t.sheet.HasOwnNames()
		if err == nil && s.Plant.Names == nil || !ownNames && (err == nil || !bytes.Contains(t.content, []byte("failed"))) {
			for _, row := range rows {
				s.Data = append(s.Data, sim.Reading{Theta: row[:inputs], Y: row[inputs]})
			}
			return err
		}
	}
	choice, err := t.choose(lablog.Wanted(*s))
	if err != nil {
		return err
	}
	readings, err := lablog.Readings(t.sheet, choice)
	s.Data = append(s.Data, readings...)
	return err
}

// choose takes the columns of --columns, or guesses them and says so.
func (t table) choose(wanted textfile.Wanted) (choice textfile.Choice, err error) {
	if t.sheet == nil {
		return choice, t.fault
	}
	if t.columns != "" {
		return pick(t.sheet, strings.Split(t.columns, ","), wanted)
	}
	if choice, err = t.sheet.Guess(wanted); err != nil {
		return choice, fmt.Errorf("%w (--columns picks them)", err)
	}
	t.report(choice)
	return choice, nil
}

// report says how the columns were read, and which were not.
func (t table) report(choice textfile.Choice) {
	list := func(columns ...int) string {
		labels := make([]string, len(columns))
		for i, column := range columns {
			labels[i] = label(sim.Quantity{Name: t.sheet.Columns[column].Name, Unit: t.sheet.Columns[column].Unit})
		}
		return compare.Printable(strings.Join(labels, ", "))
	}
	fmt.Fprintf(t.notes, "%s: reading %s against %s; --columns picks others.\n",
		t.name, list(append([]int{choice.Output}, choice.Constrained...)...), list(choice.Inputs...))
	if sentence := t.sheet.LeftOut(choice); sentence != "" {
		fmt.Fprintln(t.notes, sentence)
	}
}

// pick gives the named columns their roles: the inputs, the output, and then as
// many constrained outputs as are wanted.
func pick(sheet *textfile.Sheet, names []string, wanted textfile.Wanted) (choice textfile.Choice, err error) {
	inputs := len(names) - 1 - len(wanted.Constrained)
	if len(wanted.Inputs) > 0 && inputs != len(wanted.Inputs) {
		return choice, fmt.Errorf("--columns: needs %d columns, the inputs first, but has %d", len(wanted.Inputs)+1+len(wanted.Constrained), len(names))
	} else if inputs < 1 {
		return choice, errors.New("--columns: needs the inputs and then the output, but has only one column")
	}
	columns := make([]int, len(names))
	for i, name := range names {
		if columns[i], err = sheet.Find(strings.TrimSpace(name)); err != nil {
			return choice, fmt.Errorf("--columns: %w", err)
		}
	}
	return textfile.Choice{Inputs: columns[:inputs], Output: columns[inputs], Constrained: columns[inputs+1:]}, nil
}
