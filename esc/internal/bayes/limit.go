package bayes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/posterior"
)

// An Output is a further output of the plant, which is to stay at or below Most.
type Output struct {
	Readings []posterior.Reading
	Most     float64
	Prior    posterior.Prior
	// Proves, if there is a promise about the output to prove it from, reports whether a
	// point keeps the limit. The fitted model then only shows the way.
	Proves func(x []float64) bool
}

const (
	// A point looks safe if the output is this many deviations within its limit.
	safeAt = 3
	// No model can foresee an output that lies low and then rises. So it is given this share
	// of its shortest length scale, and a point must be within a stride of one that was read.
	roughness = 0.5
	// A stride is strideGrowth times the extent of the readings, between these ends.
	firstStride, longestStride, strideGrowth = 0.03, 0.1, 1.5
	// Until readings show otherwise, an output may change by this many times its size over a range.
	steepness = 2
	// On a grid the readings cannot spread by short steps first, so they count as spread over this many of its own.
	grainSteps = 2
	// These weigh the square of an excess against the scores of the best estimate and of a rival.
	bestPenalty, rivalPenalty = 400, 4000
)

// A limit is an output with its fitted model.
type limit struct {
	Output
	fitted  *posterior.Model // nil without readings
	model   *posterior.Model // the same, but rougher
	size    float64
	read    [][]float64 // the points that were read
	strides []float64   // along each input
}

func newLimit(o Output, spacing []float64) *limit {
	l := &limit{Output: o, size: max(math.Abs(o.Most), math.SmallestNonzeroFloat32)}
	if len(o.Readings) == 0 {
		return l
	}
	extent := 0.0
	for _, r := range o.Readings {
		l.size, extent = max(l.size, math.Abs(r.Y), math.Abs(o.Most-r.Y)), max(extent, floats.Distance(r.X, o.Readings[0].X, 2))
	}
	o.Prior.Size, o.Prior.Slope = l.size/safeAt, steepness*l.size/safeAt
	o.Prior.Grain = grainSteps * floats.Max(spacing)
	l.fitted = posterior.Fit(o.Readings, o.Prior)
	l.model = l.fitted.Rougher(roughness)
	l.read = l.model.Centres()
	for _, step := range spacing {
		l.strides = append(l.strides, max(min(max(firstStride, strideGrowth*extent), longestStride), 1.001*step))
	}
	return l
}

// keeps reports whether x is proved to keep the limit, or else looks as if it does.
func (l *limit) keeps(x []float64) bool {
	if l.Proves != nil {
		return l.Proves(x)
	}
	return l.margin(x) <= 0
}

// likelyKeeps is keeps for a result, which describes points that nobody is about to try.
func (l *limit) likelyKeeps(x []float64) bool {
	const oneSided95 = 1.65
	if kept := l.keeps(x); kept || l.fitted == nil {
		return kept
	}
	p := l.fitted.At(x)
	return l.fitted.Output(p.Mean+oneSided95*p.Deviation()) <= l.Most
}

// margin returns the most that the output at x is taken to be beyond its limit.
func (l *limit) margin(x []float64) float64 {
	from, strides := l.nearest(x)
	if strides > 1 {
		return math.Inf(1)
	}
	p := l.model.At(x)
	// The model underrates a rise that is still gathering pace, so over a whole stride that counts twice.
	rise := strides * max(p.Mean-l.model.Mean(from, nil), 0)
	return l.model.Output(p.Mean+rise+safeAt*p.Deviation()) - l.Most
}

// nearest returns the point read that is the fewest strides from x.
func (l *limit) nearest(x []float64) (point []float64, strides float64) {
	least := math.Inf(1)
	for _, read := range l.read {
		sum := 0.0
		for i, stride := range l.strides {
			sum += (x[i] - read[i]) * (x[i] - read[i]) / (stride * stride)
		}
		if sum < least {
			point, least = read, sum
		}
	}
	return point, math.Sqrt(least)
}

// ceiling returns the limit as a value of the model's z.
func (l *limit) ceiling() float64 { return (l.Most - l.model.Output(0)) / l.model.Unit(0) }

