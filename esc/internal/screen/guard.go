package screen

import (
	"fmt"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// A Guard proves that points keep one limit.
type Guard struct {
	*inforce.Limit
	Index   int
	Samples []record.Sample // of the limited output
	Model   *certify.Model  // nil if none fits
	// intervals are kept if the limit has a slope.
	intervals []inforce.Interval
	// The solver's last digits depend on what it solved before, so a proof is kept
	// rather than sought again.
	proofs    []record.SafetyProof
	witnesses witnesses
	// unrefuted is the last point that passed the witnesses, and need not be shown to them again.
	unrefuted []float64
}

// Guards fits a model to each limited output. One that is Fitted gets a guard only if it has a slope.
func Guards(s *inforce.Settings, theta []float64, samples []record.Sample, now float64) (guards []*Guard) {
	for i := range s.Limits {
		g := &Guard{Limit: &s.Limits[i], Index: i, Samples: record.Constrained(samples, i)}
		if len(g.Slope) > 0 {
			g.intervals = slices.DeleteFunc(g.Intervals(g.Samples, now), func(i inforce.Interval) bool { return i.Pool > 1 })
		}
		if !g.Fitted {
			g.Model, _ = certify.Fit(&g.Output, theta, g.Samples, now, false)
		}
		if !g.Fitted || len(g.Slope) > 0 {
			guards = append(guards, g)
		}
	}
	return guards
}

// Prove returns the proof that theta keeps the limit, or nil.
func (g *Guard) Prove(theta []float64) *record.SafetyProof {
	if i := slices.IndexFunc(g.proofs, func(p record.SafetyProof) bool { return slices.Equal(p.Theta, theta) }); i >= 0 {
		return &g.proofs[i]
	}
	if proof := g.proveBySlope(theta); proof != nil {
		return proof
	}
	// A slope is a promise, which an estimate must not overrule.
	if g.Model == nil || len(g.Slope) > 0 && g.Estimated.Gamma || g.refuted(theta) {
		return nil
	}
	bound := g.Model.Above(theta, g.Ceiling())
	if !certify.Solved(bound) {
		return nil
	}
	// That of a safe point serves too: a search goes on from there, toward the limit.
	g.witnesses.add(g.Model, theta, bound.Worst)
	if bound.Value > 0 {
		g.unrefuted = g.unrefuted[:0]
		return nil
	}
	g.proofs = append(g.proofs, record.SafetyProof{Constraint: g.Index, Theta: theta, Bound: bound.Value, Certificate: g.Model.Certificate(bound)})
	return &g.proofs[len(g.proofs)-1]
}

// refuted reports whether a function already known to fit breaks the limit at theta,
// so that no cone program could prove it safe.
func (g *Guard) refuted(theta []float64) bool {
	if slices.Equal(theta, g.unrefuted) {
		return false
	}
	if g.witnesses.exceed(theta, g.Ceiling()+inforce.FinestShare*g.Gamma) {
		return true
	}
	g.unrefuted = append(g.unrefuted[:0], theta...)
	return false
}

// ReadsSafe reports whether theta was read, and always within the limit by its error bound.
func (g *Guard) ReadsSafe(theta []float64, now float64) bool {
	there := slices.DeleteFunc(g.Intervals(g.Samples, now), func(i inforce.Interval) bool { return !slices.Equal(i.Theta, theta) })
	return len(there) > 0 && !slices.ContainsFunc(there, func(i inforce.Interval) bool { return g.Excess(i.Y)+i.Delta > 0 })
}

// BrokenBy reports whether a sample of the plant read beyond the limit by more than δ̄.
func (g *Guard) BrokenBy(sample record.Sample) bool {
	return g.Index < len(sample.Constrained) && g.Excess(sample.Constrained[g.Index]) > g.ErrorOf(sample.ID)
}

// StartAlarm says that θ is beyond the limit.
func (g *Guard) StartAlarm(excess float64) *record.Alarm {
	return &record.Alarm{Kind: record.StartUnsafe, Constraint: g.Index, Message: fmt.Sprintf("At θ the output is %.3g beyond limit %d.", excess, g.Index+1)}
}

// ReadingAlarm names the assumption that failed.
func (g *Guard) ReadingAlarm() *record.Alarm {
	cause := "No function within its norm bound Γ fits its readings, so that Γ is too small, unless a reading was off by more than δ̄ or the plant has changed."
	switch last := g.Samples[len(g.Samples)-1]; {
	case !g.Estimated.Delta && record.Spread(record.At(g.Samples, last.Theta)) > 2*g.ErrorOf(last.ID):
		cause = "Its readings at one point differ by more than 2δ̄, so its error bound δ̄ is too small, or the plant has changed."
	case len(g.Slope) > 0:
		cause = "The output changes faster than its slope says, unless a reading was wrong or the plant has changed."
	case g.Estimated.Gamma:
		cause = "The estimate of its norm bound Γ was too small, and has been revised."
	}
	return &record.Alarm{Kind: record.ReadingUnsafe, Constraint: g.Index, Message: fmt.Sprintf("An assumption behind limit %d has failed. %s", g.Index+1, cause)}
}
