package resolve

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
)

// MaxTrials is the most gains that one line search may try.
const MaxTrials = 2_000

const (
	// firstStep is the share of the ranges that the first gain moves by, on a slope
	// of Γ over a range.
	firstStep = 0.25
	// longestTrial is the share of the ranges within which a line search begins.
	longestTrial = 0.25
	// lineSearchSpan is the ratio of the first gain to the last. A shorter step is
	// not worth an update.
	lineSearchSpan = 100
)

// setLineSearch makes the line search begin at this gain, unless its ends are given.
func (g *Given) setLineSearch(e *record.Estimates, greatest float64) {
	given := g.Values.LineSearch
	// A search of more than MaxTrials is refused, so half that is the widest.
	widest := math.Pow(given.Rho, MaxTrials/2)
	if !g.Open.MuMin {
		greatest = min(max(greatest, given.MuMin), given.MuMin/widest)
	}
	e.MuMax = choose(g.Open.MuMax, given.MuMax, greatest)
	e.MuMin = choose(g.Open.MuMin, given.MuMin, max(min(greatest, e.MuMax)/lineSearchSpan, e.MuMax*widest))
}

// FitLineSearch returns settings that begin Algorithm 1's search where the model is
// least along the direction. A longer step would be accepted too if it only
// reached the same height on the far side.
func (g *Given) FitLineSearch(s *inforce.Settings, m *certify.Model, theta []float64) *inforce.Settings {
	if m == nil || !g.Auto {
		return s
	}
	direction := m.Direction(theta)
	for i := range direction {
		direction[i] /= s.Inputs.Unit(i)
	}
	e := *s.Estimates
	g.setLineSearch(&e, space.BestGain(direction, s.Size()*longestTrial, func(offset []float64) float64 {
		return m.At(s.Inputs.Displaced(theta, offset))
	}))
	return g.With(&e)
}
