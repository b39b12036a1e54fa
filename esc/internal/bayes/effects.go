package bayes

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/stable"
)

// An Effect is what one input does to the cost, with the others at the best estimate.
type Effect struct {
	// Points run along the input, the best estimate among them, with their Costs.
	Points [][]float64
	Costs  []Interval
	// Size is the greatest cost on the way less the least.
	Size float64
	Idle bool
	// Span holds the two points between which the cost stays near its best.
	Span [2][]float64
}

const (
	slicePoints, bendRounds = 33, 2
	// A cost is near the best within its scatter, nearOfGain of the gain over the start, and
	// nearOfEffect of the greatest effect, whichever is most.
	nearOfGain, nearOfEffect = 0.05, 1e-3
	// An input may be called idle once it was varied over idleExtent of its range. Its effect
	// must be near nothing, or else unsure and within idleShare of the greatest.
	idleExtent, idleShare = 0.15, 0.15
)

// Effects slices the cost along each input within a box, and returns too how much worse
// than the best a cost may be and count as near it.
func (s *Search) Effects(box Box, gain float64) (effects []Effect, near float64) {
	greatest := 0.0
	for i := range s.Best {
		e := Effect{Points: s.slice(box, i)}
		least, most := math.Inf(1), math.Inf(-1)
		for _, x := range e.Points {
			cost := s.Cost(x)
			e.Costs, least, most = append(e.Costs, cost), min(least, cost.Estimate), max(most, cost.Estimate)
		}
		e.Size = most - least
		effects, greatest = append(effects, e), max(greatest, e.Size)
	}
	near = max(s.UsualScatter(), nearOfGain*gain)
	if gain <= 0 {
		near = max(near, nearOfEffect*greatest)
	}
	for i := range effects {
		e := &effects[i]
		// Readings that are all alike show nothing of any input, nor do too few to show a bend.
		known := !s.Whole().Flat() && s.rounds() >= bendRounds && s.extent(i) >= idleExtent*(box.Upper[i]-box.Lower[i]) && len(e.Points) > 1
		e.Idle = known && e.Size < greatest && (e.Size <= near || e.Size <= idleShare*greatest && s.unsure(e))
		e.Span = [2][]float64{s.Best, s.Best}
		if known {
			at := slices.IndexFunc(e.Points, func(x []float64) bool { return slices.Equal(x, s.Best) })
			e.Span = [2][]float64{s.spanEnd(e, at, -1, near), s.spanEnd(e, at, 1, near)}
		}
	}
	return effects, near
}

// undecided returns an end of an input's range where the cost may or may not be much worse than the best.
// One reading there settles whether the result calls that input idle.
func (s *Search) undecided() []float64 {
	near, box := max(s.UsualScatter(), nearOfGain*s.gained()), s.around(s.Best, 1)
	small := max(near, idleShare*s.gained())
	for i := range s.Best {
		for _, end := range [...]float64{box.Lower[i], box.Upper[i]} {
			x := slices.Clone(s.Best)
			x[i] = end
			x = s.Settle(x)
			if _, apart := nearest(s.Model.Centres(), x); apart > idleExtent {
				if fall := s.Fall(x, s.Best); fall.Low < small && near < fall.High && s.Chance(x) == 1 && s.Allowed(x) {
					return x
				}
			}
		}
	}
	return nil
}

// slice returns points that can be set along an input, in order.
func (s *Search) slice(box Box, input int) [][]float64 {
	points := [][]float64{s.Best}
	for k := range slicePoints {
		x := slices.Clone(s.Best)
		x[input] = box.Lower[input] + (box.Upper[input]-box.Lower[input])*float64(k)/(slicePoints-1)
		x[input] = s.Settle(x)[input]
		points = append(points, x)
	}
	stable.Sort(points, slices.Compare)
	return slices.CompactFunc(points, slices.Equal)
}

// extent is how far the readings vary along an input.
func (s *Search) extent(input int) float64 {
	least, greatest := math.Inf(1), math.Inf(-1)
	for _, r := range s.Readings {
		least, greatest = min(least, r.X[input]), max(greatest, r.X[input])
	}
	return greatest - least
}

// unsure reports whether no point of a slice is surely worse than the best estimate.
func (s *Search) unsure(e *Effect) bool {
	return !slices.ContainsFunc(e.Points, func(x []float64) bool { return s.Fall(x, s.Best).Low > 0 })
}

// spanEnd walks from the best estimate to the last point whose cost is near its own and
// that is likely to keep the limits.
func (s *Search) spanEnd(e *Effect, at, way int, near float64) []float64 {
	const halvings = 12
	best := e.Costs[at].Estimate
	good := func(x []float64) bool {
		return s.Chance(x) > 0 && !s.MayBreak(x) && (e.Idle || math.Abs(s.Cost(x).Estimate-best) <= near)
	}
	for ; at+way >= 0 && at+way < len(e.Points); at += way {
		if inside, outside := e.Points[at], e.Points[at+way]; !good(outside) {
			for range halvings {
				middle := slices.Clone(inside)
				for i := range middle {
					middle[i] += (outside[i] - inside[i]) / 2
				}
				if middle = s.Settle(middle); good(middle) {
					inside = middle
				} else {
					outside = middle
				}
			}
			return inside
		}
	}
	return e.Points[at]
}
