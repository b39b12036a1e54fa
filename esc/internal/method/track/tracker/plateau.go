package tracker

import (
	"math"
	"math/rand/v2"
	"slices"
)

// flat reports whether the model sees nothing but scatter for a long way about the best point. Looking
// elsewhere then costs nothing. Under limits it could, so there the cautious search goes on.
func (t *Tracker) flat() bool {
	if !t.Ready() || len(t.limits) > 0 {
		return false
	}
	lead := t.cost.beliefs()[0]
	here := t.value(lead, t.best)
	for i := range t.best {
		for _, by := range [...]float64{plateauWidth, -plateauWidth} {
			x := slices.Clone(t.best)
			x[i] = min(max(x[i]+by, 0), 1)
			if math.Abs(t.value(lead, x)-here) > plateauRise*math.Sqrt(t.cost.noise) {
				return false
			}
		}
	}
	return true
}

// notice is told each reading before the model is. On a plateau one that is surprisingly low is a clue,
// to be read again. If that bears it out, what was learnt from flat readings is of no use.
func (t *Tracker) notice(x []float64, y float64) {
	following := t.clue != nil
	t.clue = nil
	if !t.flat() {
		return
	}
	if e := t.Cost(x); y < e.Mean-surprising*t.cost.spread*math.Sqrt(t.cost.noise) {
		t.clue = x
	}
	if following && y < t.clueBelow {
		t.clue = nil
		t.cost.relearn()
	} else if t.clue != nil {
		t.clueBelow = (y + t.Cost(x).Mean) / 2
	}
}

// roam returns a point far from the recent readings, or nil.
func (t *Tracker) roam(random *rand.Rand) (far []float64) {
	distance := 0.0
	for range roamingLooks {
		x := make([]float64, t.n)
		for i := range x {
			x[i] = random.Float64()
		}
		x = t.snap(x)
		if d := t.fence.Nearest(t.cost.points, x); d > distance && !t.bars(x) {
			far, distance = x, d
		}
	}
	return far
}
