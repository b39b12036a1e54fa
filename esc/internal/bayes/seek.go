package bayes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/posterior"
)

// A rival that so many readings of one point have not shown safe is out of reach.
const futileRepeats = 3

// seek finds the likeliest rival of the best estimate within a reach, if deviations
// were so many times as great, and then the allowed point that tells most about it.
func (s *Search) seek(why Reason, deviations, reach float64) Probe {
	box := s.around(s.Best, reach)
	const draws, climbs = 40, 3
	gain := improvement{s.Model, s.best, deviations}
	f := s.penalise(gain, 0, rivalPenalty)
	likelyFeasible := func(x []float64) bool { return s.logFeasible(x) > -math.Ln2 }
	rival, highest := s.Best, math.Inf(-1)
	for _, start := range highestOf(f, s.scattered(box, s.Best, draws), climbs, s.Chance) {
		for _, x := range [][]float64{s.furthest(s.Best, f.climb(box, start), likelyFeasible), start} {
			if value := gain.at(x, nil) + s.logFeasible(x) + math.Log(s.Chance(x)); value > highest {
				rival, highest = x, value
			}
		}
	}
	probe := Probe{s.informative(rival, box), why, rival, math.Exp(highest) * s.Model.Unit(s.best.Mean)}
	if s.Barring(rival) >= 0 && s.timesRead(probe.X) >= futileRepeats {
		probe.Gain = 0
	}
	return probe
}

// Improvement returns how far the cost at x is expected to lie below the best estimate's.
func (s *Search) Improvement(x []float64) float64 {
	return math.Exp(improvement{s.Model, s.best, 1}.at(x, nil)) * s.Model.Unit(s.best.Mean)
}

// Under scatter a slope is read best from far apart, so these multiples of the way to
// a rival are considered too. They must tell more than the rival itself by a margin.
var levers = [...]float64{1.5, 2.2, 3.3, -1, -1.5, -2.2, -3.3}

const leverMargin = 1.2

// informative returns the allowed point whose reading tells most about whether a rival
// beats the best estimate, and whether it keeps the limits.
func (s *Search) informative(rival []float64, box Box) []float64 {
	const sideways = 12
	questions := []question{newQuestion(s.Model, s.best, rival)}
	var candidates [][]float64
	way := floats.SubTo(make([]float64, len(rival)), rival, s.Best)
	for _, lever := range levers {
		candidates = append(candidates, box.Clip(floats.AddScaledTo(make([]float64, len(way)), s.Best, lever, way)))
	}
	for _, l := range s.limits {
		if l.model != nil && !l.keeps(rival) {
			questions = append(questions, newQuestion(l.model, nil, rival))
		}
	}
	// Probes that only crept up to a limit in a line would never learn which way it runs.
	if len(questions) > 1 {
		candidates = append(candidates, s.scattered(s.around(s.Best, 2*longestStride), rival, sideways)...)
		if from, _ := nearest(s.Model.Centres(), rival); s.Allowed(s.Settle(from)) {
			candidates = append(candidates, s.toward(s.Settle(from), rival))
		}
		candidates = append(candidates, s.detours(rival)...)
	}
	tells := func(x []float64) (sum float64) {
		for _, q := range questions {
			sum += q.answeredBy(x)
		}
		return sum * s.Chance(x)
	}
	best := s.toward(s.Best, rival)
	most := leverMargin * tells(best)
	for _, x := range candidates {
		x = s.toward(s.Best, x)
		if told := tells(x); told > most {
			best, most = x, told
		}
	}
	return best
}

// detours returns the allowed points that are one step of a coarse grid nearer to a rival than the
// best estimate is. Beside the limit there is no room for such a step, but further back there may be.
func (s *Search) detours(rival []float64) (points [][]float64) {
	for i, spacing := range s.Spacing {
		if spacing < firstStride || rival[i] == s.Best[i] {
			continue
		}
		for _, read := range s.Model.Centres() {
			x := slices.Clone(read)
			x[i] = s.Best[i] + math.Copysign(spacing, rival[i]-s.Best[i])
			if x = s.Settle(x); s.timesRead(x) == 0 && s.Allowed(x) {
				points = append(points, x)
			}
		}
	}
	return points
}

// A question is what z(to) − z(from) is, or z(to) if from is nil.
type question struct {
	model    *posterior.Model
	from, to *posterior.Point
	variance float64
}

func newQuestion(m *posterior.Model, from *posterior.Point, to []float64) question {
	q := question{model: m, from: from, to: m.At(to)}
	_, deviation := m.Change(from, q.to)
	q.variance = max(deviation*deviation, math.SmallestNonzeroFloat32)
	return q
}

// answeredBy returns the share of the question's variance that a reading at x would remove.
func (q question) answeredBy(x []float64) float64 {
	p := q.model.At(x)
	shared := q.model.Covariance(p, q.to)
	if q.from != nil {
		shared -= q.model.Covariance(p, q.from)
	}
	return math.Pow(shared/math.Hypot(p.Deviation(), q.model.Noise(p.Mean)), 2) / q.variance
}
