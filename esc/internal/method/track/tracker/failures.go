package tracker

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/esc/internal/space"
)

// A failure bars its point and, unless it was a mere dropout, what lies beyond. It does so only for
// a time, since an edge may move with the plant.
type failure struct {
	at      []float64
	count   int // of readings before it
	dropout bool
}

// Fail takes in that no reading could be had at x.
func (t *Tracker) Fail(x []float64) {
	if len(t.failed) == failureMemory {
		t.failed = slices.Delete(t.failed, 0, 1)
	}
	f := failure{at: slices.Clone(x), count: t.count}
	f.dropout = slices.ContainsFunc(t.cost.points, func(good []float64) bool { return t.flanked(x, good) })
	t.failed, t.event = append(t.failed, f), Nothing
	t.reconsider([][]float64{t.best})
}

// excuse marks the failures that a good reading shows to have been dropouts.
func (t *Tracker) excuse(good []float64) {
	for i, f := range t.failed {
		if t.standing(f) && t.flanked(f.at, good) {
			t.failed[i].dropout = true
		}
	}
}

// flanked reports whether x is a good point, or lies between it and another that are both near.
func (t *Tracker) flanked(x, good []float64) bool {
	one := floats.Distance(x, good, 2)
	if one > dropoutReach {
		return false
	}
	return slices.ContainsFunc(t.cost.points, func(opposite []float64) bool {
		other := floats.Distance(x, opposite, 2)
		return other <= dropoutReach && one*one+other*other-squaredDistance(good, opposite) <= 2*dropoutCosine*one*other
	})
}

func (t *Tracker) standing(f failure) bool {
	return !f.dropout && t.count-f.count < failureLife*memory(t.n)
}

func (t *Tracker) mendFence() {
	// One failure may be a dropout that no reading has yet got past, while many make an edge.
	life := loneFailureLife / 2.0
	for _, f := range t.failed {
		if t.standing(f) {
			life *= 2
		}
	}
	var failed [][]float64
	for _, f := range t.failed {
		if t.standing(f) && float64(t.count-f.count) <= life {
			failed = append(failed, f.at)
		}
	}
	t.fence = screen.NewFence(space.Space{}, t.best, t.cost.points, failed)
}

func (t *Tracker) bars(x []float64) bool {
	return t.fence.Bars(x) || slices.ContainsFunc(t.failed, func(f failure) bool {
		return squaredDistance(f.at, x) < samePoint*samePoint && t.count-f.count < failureLife*memory(t.n)
	})
}
