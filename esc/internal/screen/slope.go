package screen

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// BySlope bounds the excess at theta by a reading, and the most that the output can change
// on the way from there. It is infinite for a limit without a slope.
func (g *Guard) BySlope(theta []float64) (bound float64, from inforce.Name) {
	bound = math.Inf(1)
	for _, interval := range g.intervals {
		rise := interval.Delta
		for i, slope := range g.Slope {
			rise += slope * math.Abs(theta[i]-interval.Theta[i])
		}
		rounding := 0x1p-50 * float64(len(theta)+2) * (rise + math.Abs(interval.Y) + math.Abs(g.Value))
		if excess := g.Excess(interval.Y) + rise + rounding; excess < bound {
			bound, from = excess, interval.Name
		}
	}
	return bound, from
}

func (g *Guard) proveBySlope(theta []float64) *record.SafetyProof {
	bound, from := g.BySlope(theta)
	if bound > 0 {
		return nil
	}
	certificate := &record.Certificate{Multipliers: []record.Term{{Sample: from.ID, Pool: from.Pool, Weight: 1}}}
	return &record.SafetyProof{Constraint: g.Index, Theta: theta, Bound: bound, Certificate: certificate, BySlope: true}
}
