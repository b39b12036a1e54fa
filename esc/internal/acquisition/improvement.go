package acquisition

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/gp"
)

// Improvement scores a probe x by how much lower the cost is expected to be there
// than at the best point b so far. With Δ = f(b) − f(x) and a standard normal Z,
//
//	score(x) = E max(mean Δ + exploration·sd Δ·Z, 0).
func Improvement(p *gp.Process, best []float64, exploration float64) Score {
	change, unit := p.Change(best), p.Unit()
	return func(x []float64) float64 {
		mean, deviation := change(x)
		return unit * expectedExcess(-mean, exploration*deviation)
	}
}

// Expansion scores a probe x by its expected gain, and by how little is known
// there of some constrained outputs gⱼ of unit variance:
//
//	score(x) = mean(f(b) − f(x)) + weight·(the mean over j of sd gⱼ(x)).
func Expansion(p *gp.Process, best []float64, outputs []*gp.Gram, weight float64) Score {
	base, unit := p.Mean(best), p.Unit()
	return func(x []float64) float64 {
		sum := unit * (base - p.Mean(x))
		for _, g := range outputs {
			sum += weight * math.Sqrt(gp.Unexplained(g.Whitened(x))) / float64(len(outputs))
		}
		return sum
	}
}
