package certify

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

// Margin finds the greatest Γ at which a move is still proved to lower
// the cost.
//
// Multipliers ν prove the bound Γ·r + d, where r = ‖g − Σ νᵢkᵢ‖ and
// d = Σ νᵢyᵢ + δᵢ|νᵢ|, so they prove a decrease up to Γ = −d/r. Solving again
// there is Newton's method on the least bound, which is concave in Γ: it rises
// to the root, and every iterate is proved. The model may be nil for a move
// between two samples.
func (move *Move) Margin(m *Model) *record.Margin {
	const (
		iterations = 8
		// Stopping short of −d/r leaves room for rounding, and settles the last digits.
		share = 0.995
		// A margin beyond this many times Γ tells the reader no more.
		widest = 1e4
	)
	margin := new(record.Margin)
	if m != nil {
		margin.Least = m.Norm()
	}
	if move.anyNorm {
		return margin
	}
	change, gamma := kernel.Change(move.from, move.to), m.Output.Gamma
	bound := m.Upper(change)
	margin.Greatest = new(gamma)
	for i := 0; bound.Value < 0; i++ {
		data := 0.0
		for _, nu := range bound.Multipliers {
			data += nu.Value*m.Costs[nu.Index].Y + math.Abs(nu.Value)*m.Costs[nu.Index].Delta
		}
		next := max(gamma, min(share*gamma*-data/(bound.Value-data), widest*m.Output.Gamma, space.MaxMagnitude))
		margin.Greatest, margin.Certificate = new(next), &record.Certificate{Multipliers: m.terms(bound.Multipliers)}
		if i == iterations || next*share*share <= gamma {
			break
		}
		model, err := kernel.Fit(m.Output.UnscaledKernel(), m.Costs, next)
		if err != nil {
			break
		}
		gamma, bound = next, model.Upper(change)
	}
	return margin
}