// excess returns how far the output is expected to be beyond its limit, and the deviation of that.
func (l *limit) excess(x []float64) (mean, deviation float64) {
	if l.model == nil {
		return 0, math.Inf(1)
	}
	p := l.model.At(x)
	return l.model.Output(p.Mean) - l.Most, l.model.Unit(0) * p.Deviation()
}

// penalised is a score less a smooth penalty for each limit that the mean and so many
// deviations break. It only leads a climb; [Search.Allowed] has the last word.
type penalised struct {
	score
	limits             []*limit
	deviations, weight float64
}

func (s *Search) penalise(f score, deviations, weight float64) penalised {
	modelled := slices.DeleteFunc(slices.Clone(s.limits), func(l *limit) bool { return l.model == nil })
	return penalised{f, modelled, deviations, weight}
}

func (p penalised) at(x, gradient []float64) float64 {
	value := p.score.at(x, gradient)
	for _, l := range p.limits {
		at := l.model.At(x)
		if excess := at.Mean + p.deviations*at.Deviation() - l.ceiling(); excess > 0 {
			value -= p.weight * excess * excess / 2
			if gradient != nil {
				l.model.AddSlopes(gradient, nil, at, -p.weight*excess, -p.weight*excess*p.deviations)
			}
		}
	}
	return value
}

// climb ascends the score within a box. A penalty lets it end a little beyond a limit, so it then
// steps straight back within. Falling back toward a start on that limit would undo the whole climb.
func (p penalised) climb(box Box, start []float64) []float64 {
	const rounds, overshoot = 3, 1.05
	x := box.ascend(p, start)
	for range rounds {
		for _, l := range p.limits {
			at, slope := l.model.At(x), make([]float64, len(x))
			if excess := at.Mean + p.deviations*at.Deviation() - l.ceiling(); excess > 0 {
				l.model.AddSlopes(slope, nil, at, 1, p.deviations)
				if step := overshoot * excess / floats.Dot(slope, slope); !math.IsInf(step, 0) {
					box.Clip(floats.AddScaledTo(x, x, -step, slope))
				}
			}
		}
	}
	return x
}

// Allowed reports whether x may be measured or moved to.
func (s *Search) Allowed(x []float64) bool { return s.Chance(x) > 0 && s.Barring(x) < 0 }

// Barring returns the index of an output whose limit x is not shown to keep, or −1.
func (s *Search) Barring(x []float64) int {
	return slices.IndexFunc(s.limits, func(l *limit) bool { return !l.keeps(x) })
}

// MayBreak reports whether x is not even likely to keep some limit.
func (s *Search) MayBreak(x []float64) bool {
	return slices.ContainsFunc(s.limits, func(l *limit) bool { return !l.likelyKeeps(x) })
}

// Excess returns how far an output is expected to be beyond its limit at x, and the
// deviation of that.
func (s *Search) Excess(output int, x []float64) (mean, deviation float64) {
	return s.limits[output].excess(x)
}

// Limit returns the model of an output, or nil, and a function that gives the most that
// it is taken to be beyond its limit at a point.
func (s *Search) Limit(output int) (*posterior.Model, func(x []float64) float64) {
	return s.limits[output].model, s.limits[output].margin
}

// logFeasible returns the logarithm of the chance that x truly keeps the limits.
func (s *Search) logFeasible(x []float64) (sum float64) {
	for _, l := range s.limits {
		if mean, deviation := l.excess(x); mean != 0 {
			sum += math.Log(math.Erfc(mean/deviation/math.Sqrt2) / 2)
		}
	}
	return sum
}

// toward returns the allowed point that is furthest on the way from an allowed one to another.
func (s *Search) toward(from, to []float64) []float64 { return s.furthest(from, to, s.Allowed) }

func (s *Search) furthest(from, to []float64, good func(x []float64) bool) []float64 {
	const halvings = 7
	if to = s.Settle(to); good(to) {
		return to
	}
	way, reached, share := floats.SubTo(make([]float64, len(to)), to, from), from, 0.0
	for k := range halvings {
		next := share + math.Ldexp(1, -k-1)
		if x := s.Settle(floats.AddScaledTo(make([]float64, len(to)), from, next, way)); good(x) {
			reached, share = x, next
		}
	}
	return reached
}
