package socp

import "math"

// admitted is the largest number of samples that one scan adds to the pool.
const admitted = 16

// mostViolated returns the constraint that f = t·(g − Σ νᵢkᵢ) violates most in
// the pool, by more than tolerance. If there is none it looks at all samples.
func (s *Solver) mostViolated(t, tolerance float64) (worst active, found bool) {
	if worst, found = s.pricePool(t, tolerance); found || len(s.pool.candidates) == len(s.problem.Y) {
		return worst, found
	}
	if !s.scan(t, tolerance) {
		return worst, false
	}
	return s.pricePool(t, tolerance)
}

func (s *Solver) pricePool(t, tolerance float64) (worst active, found bool) {
	candidates := s.pool.candidates
	residual := s.scratch(len(candidates))
	if len(s.problem.Y) <= smallProblem {
		return s.priceAll(residual, t, tolerance)
	}
	for place, c := range candidates {
		residual[place] = s.objective.Values[c.index]
	}
	subtractColumns(residual, s.nu, func(k int) []float64 { return s.pool.column(s.members[k].candidate) })
	for place, c := range candidates {
		miss := t*residual[place] - c.y
		if excess := math.Abs(miss) - c.delta; excess > tolerance && !c.active {
			tolerance, worst, found = excess, active{c, math.Copysign(1, miss)}, true
		}
	}
	return worst, found
}

// priceAll is pricePool for a small problem, whose pool is in order of index.
func (s *Solver) priceAll(residual []float64, t, tolerance float64) (worst active, found bool) {
	copy(residual, s.objective.Values)
	subtractColumns(residual, s.nu, func(k int) []float64 { return s.pool.column(s.members[k].candidate) })
	for _, m := range s.members {
		residual[m.index] = math.NaN() // a NaN exceeds nothing
	}
	y, delta, index := s.problem.Y[:len(residual)], s.problem.Delta[:len(residual)], -1
	for i, r := range residual {
		if excess := math.Abs(t*r-y[i]) - delta[i]; excess > tolerance {
			tolerance, index = excess, i
		}
	}
	if index < 0 {
		return worst, false
	}
	return active{s.pool.sample(&s.problem, index), math.Copysign(1, t*residual[index]-y[index])}, true
}

// scan admits violated samples to the pool and reports whether there were any.
// It takes the worst of each stretch of indices, since the worst of all tend to
// be neighbours, of which one would do.
func (s *Solver) scan(t, tolerance float64) bool {
	p := &s.problem
	n := len(p.Y)
	residual := s.scratch(n)
	copy(residual, s.objective.Values)
	subtractColumns(residual, s.nu, func(k int) []float64 { return s.wholeColumn(s.members[k].index) })
	s.work += float64(n * len(s.nu))
	for _, c := range s.pool.candidates {
		residual[c.index] = math.NaN() // priced already; a NaN exceeds nothing
	}
	violated := make([]int, 0, admitted)
	for stretch := range admitted {
		worst, most := -1, tolerance
		for i, end := stretch*n/admitted, (stretch+1)*n/admitted; i < end; i++ {
			if excess := math.Abs(t*residual[i]-p.Y[i]) - p.Delta[i]; excess > most {
				worst, most = i, excess
			}
		}
		if worst >= 0 {
			violated = append(violated, worst)
		}
	}
	if len(violated) == 0 {
		return false
	}
	s.pool.prune(len(s.members))
	s.pool.admit(p, violated)
	return true
}
