package bayes

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/posterior"
)

const (
	// SureAt deviations of the wary model make a fall very probable.
	// Beyond manyInputs the best estimate has so many ways to flatter itself that it needs more.
	SureAt, manyInputs = 2.4, 6
	// With as many readings as a plane needs, a move to a point that was not read needs
	// unreadFactor times as many more. Few readings fit a wrong shape too easily.
	unreadFactor = 6
	// Any one reading may be an outlier that is not yet known for one, so without it a fall
	// must still be of withoutOneAt deviations.
	withoutOneAt = 1
)

// Move returns a point that is very probably better than theta, or nil.
func (s *Search) Move(theta []float64) []float64 {
	if !s.Feasible {
		return nil
	}
	if s.close() {
		if lowest, read := s.readingAt(s.Read); read && lowest < s.Cost(theta).Low {
			return s.Read
		}
		return nil
	}
	if s.surprise() != nil {
		return nil
	}
	for _, to := range [][]float64{s.Best, s.Read} {
		if s.surelyFalls(theta, to) && s.Chance(to) == 1 {
			return to
		}
	}
	return nil
}

func (s *Search) surelyFalls(from, to []float64) bool {
	sure := SureAt * math.Sqrt(max(float64(len(to))/manyInputs, 1))
	if !slices.Equal(to, s.Read) {
		if s.outruns(to) {
			return false
		}
		sure *= 1 + unreadFactor*math.Pow(float64(len(to)+1)/float64(len(s.Readings)), 2)
	}
	falls := func(m *posterior.Model) bool {
		mean, deviation := m.Change(m.At(from), m.At(to))
		return mean < -sure*deviation
	}
	if !falls(s.Model) {
		return false
	}
	m := s.Model.Wary()
	return falls(m) && m.FallWithoutOne(m.At(from), m.At(to)) > withoutOneAt
}

// outruns reports whether the model expects x to gain more over the best point read than
// that has over the first. Steep walls suggest a floor far deeper than it is.
func (s *Search) outruns(x []float64) bool {
	cost := func(x []float64) float64 { return s.Model.Output(s.Model.Mean(x, nil)) }
	return cost(s.Read)-cost(x) > cost(s.Readings[0].X)-cost(s.Read)
}

// Deviation returns that of the fall from one point to another, as a move is judged by it.
func (s *Search) Deviation(from, to []float64) float64 {
	if s.close() {
		cost := s.Cost(from)
		return (cost.Estimate - cost.Low) / intervalAt
	}
	m := s.Model.Wary()
	a, b := m.At(from), m.At(to)
	mean, deviation := m.Change(a, b)
	return deviation * math.Abs((m.Output(b.Mean)-m.Output(a.Mean))/mean)
}
