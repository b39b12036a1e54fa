//go:build unix || js

package main

import (
	"math/rand/v2"
	"slices"

	"github.com/kbesc/kbesc/esc"
)

// A bench is a noisy plant on which a controller has taken some readings.
type bench struct {
	inputs, samples int
	limited         bool
}

// A moment is what a controller had when it decided.
type moment struct {
	settings esc.Settings
	data     []esc.Sample
}

var moments = map[bench][]moment{}

// lastUpdates is how many decisions are timed. Some cost more than others, in a cycle this long.
const lastUpdates = 6

// The sizes of the errors in the cost and in the limited output.
const costError, loadError = 0.02, 0.002

// read is a bent valley, with a further output that rises toward its bottom.
func (b bench) read(x []float64, noise func() float64) esc.Reading {
	var cost, load float64
	for i, v := range x {
		off := v - 0.6 + 0.5*(x[(i+1)%len(x)]-0.6)*(x[(i+1)%len(x)]-0.6)
		cost, load = cost+off*off, load+v*v/float64(len(x))
	}
	return esc.Reading{Y: cost + costError*noise(), Constrained: []float64{load + loadError*noise()}}
}

func (b bench) run() (last []moment) {
	settings := esc.Auto(make([]float64, b.inputs), slices.Repeat([]float64{1}, b.inputs))
	settings.Errors, settings.MinReadings, settings.Start = esc.ErrorsRandom, 2*b.samples, slices.Repeat([]float64{0.15}, b.inputs)
	if b.limited {
		settings.Constraints = []esc.Constraint{{AtMost: new(0.25)}}
	}
	controller, random := must(esc.New(settings, nil)), rand.New(rand.NewPCG(1, 0))
	for controller.Measurements() < b.samples+lastUpdates/2 {
		if request := controller.Ask(); request.Update == nil {
			if controller.Measurements() >= b.samples-lastUpdates/2 {
				settings.Start = controller.Theta()
				last = append(last, moment{settings, controller.Samples()})
			}
			must(controller.TellReading(b.read(request.Measure, random.NormFloat64), 1))
		}
	}
	return last
}

// update prepares the updates of a run at about so many readings.
func (b bench) update() func() (int, float64) {
	if moments[b] == nil {
		moments[b] = b.run()
	}
	return decideAgain(moments[b])
}

// decideAgain starts each decision from bare samples.
func decideAgain(last []moment) func() (int, float64) {
	return func() (int, float64) {
		for _, m := range last {
			must(esc.New(m.settings, m.data)).Ask()
		}
		return lastUpdates, 0 // a search magnifies rounding, so the platforms have no answer in common
	}
}
