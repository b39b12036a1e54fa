// Package pooling bounds random errors for a whole run at once.
//
// A pool is a sample with every later one within a radius of it. A point is chosen before
// its error is drawn, so the first m errors of a pool sum like independent ones, however
// the controller chose. Their mean exceeds σ√(2 ln(2/α)/m) with a chance of at most α. Each
// sample j, radius and m has an α of its own, and these add up to the risk. So with that
// chance to spare, every bound holds, whichever of them a controller picks and whenever.
package pooling

import (
	"iter"
	"math"
	"slices"
)

// radii are in length scales, by a pool's level less 1. The first pools only repeats.
var radii = [...]float64{0, 1.0 / 64, 1.0 / 16, 1.0 / 4}

// Only the newest mostPooled samples are pooled, which bounds the work.
const mostPooled = 2000

// Share returns the part of a run's risk that falls to the cost, which is output 0, or to
// a limited output. The parts add up to less than the whole, however many there come to be.
func Share(risk float64, output int) float64 { return risk / float64((output+1)*(output+2)) }

// Deviations bounds the mean error of the first count readings of a pool that the sample
// with this ID leads, in deviations of one reading. A lone reading is a pool of one repeat.
func Deviations(risk float64, id, count int) float64 {
	j, m := float64(max(id, 1)), float64(count)
	alpha := risk / (float64(len(radii)) * j * (j + 1) * m * (m + 1))
	return math.Sqrt(2 * math.Log(2/alpha) / m)
}

// Pools yields, level by level, enough pools of two or more to cover the points. Each is a
// list of indices, its leader first, that is valid until the next. Without length scales
// there is only the level of repeats.
func Pools(points [][]float64, lengths []float64) iter.Seq2[int, []int] {
	return func(yield func(level int, members []int) bool) {
		var members []int
		for level, radius := range radii {
			if radius > 0 && lengths == nil {
				return
			}
			pooled := make([]bool, len(points))
			for leader := max(len(points)-mostPooled, 0); leader < len(points); leader++ {
				if pooled[leader] {
					continue
				}
				members = members[:0]
				for i := leader; i < len(points); i++ {
					if isWithin(points[leader], points[i], lengths, radius) {
						members, pooled[i] = append(members, i), true
					}
				}
				if len(members) > 1 && !yield(level+1, members) {
					return
				}
			}
		}
	}
}

func isWithin(a, b, lengths []float64, radius float64) bool {
	if radius == 0 {
		return slices.Equal(a, b)
	}
	return SquareDistance(a, b, lengths) <= radius*radius
}

// SquareDistance is in length scales. Its conversion keeps a processor from fusing the
// operations, so that all agree on who is in a pool.
func SquareDistance(a, b, lengths []float64) (sum float64) {
	for i, length := range lengths {
		d := (a[i] - b[i]) / length
		sum += float64(d * d)
	}
	return sum
}
