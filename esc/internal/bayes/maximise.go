package bayes

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/space"
)

// A Box holds the ends of each input, which may be infinite.
type Box struct{ Lower, Upper []float64 }

// around returns the part of the box that is within a distance of x along each input.
func (b Box) around(x []float64, distance float64) Box {
	part := Box{make([]float64, len(x)), make([]float64, len(x))}
	for i := range x {
		middle := min(max(x[i], b.Lower[i]), b.Upper[i])
		part.Lower[i], part.Upper[i] = max(b.Lower[i], middle-distance), min(b.Upper[i], middle+distance)
	}
	return part
}

// Clip moves x, in place, into the box.
func (b Box) Clip(x []float64) []float64 {
	for i := range x {
		x[i] = min(max(x[i], b.Lower[i]), b.Upper[i])
	}
	return x
}

// A score rates a point, the higher the better. It adds its gradient unless that is nil.
type score interface {
	at(x, gradient []float64) float64
}

// ascend climbs a score from a start. Each input runs as a sine between its ends, so
// that a method without bounds can stop on one.
func (b Box) ascend(f score, start []float64) []float64 {
	const (
		inside                 = 0.995 // a start on an end would have no slope
		longestTurn, tolerance = 0.5, 1e-9
	)
	place := func(angles []float64) []float64 {
		x := make([]float64, len(angles))
		for i, angle := range angles {
			x[i] = (b.Lower[i]+b.Upper[i])/2 + (b.Upper[i]-b.Lower[i])/2*math.Sin(angle)/(1-1e-4)
		}
		return b.Clip(x)
	}
	angles := make([]float64, len(start))
	for i, x := range start {
		if width := b.Upper[i] - b.Lower[i]; width > 0 {
			angles[i] = math.Asin(min(max((2*x-b.Lower[i]-b.Upper[i])/width, -inside), inside))
		}
	}
	angles, _ = space.Minimise(func(angles []float64) (float64, func() []float64) {
		gradient := make([]float64, len(angles))
		value := f.at(place(angles), gradient)
		for i, angle := range angles {
			gradient[i] *= -(b.Upper[i] - b.Lower[i]) / 2 * math.Cos(angle)
		}
		return -value, func() []float64 { return gradient }
	}, angles, longestTurn, tolerance, 20+3*len(start))
	return place(angles)
}

// scattered returns random points of a box, at every scale about x.
func (s *Search) scattered(box Box, x []float64, count int) [][]float64 {
	points := make([][]float64, count)
	for k := range points {
		point, size := make([]float64, len(x)), math.Pow(0.003, math.Pow(s.random.Float64(), 2))
		for i := range point {
			point[i] = x[i] + size*(box.Upper[i]-box.Lower[i])*s.random.NormFloat64()/2/math.Pow(float64(len(x)), 0.25)
		}
		points[k] = s.Settle(box.Clip(point))
	}
	return points
}

func highestOf(f score, points [][]float64, count int, chance func([]float64) float64) [][]float64 {
	values, order := make([]float64, len(points)), make([]int, len(points))
	for i, x := range points {
		values[i] = -f.at(x, nil) - math.Log(chance(x))
	}
	floats.ArgsortStable(values, order)
	var best [][]float64
	for _, i := range order[:min(count, len(order))] {
		best = append(best, points[i])
	}
	return best
}
