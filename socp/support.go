package socp

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// active is a constraint that holds with equality.
type active struct {
	*candidate
	// side is +1 at the upper limit y + δ and −1 at the lower. The multiplier
	// has this sign or is zero.
	side float64
}

func (a active) limit() float64 { return a.y + a.side*a.delta }

// support is the set of active constraints, with what is needed to solve the
// problem that has them as its only constraints.
//
// While the signs of ν are fixed, ‖ν‖₁ is linear and the allowance for rounding
// is a quadratic form, which is folded into the Gram matrix and the objective.
// So the search minimises the very bound that is reported, and does not trade a
// small gain for huge multipliers with a large allowance.
type support struct {
	members []active
	nu      []float64 // multipliers
	factor  factor    // of the members' Gram matrix, allowance and ridge added
	z, w    []float64 // R⁻ᵀ times the objective's values, and times the limits
	// outside is the squared norm of the part of g outside the members' span.
	outside  float64
	removals int // since the factor was built
}

// reserve makes room for so many members in one go.
func (s *support) reserve(n int) {
	room := make([]float64, 3*n)
	s.members, s.nu, s.z, s.w = make([]active, 0, n), room[:0:n], room[n:n:2*n], room[2*n:2*n]
}

func (s support) clone() support {
	s.members, s.nu = slices.Clone(s.members), slices.Clone(s.nu)
	s.z, s.w = slices.Clone(s.z), slices.Clone(s.w)
	s.factor.r = slices.Clone(s.factor.r)
	return s
}

// add makes a constraint active with the multiplier nu.
func (s *Solver) add(a active, nu float64) {
	entries := s.pool.column(a.candidate)
	column := s.scratch(len(s.members))
	for k, m := range s.members {
		column[k] = entries[m.place] + a.side*m.side*s.allowance.gram
	}
	shift := ridge * s.diagonal
	pivot := s.factor.extend(column, entries[a.place]+(s.allowance.gram+shift), shift)
	z := (s.objectiveAt(a) - floats.Dot(column, s.z)) / pivot
	s.z = append(s.z, z)
	s.w = append(s.w, (a.limit()-floats.Dot(column, s.w))/pivot)
	s.outside -= z * z
	s.members, s.nu = append(s.members, a), append(s.nu, nu)
	a.active = true
}

// drop releases the kth active constraint.
func (s *Solver) drop(k int) {
	s.pool.release(s.members[k].candidate)
	s.factor.remove(k, s.z, s.w)
	last := len(s.members) - 1
	z, w := s.z[last], s.w[last]
	s.z, s.w = s.z[:last], s.w[:last]
	s.members, s.nu = slices.Delete(s.members, k, k+1), slices.Delete(s.nu, k, k+1)
	s.outside += z * z
	s.removals++
	if w*w > cancellation*floats.Dot(s.w, s.w) {
		s.transformLimits()
	}
}

func (s *Solver) objectiveAt(a active) float64 {
	return s.objective.Values[a.index] - a.side*s.allowance.cross
}

func (s *Solver) transformLimits() {
	for k, m := range s.members {
		s.w[k] = m.limit()
	}
	s.factor.forward(s.w)
}

func (s *Solver) transformObjective() {
	for k, m := range s.members {
		s.z[k] = s.objectiveAt(m)
	}
	s.factor.forward(s.z)
	s.outside = s.objective.SquaredNorm - floats.Dot(s.z, s.z) + s.allowance.square
}

// refactor rebuilds the factor, to shed the rounding of its updates.
func (s *Solver) refactor() {
	members, nu := s.members, s.nu
	s.members, s.nu, s.z, s.w = members[:0], nu[:0], s.z[:0], s.w[:0]
	s.factor.n, s.removals = 0, 0
	for k, m := range members {
		s.add(m, nu[k])
	}
}

// multipliers returns scale·ν in order of index.
func (s *support) multipliers(scale float64) []Multiplier {
	sparse := make([]Multiplier, 0, len(s.nu))
	for k, nu := range s.nu {
		if nu != 0 {
			sparse = append(sparse, Multiplier{s.members[k].index, scale * nu})
		}
	}
	slices.SortFunc(sparse, func(a, b Multiplier) int { return a.Index - b.Index })
	return sparse
}
