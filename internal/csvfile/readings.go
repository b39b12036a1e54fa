package csvfile

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// Label is how a heading gives a name and its unit.
func Label(q sim.Quantity) string {
	if q.Unit == "" {
		return q.Name
	}
	return q.Name + " (" + q.Unit + ")"
}

// Samples lists all that a run has measured, in order.
func Samples(trace sim.Trace) (all []sim.Sample) {
	for _, u := range trace.Updates {
		all = append(append(all, u.Extra...), u.Samples...)
	}
	if trace.End != nil {
		all = slices.Concat(all, trace.End.Extra, trace.End.Samples)
	}
	stable.Sort(all, func(a, b sim.Sample) int { return a.ID - b.ID })
	return all
}

// Readings returns a header, the earlier data and the run's samples, as a table that can be read again.
// Real readings that came with times keep them.
func Readings(trace sim.Trace) [][]string {
	plant := sim.Describe(trace.Scenario)
	var head []string
	for _, q := range slices.Concat(plant.Inputs, []sim.Quantity{plant.Output}, plant.Constrained) {
		head = append(head, Text(Label(q)))
	}
	readings := slices.Clone(trace.Scenario.Data)
	given := trace.Scenario.Plant.Readings
	samples := Samples(trace)
	for i, s := range samples {
		reading := sim.Reading{Theta: s.Theta, Y: s.Y, Constrained: s.Constrained, Failed: s.Failed}
		if i < len(given) && given[i].Time != nil {
			reading.Time = given[i].Time
		} else if i < len(given) && given[i].Wait != nil {
			reading.Time = &s.Time
		}
		readings = append(readings, reading)
	}
	// A run may end before its readings do.
	readings = append(readings, given[min(len(samples), len(given)):]...)
	if slices.ContainsFunc(readings, func(r sim.Reading) bool { return r.Time != nil }) {
		head = append(head, textfile.ClockHeader)
	}
	rows := [][]string{head}
	for _, r := range readings {
		row := make([]string, len(head))
		for i, v := range slices.Concat(r.Theta, []float64{r.Y}, r.Constrained) {
			row[i] = Number(v)
		}
		if r.Time != nil {
			row[len(row)-1] = stamp(*r.Time)
		}
		if r.Failed {
			row[len(r.Theta)] = "failed"
		}
		rows = append(rows, row)
	}
	return rows
}

// stamp writes a time as a date if it is one in seconds since 1970, as the page gives its readings.
func stamp(seconds float64) string {
	if seconds < 1e9 || seconds > 1e10 {
		return Number(seconds)
	}
	t := time.UnixMilli(int64(math.Round(1000 * seconds))).UTC() // its Format would add several kB to the download
	return fmt.Sprintf("%04d-%02d-%02dT%02d:%02d:%02d.%03dZ", t.Year(), int(t.Month()), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond()/1e6)
}
