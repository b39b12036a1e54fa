package socp

import "math"

// underflow exceeds all that is lost to underflow in a sum of products.
const underflow = 1e-300

// sum adds numbers and keeps the rounding error of each addition (a
// two-sum). The total of n terms is then off by at most unit·|total| +
// (n·unit)²·Σ|term|.
type sum struct{ high, low float64 }

// plus returns s + a·b. The product is rounded once.
func (s sum) plus(a, b float64) sum {
	term := float64(a * b) // the conversion forbids a fused multiply-add
	high := s.high + term
	part := high - s.high
	return sum{high, s.low + ((s.high - (high - part)) + (term - part))}
}

func (s sum) total() float64 { return s.high + s.low }

// allowance bounds the error of the computed ‖g − Σ νᵢkᵢ‖² by
// square + 2·value·‖ν‖₁ + gram·‖ν‖₁².
type allowance struct {
	square, value, gram float64
	// cross stands for value in the search. It is lower if need be, so that the
	// allowance is a positive definite form there.
	cross float64
}

// allowanceFor adds the rounding in dualValue to the errors of its inputs. Each
// term there is rounded at most four times: as a product, in its row's total,
// as a product again and in the grand total. A fifth unit covers the terms of
// second order, and the margin the rounding of the allowance itself.
func (s *Solver) allowanceFor(g Objective) allowance {
	const arithmetic, margin = 5 * unit, 1.001
	largestEntry := s.diagonal + 2*s.problem.GramError
	largestSquare := math.Abs(g.SquaredNorm) + g.SquaredNormError
	largestValue := math.Sqrt(largestSquare*largestEntry) + g.ValueError
	a := allowance{
		square: margin*(g.SquaredNormError+arithmetic*largestSquare) + underflow,
		value:  margin * (g.ValueError + arithmetic*largestValue),
		gram:   margin * (s.problem.GramError + arithmetic*largestEntry),
	}
	a.cross = min(a.value, math.Sqrt(a.square*a.gram/2))
	return a
}

func (a allowance) at(nuSize float64) float64 {
	return a.square + nuSize*(2*a.value+nuSize*a.gram)
}

// dualValue returns a number that is no less than the exact value of
//
//	Γ‖g − Σ νᵢkᵢ‖ + Σ νᵢyᵢ + Σ δᵢ|νᵢ|
//
// at the present multipliers, or +Inf. It uses neither the factor nor the
// ridge, so nothing that went wrong in the search can make it false.
func (s *Solver) dualValue() float64 {
	g := &s.objective
	square, data := sum{high: g.SquaredNorm}, sum{}
	var nuSize, dataSize float64
	for k, m := range s.members {
		nu, size := s.nu[k], math.Abs(s.nu[k])
		entries := s.pool.column(m.candidate)
		row := sum{high: -g.Values[m.index]}.plus(nu/2, entries[m.place])
		for j, other := range s.members[:k] {
			row = row.plus(s.nu[j], entries[other.place])
		}
		square = square.plus(2*nu, row.total())
		data = data.plus(nu, m.y).plus(size, m.delta)
		nuSize += size
		dataSize += size * (math.Abs(m.y) + m.delta)
	}
	normTerm := s.problem.Gamma * math.Sqrt(max(square.total(), 0)+s.allowance.at(nuSize))
	value := normTerm + data.total() + 6*unit*(normTerm+dataSize)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return math.Inf(1)
	}
	return value
}
