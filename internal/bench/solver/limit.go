//go:build unix || js

package main

import (
	"math/rand/v2"
	"slices"

	"github.com/kbesc/kbesc/esc"
)

// boundedShare of the usual errors is small enough for the first, cautious steps to show a slope.
const boundedShare = 0.1

// boundedRun returns the moments at which a controller with bounded errors and a limit asked for a
// reading, until it has taken so many or stops.
func (b bench) boundedRun() (all []moment) {
	settings := esc.Auto(make([]float64, b.inputs), slices.Repeat([]float64{1}, b.inputs))
	settings.Start, settings.Delta = slices.Repeat([]float64{0.15}, b.inputs), boundedShare*costError
	settings.Constraints = []esc.Constraint{{AtMost: new(0.25), Delta: new(boundedShare * loadError)}}
	controller, random := must(esc.New(settings, nil)), rand.New(rand.NewPCG(1, 0))
	for controller.Measurements() < b.samples {
		switch request := controller.Ask(); {
		case request.Measure != nil:
			settings.Start = controller.Theta()
			all = append(all, moment{settings, controller.Samples()})
			must(controller.TellReading(b.read(request.Measure, func() float64 { return boundedShare * (2*random.Float64() - 1) }), 1))
		case request.Update == nil:
			return all
		}
	}
	return all
}

var boundedMoments = map[bench][]moment{}

// boundedUpdate prepares the last updates of that run. Without the limit a run would stop long before it
// had as many readings, so that side is given the same ones.
func (b bench) boundedUpdate() func() (int, float64) {
	limited := bench{b.inputs, b.samples, true}
	if boundedMoments[limited] == nil {
		boundedMoments[limited] = limited.boundedRun()
	}
	all := boundedMoments[limited]
	last := slices.Clone(all[len(all)-lastUpdates:])
	if !b.limited {
		for i, m := range last {
			last[i].settings.Constraints, last[i].data = nil, slices.Clone(m.data)
			for k := range m.data {
				last[i].data[k].Constrained = nil
			}
		}
	}
	return decideAgain(last)
}
