package compare

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// A Noisy problem has readings that scatter, by an amount that the controller is not told.
type Noisy struct {
	Name, Group string
	// Output is a formula, or nil for the Williams–Otto reactor at steady state.
	Output              *string
	Lower, Upper, Start []float64
	Maximize            bool
	// Best is the best output, and Gap how far short of it the start is.
	Best, Gap float64
	// A reading's deviation is Scatter at the best, and has a further part that is Growth
	// times its gap. A share Outliers of readings is off by 10 to 20 times Scatter more.
	Scatter, Growth, Outliers float64
	Readings                  int
	// Peers are the recorded shares of the gap that other methods left.
	Peers map[string]float64
}

// ReadNoisy returns the problems in a list of noisy ones, and nil for any other file.
func ReadNoisy(name string, content []byte) ([]Noisy, error) {
	var heads []struct{ Scatter, Readings, Shift json.RawMessage }
	content = bytes.TrimPrefix(content, []byte("\ufeff"))
	if json.Unmarshal(content, &heads) != nil || len(heads) == 0 || heads[0].Scatter == nil || heads[0].Readings == nil || heads[0].Shift != nil {
		return nil, nil
	}
	var problems []Noisy
	if err := json.Unmarshal(content, &problems); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for i, p := range problems {
		if _, _, err := p.start(); err != nil {
			return nil, fmt.Errorf("%s[%d]: %w", name, i, err)
		}
	}
	return problems, nil
}

// start returns a controller that knows only the ranges, the start and the goal, and the true output.
func (p Noisy) start() (*esc.Controller, func([]float64) float64, error) {
	if !(p.Gap > 0) || p.Scatter < 0 || p.Readings < 1 || p.Readings > sim.MaxMeasurements {
		return nil, nil, fmt.Errorf(`needs a "gap" above 0, a "scatter" of 0 or more, and 1 to %d "readings"`, sim.MaxMeasurements)
	}
	plant := map[string]any{"kind": "williamsOtto"}
	if p.Output != nil {
		plant = map[string]any{"kind": "formula", "inputs": len(p.Start), "output": *p.Output}
	}
	text, err := json.Marshal(map[string]any{"plant": plant, "controller": map[string]any{
		"auto": true, "errors": esc.ErrorsRandom, "start": p.Start, "lower": p.Lower, "upper": p.Upper, "maximize": p.Maximize,
	}})
	if err != nil {
		return nil, nil, err
	}
	s, err := sim.Parse(text)
	if err != nil {
		return nil, nil, err
	}
	loop, err := sim.Start(s)
	if err != nil {
		return nil, nil, err
	}
	controller, err := sim.NewController(s)
	return controller, loop.Moment(1).Cost, err
}

// A Trial is one run on a noisy problem.
type Trial struct {
	Noisy
	Seed uint64
	// Left is the share of the gap that the result leaves.
	Left                     float64
	Taken, Moves, FalseMoves int
	// OutputHeld and GainHeld say that the result's intervals hold the truth.
	OutputHeld, GainHeld bool
}

// Try runs the controller until it stops or has taken the problem's readings.
func (p Noisy) Try(seed uint64) (Trial, error) {
	controller, output, err := p.start()
	if err != nil {
		return Trial{}, err
	}
	sign := 1.0
	if p.Maximize {
		sign = -1
	}
	gap := func(theta []float64) float64 { return sign * (output(theta) - p.Best) }
	// Each problem has its own noise, or all would be lucky or unlucky at once.
	t, random := Trial{Noisy: p, Seed: seed}, rand.New(rand.NewPCG(seed, math.Float64bits(p.Gap)))
	for request := controller.Ask(); request.Stop == nil && (request.Update != nil || t.Taken < p.Readings); request = controller.Ask() {
		if u := request.Update; u != nil {
			if t.Moves++; gap(u.Theta) > gap(u.From) {
				t.FalseMoves++
			}
			continue
		}
		y := output(request.Measure) + math.Hypot(p.Scatter, p.Growth*gap(request.Measure))*random.NormFloat64()
		if random.Float64() < p.Outliers {
			y += 10 * p.Scatter * math.Copysign(1+random.Float64(), random.NormFloat64())
		}
		if _, err := controller.TellReading(esc.Reading{Y: y, Failed: !(math.Abs(y) <= esc.MaxMagnitude)}, 1); err != nil {
			return t, err
		}
		t.Taken++
	}
	result := controller.Result()
	if result == nil {
		return t, fmt.Errorf("none of %d readings succeeded", t.Taken)
	}
	holds := func(e esc.Estimate, truth float64) bool { return e.Low <= truth && truth <= e.High }
	t.Left = gap(result.Theta) / p.Gap
	t.OutputHeld, t.GainHeld = holds(result.Output, output(result.Theta)), holds(result.Gain, gap(p.Start)-gap(result.Theta))
	return t, nil
}
