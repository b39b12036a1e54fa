package study

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/kbesc/kbesc/internal/compare"
	"github.com/kbesc/kbesc/internal/csvfile"
	"github.com/kbesc/kbesc/sim"
)

// Title names the plant and what is varied.
func (s *Study) Title() string {
	var labels []string
	for _, a := range s.Axes {
		labels = append(labels, a.Label)
	}
	return sim.Describe(s.base).Title + ": a study of " + strings.Join(labels, " and ")
}

// A Record is a row in full.
type Record struct {
	// Varied has the value of each axis.
	Varied     []float64 `json:"varied"`
	Seed       int64     `json:"seed"`
	Controller string    `json:"controller"`
	Tolerance  float64   `json:"tolerance"`
	Result
}

// Record returns a row with the given result.
func (s *Study) Record(row int, result Result) Record {
	c := s.Cell(row)
	r := Record{Varied: []float64{}, Seed: s.base.Plant.Seed + int64(c.Seed), Controller: s.Controllers[c.Controller], Tolerance: s.Tolerance, Result: result}
	for i, a := range s.Axes {
		if r.Varied = append(r.Varied, a.Values[c.At[i]]); a.Path == seedPath {
			r.Seed = int64(r.Varied[i])
		}
	}
	return r
}

// WriteCSV writes a line for each row that is known. A number that does not exist is empty.
func (t *Table) WriteCSV(w io.Writer, scenarioName string) error {
	var line []string
	for _, a := range t.Axes {
		line = append(line, csvfile.Text(a.Column()))
	}
	lines := [][]string{append(line, "seed", "controller", "measurements", "tolerance", "reached", "plantTime", "costIncurred", "falseCertificates",
		"finalGap", "failure", "startGap", "certifiedSteps", "violations", "worstExcess", "floor", "scenario")}
	for row := range t.Rows() {
		if t.Result(row) == nil {
			continue
		}
		r, measurements := t.Record(row, *t.Result(row)), ""
		if r.Measurements != nil {
			measurements = strconv.Itoa(*r.Measurements)
		}
		line = nil
		for _, value := range r.Varied {
			line = append(line, exactly(&value))
		}
		lines = append(lines, append(line, strconv.FormatInt(r.Seed, 10), r.Controller, measurements, exactly(&r.Tolerance), strconv.FormatBool(r.Reached),
			exactly(r.PlantTime), exactly(r.CostIncurred), strconv.Itoa(r.FalseCertificates), exactly(r.FinalGap), csvfile.Text(r.Failure),
			exactly(r.StartGap), strconv.Itoa(r.CertifiedSteps), strconv.Itoa(r.Violations), exactly(&r.WorstExcess), exactly(r.Floor), csvfile.Text(scenarioName)))
	}
	return csvfile.Write(w, lines)
}

func exactly(v *float64) string {
	switch {
	case v == nil:
		return ""
	case *v == math.Trunc(*v) && math.Abs(*v) < 1e16:
		return strconv.FormatFloat(*v, 'f', 0, 64)
	}
	return strconv.FormatFloat(*v, 'g', -1, 64)
}

// WriteSummary writes, for reading, a measure against each axis and then each controller's record.
func (t *Table) WriteSummary(w io.Writer, m Measure) error {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for axis := range t.Axes {
		t.writeAgainst(table, axis, m)
	}
	t.writeTotals(table)
	if err := table.Flush(); err != nil {
		return err
	}
	fmt.Fprintf(&text, "\nFigures count until the true output stays within %.4g of the best: one tolerance for all %s.\n", t.Tolerance, counted(t.Rows(), "run"))
	if len(t.Axes) > 0 {
		fmt.Fprintf(&text, "Each entry is the median %s, with the best and the worst in brackets. A miss ranks last.\n", m.noun())
		text.WriteString("× counts runs with a false certificate, and ! those that broke a limit.\n")
	}
	if m == Floor {
		text.WriteString("A dash means that W is unknown, or has not levelled off by the end of the run.\n")
	}
	if standard := t.Standard(); standard >= 0 && len(t.Controllers) > 1 {
		if s := t.Spread(t.RowsOf(standard), Measurements); s.Reached < s.Known {
			text.WriteString("Where only the standard controller misses, its whole budget is counted, so the true saving is greater.\n")
		}
	}
	t.writeFailures(&text)
	_, err := io.WriteString(w, text.String())
	return err
}

