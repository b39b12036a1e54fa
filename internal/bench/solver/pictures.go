//go:build unix || js

package main

import (
	"fmt"

	"github.com/kbesc/kbesc/kernel"
	"github.com/kbesc/kbesc/sim"
)

// square is the region that holds every problem, with so many points a side.
func square(points int) kernel.Plane {
	return kernel.Plane{
		Corner: []float64{-region, -region}, Across: []float64{2 * region, 0}, Down: []float64{0, 2 * region},
		Columns: points, Rows: points,
	}
}

// petal prepares the provable region on 200 × 200 points. Its answer is the
// number of points covered.
func (r request) petal() func() (int, float64) {
	p := r.problem()
	if r.OnPath {
		p = onPath(r.Samples, r.Seed)
	}
	model, plane := p.fit(), square(200)
	values := func() []float64 { return model.Better(p.theta, plane) }
	if r.Workload == "petalByPoints" {
		values = func() []float64 {
			bounds := make([]float64, plane.Columns*plane.Rows)
			for i := range bounds {
				bounds[i] = upper(model, kernel.Change(p.theta, plane.At(float64(i%plane.Columns), float64(i/plane.Columns))))
			}
			return bounds
		}
	}
	return func() (_ int, covered float64) {
		for _, v := range values() {
			if v < 0 {
				covered++
			}
		}
		return 1, covered
	}
}

// onPath has the first samples of the published example's standard controller.
// Its theta is that of an update chosen by the seed: the earlier, the larger the petal.
func onPath(samples int, seed uint64) *problem {
	trace := mustRun(fmt.Sprintf(`{"controller":{"kind":"standard"},"measurements":%d}`, samples))
	p := &problem{gamma: trace.Scenario.Controller.Gamma, theta: trace.Updates[int(2*seed)%len(trace.Updates)].Theta}
	for _, u := range trace.Updates {
		for _, s := range u.Samples {
			p.samples = append(p.samples, kernel.Sample{Theta: s.Theta, Y: s.Y, Delta: delta})
		}
	}
	p.samples = p.samples[:samples]
	return p
}

// mustRun leaves out the result, which the controller does not need.
func mustRun(text string) sim.Trace {
	loop := must(sim.Start(must(sim.Parse([]byte(text)))))
	for loop.Step() {
	}
	return loop.Trace()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
