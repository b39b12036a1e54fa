package drift

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// byChance is how often scatter alone may line repeats up so well.
const byChance = 1e-3

// sums are the centred squares and products of times and readings, and their degrees of freedom.
type sums struct{ tt, ty, yy, free float64 }

// amongRepeats regresses readings on time at the points that were read more than once: at all together,
// and at each alone, since a gain that fades moves each at its own rate. It needs no model, and so
// very few readings if they hardly scatter.
func amongRepeats(points [][]float64, y []float64) *Trend {
	groups := []sums{{}} // the first is all together
	for first, point := range points {
		same := func(other []float64) bool { return slices.Equal(point, other) }
		if slices.IndexFunc(points, same) < first {
			continue
		}
		var s sums
		var count, meanTime, meanY float64
		for i := first; i < len(y); i++ {
			if same(points[i]) { // Welford's update
				count++
				dt, dy := float64(i)-meanTime, y[i]-meanY
				meanTime, meanY = meanTime+dt/count, meanY+dy/count
				s = sums{s.tt + dt*(float64(i)-meanTime), s.ty + dt*(y[i]-meanY), s.yy + dy*(y[i]-meanY), count - 1}
			}
		}
		all := groups[0]
		groups[0] = sums{all.tt + s.tt, all.ty + s.ty, all.yy + s.yy, all.free + s.free}
		groups = append(groups, s)
	}
	unit := lastDigit(y)
	for _, s := range groups {
		if s.free < 2 || s.ty == 0 {
			continue
		}
		variance := max((s.yy-s.ty*s.ty/s.tt)/(s.free-1), unit*unit/12, 1e-18*y[0]*y[0])
		// This is the chance of so great a Student's t, to either side.
		if free := s.free - 1; mathext.RegIncBeta(free/2, 0.5, free/(free+s.ty*s.ty/(s.tt*variance))) < byChance {
			return &Trend{Rate: s.ty / s.tt, Readings: len(y)}
		}
	}
	return nil
}

// lastDigit is the unit to which all readings are rounded, or 0. Rounded ones line up by chance.
func lastDigit(y []float64) float64 {
	for unit := 1e3; unit > 1e-7; unit /= 10 {
		if !slices.ContainsFunc(y, func(v float64) bool {
			return math.Abs(v/unit-math.Round(v/unit)) > 1e-6 || v != 0 && math.Abs(v) < unit/2
		}) {
			return unit
		}
	}
	return 0
}
