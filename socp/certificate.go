package socp

import "math"

// underflow exceeds all that is lost to underflow in a sum of products.
const underflow = 1e-300

// sum adds numbers and keeps the rounding error of each addition (Knuth's
// two-sum). The total of n terms is then off by at most unit·|total| +
// (n·unit)²·Σ|term| (Ogita, Rump and Oishi's Sum2).
type sum struct{ high, low float64 }

// plus returns s + a·b. The product is rounded once.
func (s sum) plus(a, b float64) sum {
	term := float64(a * b) // the conversion forbids a fused multiply-add
	high := s.high + term
	part := high - s.high
	return sum{high, s.low + ((s.high - (high - part)) + (term - part))}
}

func (s sum) total() float64 { return s.high + s.low }

// dualValue returns a number that is no less than the exact value of
//
//	Γ‖g − Σ νᵢkᵢ‖ + Σ νᵢyᵢ + Σ δᵢ|νᵢ|
//
// at the present multipliers, or +Inf. It uses neither the factor nor the
// ridge, so nothing that went wrong in the search can make it false.
func (s *Solver) dualValue() float64 {
	g := &s.objective
	square, data := sum{high: g.SquaredNorm}, sum{}
	var nuSize, crossSize, dataSize float64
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
		crossSize += size * math.Abs(g.Values[m.index])
		dataSize += size * (math.Abs(m.y) + m.delta)
	}

	// Each term of the square is rounded at most four times: as a product, in
	// its row's total, as a product again and in the grand total. A fifth unit
	// covers the terms of second order, and the factor 1.001 the rounding of the
	// allowance itself.
	entrySize := s.diagonal + 2*s.problem.GramError
	arithmetic := 5 * unit * (math.Abs(g.SquaredNorm) + 2*crossSize + nuSize*nuSize*entrySize)
	inputs := g.SquaredNormError + 2*nuSize*g.ValueError + nuSize*nuSize*s.problem.GramError
	allowance := 1.001*(arithmetic+inputs) + underflow
	normTerm := s.problem.Gamma * math.Sqrt(max(square.total(), 0)+allowance)

	value := normTerm + data.total() + 6*unit*(normTerm+dataSize)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return math.Inf(1)
	}
	return value
}