func (m Measure) noun() string {
	return map[Measure]string{Measurements: "number of measurements", Saving: "saving", PlantTime: "plant time", FinalGap: "final gap", Floor: "measured floor of W"}[m]
}

// writeAgainst takes together all values of the other axes.
func (t *Table) writeAgainst(table io.Writer, axis int, m Measure) {
	const mostLines = 50
	a := t.Axes[axis]
	fmt.Fprintf(table, "%s\t%s\n", compare.Printable(a.Path), strings.Join(t.Controllers, "\t"))
	at := slices.Repeat([]int{-1}, len(t.Axes))
	lines := min(len(a.Values), mostLines)
	for line := range lines {
		at[axis] = line * (len(a.Values) - 1) / max(lines-1, 1)
		fmt.Fprint(table, exactly(&a.Values[at[axis]]))
		for controller := range t.Controllers {
			fmt.Fprint(table, "\t", m.entry(t.Spread(t.RowsOf(controller, at...), m)))
		}
		fmt.Fprintln(table)
	}
	if lines < len(a.Values) {
		fmt.Fprintf(table, "These are %d of the %d values; --csv has them all.\n", lines, len(a.Values))
	}
	fmt.Fprintln(table)
}

func (m Measure) entry(s Spread) string {
	text := m.figure(s.Median)
	if m.figure(s.Best) != m.figure(s.Worst) {
		text += fmt.Sprintf(" (%s to %s)", m.figure(s.Best), m.figure(s.Worst))
	}
	if s.Falsified > 0 {
		text += fmt.Sprint(" ×", s.Falsified)
	}
	if s.Violated > 0 {
		text += fmt.Sprint(" !", s.Violated)
	}
	return text
}

func (m Measure) figure(v float64) string {
	switch {
	case math.IsNaN(v):
		return "-"
	case math.IsInf(v, 0):
		return "miss"
	case m == Saving:
		return fmt.Sprintf("%.0f%%", 100*v)
	case m == FinalGap || m == Floor:
		return strconv.FormatFloat(v, 'g', 2, 64)
	case v >= 1000 && v < 1e9:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 4, 64)
}

func (t *Table) writeTotals(table io.Writer) {
	fmt.Fprintln(table, "controller\treached\tmedian measurements\tmedian saving\truns with a false certificate\truns that broke a limit")
	for controller, name := range t.Controllers {
		rows, saving := t.RowsOf(controller), "-"
		if controller != t.Standard() {
			saving = Saving.figure(t.Spread(rows, Saving).Median)
		}
		s := t.Spread(rows, Measurements)
		fmt.Fprintf(table, "%s\t%d of %d\t%s\t%s\t%d\t%d\n", name, s.Reached, s.Known, Measurements.figure(s.Median), saving, s.Falsified, s.Violated)
	}
}

func (t *Table) writeFailures(w io.Writer) {
	failed, first := 0, ""
	for row := range t.Rows() {
		if result := t.Result(row); result != nil && result.Failure != "" {
			r := t.Record(row, *result)
			place := r.Controller
			for i, a := range t.Axes {
				place += fmt.Sprintf(", %s = %v", a.Path, r.Varied[i])
			}
			failed, first = failed+1, cmp.Or(first, place+": "+r.Failure)
		}
	}
	if failed > 0 {
		fmt.Fprintf(w, "%s failed; a failure counts as a miss. The first is %s\n", counted(failed, "run"), compare.Printable(first))
	}
}
