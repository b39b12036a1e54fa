package socp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// search minimises the dual function from the present multipliers, and returns
// the t of the maximiser f = t·(g − Σ νᵢkᵢ). It alternates between minimising on
// the support and adding the constraint that f violates most. Both lower the
// dual function, so no support comes back unless by rounding.
//
// The fit is the same search with g = 0 and t held at 1.
func (s *Solver) search() (status Status, t float64) {
	gamma := s.problem.Gamma
	best, idle, relaxed := math.Inf(1), 0, 0.0
	s.work = 0
	for range maxPivots + pivotsPerSample*len(s.problem.Y) {
		t, value, ok := s.minimiseOnSupport()
		// A smaller violation costs more in allowance than it gains.
		nuSize := floats.Norm(s.nu, 1)
		tolerance := greater(pricingMargin*t*(s.allowance.cross+s.allowance.gram*nuSize), relaxed)
		if !ok || !(tolerance < math.Inf(1)) {
			break
		}
		if s.fitting() && -value > gamma*gamma && s.dualValue() < 0 {
			return Conflict, 0 // the zero functional has a negative upper bound
		}

		if value < best {
			best, idle = value, 0
		} else if idle++; idle > 2*len(s.members)+10 {
			idle, relaxed = 0, relaxation*tolerance
			if relaxed > loosest*gamma*math.Sqrt(s.diagonal) {
				break
			}
		}

		// Widening every δᵢ by v raises the optimum by about v·‖ν‖₁.
		entering, found := s.mostViolated(t, greater(tolerance, s.objective.Tolerance/greater(nuSize, s.size)))
		if !(s.pool.volume < math.Inf(1)) {
			break
		}
		if !found {
			return Solved, t
		}
		s.work += float64(len(s.members) * (len(s.pool.candidates) + 2*len(s.members)))
		if len(s.members) == MaxSupport || s.work > maxWork {
			break
		}
		s.add(entering, 0)
	}
	return Undecided, 0
}

func (s *Solver) fitting() bool { return s.objective.SquaredNorm == 0 }

// minimiseOnSupport moves the multipliers to the minimum of the dual function
// on the support, dropping each constraint whose multiplier reaches zero on the
// way. It returns t and a value that falls as the search proceeds.
//
// With the active constraints as equalities, f is their interpolant of least
// norm, ‖w‖, plus as much of g's part outside their span as Γ allows. So
// t² = (Γ² − ‖w‖²)/outside and ν = R⁻¹(z − w/t).
func (s *Solver) minimiseOnSupport() (t, value float64, ok bool) {
	for {
		goal := s.scratch(len(s.members))
		used := floats.Dot(s.w, s.w)
		room := s.problem.Gamma*s.problem.Gamma - used
		outside := math.Sqrt(greater(s.outside, s.allowance.square/4))
		// The multipliers move along goal − pull·ν, by a length up to 1/pull.
		pull := 1.0
		switch {
		case s.fitting():
			t = 1
			floats.ScaleTo(goal, -1, s.w)
		case room > 0:
			t = math.Sqrt(room) / outside
			floats.AddScaledTo(goal, s.z, -1/t, s.w)
		default:
			// The equalities cannot all hold within Γ, and the dual function
			// falls without end along −R⁻¹w until a multiplier reaches zero.
			pull = 0
			floats.ScaleTo(goal, -1, s.w)
		}
		s.factor.backward(goal)

		length, leaving := s.ratioTest(goal, pull)
		switch {
		case leaving >= 0:
			for k, nu := range s.nu {
				s.nu[k] = nu + length*(goal[k]-pull*nu)
			}
			s.drop(leaving)
		case pull == 0:
			return 0, 0, false
		case s.fitting():
			copy(s.nu, goal)
			return t, -used, true
		default:
			copy(s.nu, goal)
			return t, floats.Dot(s.z, s.w) + outside*math.Sqrt(room), true
		}
	}
}

// ratioTest returns how far the multipliers can move with their signs intact,
// and which one stops them, or −1.
func (s *Solver) ratioTest(goal []float64, pull float64) (length float64, leaving int) {
	length, leaving = 1/pull, -1
	for k, m := range s.members {
		if m.side*goal[k] >= 0 {
			continue
		}
		size := greater(m.side*s.nu[k], 0)
		if reach := size / (pull*size - m.side*goal[k]); reach <= length {
			length, leaving = reach, k
		}
	}
	return length, leaving
}
