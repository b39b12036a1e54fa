package study

import (
	"cmp"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/stable"
)

// A Measure is what is read off each run.
type Measure string

// The measures. The saving is the part of the standard controller's measurements that a run did without.
const (
	Measurements Measure = "measurements"
	Saving       Measure = "saving"
	PlantTime    Measure = "time"
	FinalGap     Measure = "gap"
	Floor        Measure = "floor" // of the paper's W, as measured
)

// Measures lists them.
var Measures = []Measure{Measurements, Saving, PlantTime, FinalGap, Floor}

// Standard returns the index of the standard controller, or −1.
func (s *Study) Standard() int { return slices.Index(s.Controllers, string(esc.Standard)) }

// Value returns a measure of a row, and whether that is known yet. It is NaN if the run has no such
// number, and the worst infinity if it missed. Where the standard controller missed, the saving is
// counted from what that spent, so the true one is greater.
func (t *Table) Value(row int, m Measure) (value float64, known bool) {
	r := t.Result(row)
	switch {
	case r == nil:
		return math.NaN(), false
	case m == Floor:
		return *cmp.Or(r.Floor, new(math.NaN())), true
	case m == FinalGap && (r.FinalGap == nil || !r.Reached && *r.FinalGap <= t.Tolerance): // it failed, or ends beyond a limit
		return math.Inf(1), true
	case m == FinalGap:
		return *r.FinalGap, true
	case m != PlantTime && r.Measurements == nil && r.Failure == "", m == Saving && t.Standard() < 0:
		return math.NaN(), true
	case !r.Reached:
		return math.Inf(m.worse()), true
	case m == PlantTime:
		return *cmp.Or(r.PlantTime, new(math.NaN())), true
	case m == Measurements:
		return float64(*r.Measurements), true
	}
	switch standard := t.Result(row - row%len(t.Controllers) + t.Standard()); {
	case standard == nil:
		return math.NaN(), false
	case standard.Measurements == nil || standard.Failure != "" || *standard.Measurements == 0 && *r.Measurements > 0:
		return math.NaN(), true
	case *standard.Measurements == 0:
		return 0, true
	default:
		return 1 - float64(*r.Measurements)/float64(*standard.Measurements), true
	}
}

// worse is the sign of a change for the worse.
func (m Measure) worse() int {
	if m == Saving {
		return -1
	}
	return 1
}

// A Spread sums up a measure over some rows. A miss ranks last, so a figure may be infinite. All
// are NaN if no row has the measure.
type Spread struct {
	Median, Best, Worst float64
	// Middle is the row whose value is the median, or the better of the two that give it.
	Middle int
	// Known counts the rows that have been run. The others count those of them that reached the
	// tolerance, that made a false certificate, that broke a limit and that failed.
	Known, Reached, Falsified, Violated, Failed int
}

// Spread sums up the rows that are known.
func (t *Table) Spread(rows []int, m Measure) Spread {
	type ranked struct {
		row   int
		value float64
	}
	s := Spread{Median: math.NaN(), Best: math.NaN(), Worst: math.NaN(), Middle: rows[0]}
	all := make([]ranked, 0, len(rows))
	count := func(n *int, when bool) {
		if when {
			*n++
		}
	}
	for _, row := range rows {
		value, known := t.Value(row, m)
		if !known {
			continue
		}
		r := t.Result(row)
		if s.Known++; s.Known == 1 {
			s.Middle = row
		}
		count(&s.Reached, r.Reached)
		count(&s.Falsified, r.FalseCertificates > 0)
		count(&s.Violated, r.Violations > 0)
		count(&s.Failed, r.Failure != "")
		if !math.IsNaN(value) {
			all = append(all, ranked{row, value})
		}
	}
	if n := len(all); n > 0 {
		stable.Sort(all, func(a, b ranked) int { return m.worse() * cmp.Compare(a.value, b.value) })
		s.Median, s.Best, s.Worst = all[(n-1)/2].value/2+all[n/2].value/2, all[0].value, all[n-1].value
		s.Middle = all[(n-1)/2].row
	}
	return s
}

// RowsOf lists a controller's rows at the given place along each axis, −1 standing for any.
func (s *Study) RowsOf(controller int, at ...int) []int {
	points := []int{0}
	for i, a := range s.Axes {
		var next []int
		for _, point := range points {
			if i < len(at) && at[i] >= 0 {
				next = append(next, point*len(a.Values)+at[i])
				continue
			}
			for j := range a.Values {
				next = append(next, point*len(a.Values)+j)
			}
		}
		points = next
	}
	rows := make([]int, 0, len(points)*s.Seeds)
	for _, point := range points {
		for seed := range s.Seeds {
			rows = append(rows, (point*s.Seeds+seed)*len(s.Controllers)+controller)
		}
	}
	return rows
}
