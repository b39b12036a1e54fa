package socp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Solver bounds functionals over one feasible set. Each solve starts from the
// last, so a sequence of similar objectives is cheap, and the same sequence of
// calls always gives the same results. A Solver is not safe for concurrent use.
type Solver struct {
	problem  Problem
	diagonal float64 // the largest diagonal entry of the Gram matrix
	fit      Fit

	support
	pool   pool
	cache  columnCache
	buffer []float64

	objective Objective // of the solve in progress; zero for the fit
	allowance allowance
	// size is the norm of the objective to which the multipliers are scaled.
	size float64
	work float64 // multiplications so far in this solve, roughly
}

// NewSolver checks the problem and solves for its fit. An error means that the
// problem is malformed; data that conflict are a status of [Solver.Fit].
func NewSolver(p Problem) (*Solver, error) {
	diagonal, err := p.validate()
	if err != nil {
		return nil, err
	}
	s := &Solver{problem: p, diagonal: diagonal, pool: pool{gram: p.Gram}, size: p.Gamma}
	if len(p.Y) <= smallProblem {
		s.pool.admitAll(&p)
	}
	s.support.reserve(firstSupport)
	s.solveFit()
	return s, nil
}

func (s *Solver) solveFit() {
	s.objective = Objective{Values: make([]float64, len(s.problem.Y))}
	s.allowance = s.allowanceFor(s.objective)
	status, _ := s.search()
	s.objective = Objective{}
	squaredNorm := floats.Dot(s.w, s.w)
	doubtful := s.allowance.at(floats.Norm(s.nu, 1)) - s.allowance.square
	norm := math.Sqrt(squaredNorm)
	if status == Solved && !(norm <= s.problem.Gamma && doubtful <= doubtfulShare*squaredNorm) {
		status = Undecided
	}
	if math.IsNaN(norm+doubtful) || math.IsInf(norm+doubtful, 0) {
		s.fit = Fit{Status: Undecided}
		return
	}
	s.fit = Fit{Status: status, Norm: norm, Weights: s.multipliers(-1)}
}

// Fit returns the element of least norm in the feasible set.
func (s *Solver) Fit() Fit {
	fit := s.fit
	fit.Weights = slices.Clone(fit.Weights)
	return fit
}

// Upper returns an upper bound on ⟨g, f⟩ over the feasible set. It does not
// keep g.Values, and panics unless there is one for each datum.
func (s *Solver) Upper(g Objective) Bound {
	if len(g.Values) != len(s.problem.Y) {
		panic("socp: the objective needs one value for each datum")
	}
	if s.fit.Status != Solved {
		return Bound{Status: s.fit.Status, Value: math.Inf(1)}
	}
	plain := s.problem.Gamma * math.Sqrt(max(g.SquaredNorm, 0)+g.SquaredNormError+underflow) * (1 + 6*unit)
	if !(plain+g.ValueError+math.Abs(floats.Sum(g.Values)) < math.Inf(1) && g.ValueError >= 0 && g.SquaredNormError >= 0) {
		return Bound{Status: Undecided, Value: math.Inf(1)}
	}
	if g.SquaredNorm <= max(negligible, g.SquaredNormError) {
		return Bound{Status: Solved, Value: plain}
	}
	if g.SquaredNorm > 1/negligible {
		return Bound{Status: Undecided, Value: plain}
	}

	s.aim(g)
	status, t := s.search()
	bound := Bound{Status: status, Value: s.dualValue(), Multipliers: s.multipliers(1), Scale: t}
	if status != Solved {
		s.forget()
		if bound.Value > plain {
			bound = Bound{Status: Undecided, Value: plain}
		}
	}
	s.objective = Objective{}
	return bound
}

// aim turns the last solution into a starting point for g. Any multipliers of
// the right signs will do.
func (s *Solver) aim(g Objective) {
	s.objective, s.allowance = g, s.allowanceFor(g)
	size := math.Sqrt(g.SquaredNorm)
	floats.Scale(size/s.size, s.nu)
	s.size = size
	if s.removals > staleAfter*(len(s.members)+1) {
		s.refactor()
	}
	s.transformObjective()
}

// forget empties the support, so that a failed solve does not spoil the next.
func (s *Solver) forget() {
	for _, m := range s.members {
		s.pool.release(m.candidate)
	}
	s.support = support{}
}

// Clone returns an independent Solver in the same state. The two share only
// the Problem.
func (s *Solver) Clone() *Solver {
	c := *s
	c.support, c.pool, c.cache, c.buffer = s.support.clone(), s.pool.clone(), columnCache{}, nil
	for k, m := range c.members {
		c.members[k].candidate = c.pool.candidates[m.place]
	}
	return &c
}

// scratch returns n numbers that are valid until the next call.
func (s *Solver) scratch(n int) []float64 {
	if n > len(s.buffer) {
		s.buffer = make([]float64, max(n, 2*len(s.buffer)))
	}
	return s.buffer[:n]
}
