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
		if !ok {
			break
		}
		if s.fitting() && -value > gamma*gamma && s.dualValue() < 0 {
			return Conflict, 0 // the zero functional has a negative upper bound
		}

		// A smaller violation costs more in allowance than it gains.
		tolerance := max(pricingMargin*t*(s.allowance.value+s.allowance.gram*floats.Norm(s.nu, 1)), relaxed)
		if value < best {
			best, idle = value, 0
		} else if idle++; idle > 2*len(s.members)+10 {
			idle, relaxed = 0, relaxation*tolerance
			if relaxed > loosest*gamma*math.Sqrt(s.diagonal) {
				break
			}
		}

		entering, found := s.mostViolated(t, tolerance)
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
		m := len(s.members)
		both := s.scratch(2 * m)
		target, step := both[:m], both[m:]
		used := floats.Dot(s.w, s.w)
		room := s.problem.Gamma*s.problem.Gamma - used
		bounded := s.fitting() || room > 0
		switch {
		case s.fitting():
			t, value = 1, -used
		case bounded:
			outside := math.Sqrt(max(s.outside, s.allowance.floor()/2))
			t, value = math.Sqrt(room)/outside, floats.Dot(s.z, s.w)+outside*math.Sqrt(room)
		}

		longest := 1.0
		if bounded {
			floats.AddScaledTo(target, s.z, -1/t, s.w)
			s.factor.backward(target)
			floats.SubTo(step, target, s.nu)
		} else {
			// The equalities cannot all hold within Γ, and the dual function
			// falls without end along −R⁻¹w until a multiplier reaches zero.
			floats.ScaleTo(step, -1, s.w)
			s.factor.backward(step)
			longest = math.Inf(1)
		}

		length, leaving := s.ratioTest(step, longest)
		if math.IsInf(length, 0) || math.IsNaN(floats.Sum(step)*0) {
			return 0, 0, false
		}
		if leaving < 0 {
			copy(s.nu, target) // ν + step would keep the rounding of a larger ν
			return t, value, true
		}
		floats.AddScaled(s.nu, length, step)
		s.drop(leaving)
	}
}

// ratioTest returns how far, up to longest, the multipliers can move along step
// with their signs intact, and which one stops them, or −1.
func (s *Solver) ratioTest(step []float64, longest float64) (length float64, leaving int) {
	length, leaving = longest, -1
	for k, m := range s.members {
		if rate := -m.side * step[k]; rate > 0 && m.side*s.nu[k] < length*rate {
			length, leaving = max(m.side*s.nu[k], 0)/rate, k
		}
	}
	return length, leaving
}
