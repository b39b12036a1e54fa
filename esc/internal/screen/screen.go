// Package screen says whether a point may be measured or moved to: it is away from
// failed readings, and proved to keep every limit on an output.
package screen

import (
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
)

// A Screen answers for one decision. The zero value permits every point in range.
type Screen struct {
	Fence  Fence
	Guards []*Guard
}

// Permits reports whether a certifying controller may go to theta.
func (s Screen) Permits(theta []float64) bool {
	return space.InRange(theta) && !s.Fence.Bars(theta) && s.Unproved(theta) == nil
}

// RulesOut reports whether it is plain, without a cone program, that some limit cannot be proved at theta.
func (s Screen) RulesOut(theta []float64) bool {
	for _, g := range s.Guards {
		if bound, _ := g.BySlope(theta); bound > 0 && g.refuted(theta) {
			return true
		}
	}
	return false
}

// Unproved returns the first guard that cannot prove theta safe, or nil.
func (s Screen) Unproved(theta []float64) *Guard {
	for _, g := range s.Guards {
		if g.Prove(theta) == nil {
			return g
		}
	}
	return nil
}

// Veto is Unproved as a record.
func (s Screen) Veto(theta []float64) *record.Veto {
	if g := s.Unproved(theta); g != nil {
		return &record.Veto{Constraint: g.Index, Theta: theta}
	}
	return nil
}

// Proofs returns one for each limit that theta is proved to keep.
func (s Screen) Proofs(theta []float64) (proofs []record.SafetyProof) {
	for _, g := range s.Guards {
		if proof := g.Prove(theta); proof != nil {
			proofs = append(proofs, *proof)
		}
	}
	return proofs
}

// Breach returns an alarm if a sample that was proved safe broke a limit.
func (s Screen) Breach(provedSafe record.Sample) (alarm *record.Alarm) {
	for _, g := range s.Guards {
		if len(g.Samples) > 0 && g.BrokenBy(provedSafe) {
			alarm = g.ReadingAlarm()
		}
	}
	return alarm
}
