// Package drift tells from readings whether an output changes with time.
//
// It compares two accounts of the latest readings: a smooth function of the inputs with scatter, and
// the same with a trend in time. Each is averaged over how smooth and how noisy, so a rough plant is
// no evidence by itself. Repeats are the strongest evidence, but none is needed.
package drift

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/triangle"
)

// Memory is the most readings that are looked at.
const Memory = 48

var (
	// The last few readings lie close together, and show what is lost among the first.
	windows = [...]int{Memory, 24, 12}
	// lengths are in units of the readings' own extent, and scatters in those of the function's deviation.
	lengths  = [...]float64{.5, 2, 8}
	scatters = [...]float64{1e-5, 1e-4, 1e-3, 1e-2, .1, 1}
	// trends are the deviations tried for the change over a window, in the same units.
	trends = [...]float64{1e-3, 1e-2, .1, 1, 10}
)

const (
	fewest = 8
	// convincing is the logarithm of the odds that a trend must have.
	convincing = 6
)

// A Trend is a change of the output with each reading.
type Trend struct {
	Rate     float64
	Readings int // the latest, that show it
}

// Find returns the trend in readings y, taken in turn at points of the unit cube. It is nil unless
// the readings show one, whose change over them is more than least.
func Find(points [][]float64, y []float64, least float64) (found *Trend) {
	best, last := float64(convincing), 0
	for _, size := range windows {
		if size = min(size, len(y)); size == last || size < fewest {
			continue
		}
		last = size
		if trend, odds := weigh(points[len(y)-size:], y[len(y)-size:]); odds > best && math.Abs(trend.Rate)*float64(size) > least {
			found, best = &trend, odds
		}
	}
	if found == nil {
		if trend := amongRepeats(points, y); trend != nil && math.Abs(trend.Rate)*float64(len(y)) > least {
			return trend
		}
	}
	return found
}

// weigh returns the likeliest trend, and the logarithm of the odds that there is one.
func weigh(points [][]float64, y []float64) (likeliest Trend, odds float64) {
	m := len(y)
	mean, spread := floats.Sum(y)/float64(m), floats.Max(y)-floats.Min(y)
	if !(spread > 1e-9*math.Abs(mean)) {
		return Trend{}, math.Inf(-1)
	}
	distances, extent := make([]float64, m*m), 1e-12
	for i, a := range points {
		for j, b := range points[:i] {
			distances[i*m+j] = floats.Distance(a, b, 2)
			extent = max(extent, distances[i*m+j])
		}
	}
	if isSweep(distances, m) || isRaster(points) {
		return Trend{}, math.Inf(-1)
	}
	var without, with []float64
	kernel, gram := triangle.New(m), triangle.New(m)
	ones, times, values := make([]float64, m), make([]float64, m), make([]float64, m)
	for _, length := range lengths {
		for i := range m {
			for j := range i + 1 { // Matérn 5/2
				r := math.Sqrt(5) * distances[i*m+j] / (extent * length)
				// A quadratic comes cheap, or a trend would be credited with what orderly inputs explain.
				a, b, c := distances[(m-1)*m+i], distances[(m-1)*m+j], distances[i*m+j]
				product := 1 + (a*a+b*b-c*c)/(2*extent*extent)
				kernel.Row(i)[j] = (1+r+r*r/3)*math.Exp(-r) + product*product
			}
		}
		for _, scatter := range scatters {
			copy(gram, kernel)
			for i := range m {
				gram.Row(i)[i] += scatter * scatter
				ones[i], times[i], values[i] = 1, float64(i)/float64(m), (y[i]-mean)/spread
			}
			logDeterminant := gram.Factorise(m)
			if !(logDeterminant > math.Inf(-1)) {
				continue
			}
			for _, v := range [...][]float64{ones, times, values} {
				gram.Forward(v)
			}
			// The level and the function's size are integrated out, under flat priors.
			level := floats.Dot(ones, ones)
			floats.AddScaled(times, -floats.Dot(times, ones)/level, ones)
			floats.AddScaled(values, -floats.Dot(values, ones)/level, ones)
			base := -math.Log(level)/2 - logDeterminant
			tt, ty, yy, free := floats.Dot(times, times), floats.Dot(times, values), floats.Dot(values, values), float64(m-1)
			without = append(without, base-free/2*math.Log(yy))
			for _, trend := range trends {
				precision := tt + 1/(trend*trend)
				left := max(yy-ty*ty/precision, 1e-12*yy)
				evidence := base - free/2*math.Log(left) - math.Log(precision*trend*trend)/2
				if len(with) == 0 || evidence > floats.Max(with) {
					likeliest = Trend{Rate: spread / float64(m) * ty / precision, Readings: m}
				}
				with = append(with, evidence)
			}
		}
	}
	if len(with) == 0 {
		return Trend{}, math.Inf(-1)
	}
	return likeliest, floats.LogSumExp(with) - math.Log(float64(len(trends))) - floats.LogSumExp(without)
}
