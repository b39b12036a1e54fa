// Package lablog turns the chosen columns of a lab's log into a scenario's data,
// or into a whole experiment.
package lablog

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// Wanted names the columns that a scenario's data need.
func Wanted(s sim.Scenario) textfile.Wanted {
	info := sim.Describe(s)
	wanted := textfile.Wanted{}
	for _, input := range info.Inputs {
		wanted.Inputs = append(wanted.Inputs, input.Name)
	}
	// Left to the guess, a column y beside x is taken for a coordinate.
	if info.Output.Name != "y" {
		wanted.Output = info.Output.Name
	}
	for _, output := range info.Constrained[:len(s.Controller.Constraints)] {
		wanted.Constrained = append(wanted.Constrained, output.Name)
	}
	return wanted
}

// Readings reads the chosen columns.
func Readings(sheet *textfile.Sheet, choice textfile.Choice) ([]sim.Reading, error) {
	rows, err := sheet.Rows(choice)
	if err != nil {
		return nil, err
	}
	readings := make([]sim.Reading, len(rows))
	for i, row := range rows {
		readings[i] = sim.Reading{Theta: row.Theta, Y: row.Y, Constrained: row.Constrained, Failed: row.Failed, Time: row.Time}
	}
	return readings, nil
}

// Experiment returns a manual plant under auto with the log's names, units and
// ranges. The rows are its data, and it starts at the best of them.
func Experiment(sheet *textfile.Sheet, choice textfile.Choice) (sim.Scenario, error) {
	readings, err := Readings(sheet, choice)
	if err != nil {
		return sim.Scenario{}, err
	}
	quantity := func(i int) sim.Quantity {
		return sim.Quantity{Name: sheet.Columns[i].Name, Unit: sheet.Columns[i].Unit}
	}
	plant := sim.PlantSettings{Kind: "manual", Seed: 1, Names: &sim.Names{Output: quantity(choice.Output)}}
	var lower, upper []float64
	for _, i := range choice.Inputs {
		low, high := rangeOf(sheet.Columns[i])
		plant.Names.Inputs, lower, upper = append(plant.Names.Inputs, quantity(i)), append(lower, low), append(upper, high)
	}
	for _, i := range choice.Constrained {
		plant.Constrained = append(plant.Constrained, sim.ConstrainedOutput{Name: quantity(i).Name, Unit: quantity(i).Unit})
	}
	text, err := json.Marshal(map[string]any{"plant": plant, "controller": map[string]any{
		"auto": true, "lower": lower, "upper": upper, "maximize": choice.Maximize, "start": best(readings, choice.Maximize),
	}})
	if err != nil {
		return sim.Scenario{}, err
	}
	s, err := sim.Parse(text)
	if err != nil {
		return sim.Scenario{}, err
	}
	s.Data = readings
	_, err = sim.NewController(s)
	return s, err
}

// Divide parts a log's rows at the first that has a time. Those before it are earlier
// data, as are those from before a limit was added, and the rest are the readings of a run.
func Divide(rows []sim.Reading) (data, readings []sim.Reading) {
	limited := 0
	for _, r := range rows {
		limited = max(limited, len(r.Constrained))
	}
	first := slices.IndexFunc(rows, func(r sim.Reading) bool { return r.Time != nil })
	if first < 0 {
		first = len(rows)
	}
	for i, r := range rows {
		if !r.Failed && len(r.Constrained) < limited {
			first = max(first, i+1)
		}
	}
	return append([]sim.Reading{}, rows[:first]...), rows[first:]
}

// SpreadByDecades reports whether most of an input's values lie in the lowest tenth of their span.
func SpreadByDecades(rows []sim.Reading, input int) bool {
	var values []float64
	for _, row := range rows {
		values = append(values, row.Theta[input])
	}
	slices.Sort(values)
	return len(values) > 0 && values[(len(values)-1)/2] <= values[len(values)-1]/10*(1+1e-12)
}

// rangeOf is what the log spans. An input that was never varied gets a tenth to
// each side.
func rangeOf(c textfile.Column) (low, high float64) {
	switch {
	case c.Min < c.Max:
		return c.Min, c.Max
	case c.Min == 0:
		return -1, 1
	}
	return c.Min - math.Abs(c.Min)/10, c.Min + math.Abs(c.Min)/10
}

// best returns the inputs of the best reading, or nil if all failed.
func best(readings []sim.Reading, maximize bool) (theta []float64) {
	least := math.Inf(1)
	for _, r := range readings {
		if maximize {
			r.Y = -r.Y
		}
		if !r.Failed && r.Y < least {
			theta, least = r.Theta, r.Y
		}
	}
	return theta
}
