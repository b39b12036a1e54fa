// Package bayes searches for the least of a cost whose readings scatter. It keeps no
// state: what it does next follows from the readings alone.
//
// Points are in units in which each input's range is about 1. Nothing here proves anything.
package bayes

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/posterior"
)

// A Problem is all that a search knows.
type Problem struct {
	Readings []posterior.Reading // of the cost, oldest first; there must be one
	Prior    posterior.Prior
	Outputs  []Output
	Box
	// Spacing is that of each input's grid, or 0.
	Spacing []float64
	// Settle returns the nearest point that can be set. It leaves x as it is.
	Settle func(x []float64) []float64
	// Chance is that of getting a reading at all, and 0 where none may be tried.
	Chance func(x []float64) float64
	// Persist says not to stop for want of a reading that is worth taking.
	Persist bool
}

// A Search is a problem with its fitted models.
type Search struct {
	Problem
	Model *posterior.Model
	// Best is the best estimate, and Read the best of the points that were read. They
	// are allowed if Feasible.
	Best, Read []float64
	Feasible   bool

	limits []*limit
	best   *posterior.Point
	random *rand.Rand
	whole  *Search // if this one looks close up, and once it is needed
}

const (
	// The best estimate has the least mean plus caution deviations, within bestReach of
	// the best point read.
	caution, bestReach = 0.5, 0.3
)

// New fits the models and finds the best estimate.
func New(p Problem) *Search {
	near, extent := p.closeUp()
	if near == nil {
		return newSearch(p, p.Readings)
	}
	p.Prior.Extent = extent
	return newSearch(p, near)
}

func newSearch(p Problem, modelled []posterior.Reading) *Search {
	s := &Search{Problem: p, Model: posterior.Fit(modelled, p.Prior), random: rand.New(rand.NewPCG(1, uint64(len(p.Readings))))}
	for _, output := range p.Outputs {
		s.limits = append(s.limits, newLimit(output, p.Spacing))
	}
	centres := s.Model.Centres()
	if s.close() { // the readings are exact, so the lowest is the best
		centres = slices.Insert(centres, 0, modelled[0].X)
	}
	s.Read = s.Settle(centres[0])
	for _, x := range centres {
		if x = s.Settle(x); s.Allowed(x) && !s.disputed(x) {
			s.Read, s.Feasible = x, true
			break
		}
	}
	if s.Best = s.Read; s.Feasible && !s.close() {
		lower := bound{s.Model, s.Model.At(s.Read), caution}
		end := s.penalise(lower, safeAt, bestPenalty).climb(s.around(s.Read, bestReach), s.Read)
		if x := s.toward(s.Read, end); lower.at(x, nil) > 0 && !s.disputed(x) {
			s.Best = x
		}
	}
	s.best = s.Model.At(s.Best)
	return s
}

// disputed reports whether the reading nearest to x is a bad one that the model has
// discounted, although no other was taken there. It may show a cliff.
func (s *Search) disputed(x []float64) bool {
	return !s.close() && slices.ContainsFunc(s.Model.Outliers(), func(i int) bool {
		r := s.Readings[i]
		at, _ := nearest(s.Model.Centres(), x)
		return slices.Equal(r.X, at) && s.timesRead(at) == 1 && r.Y > s.Model.Output(s.Model.Mean(at, nil))
	})
}

// Scatter returns the deviation of a reading at the best estimate.
func (s *Search) Scatter() float64 {
	if s.close() { // what the model takes for scatter there is its own misfit
		disagreement, _ := s.disagreement()
		return max(disagreement, s.Prior.Scatter)
	}
	return s.Model.Scatter(s.best.Mean)
}

// UsualScatter is Scatter as it is reported. Where few readings are as good as the best
// estimate, the model knows little of the scatter there, so it is that of the best quarter.
func (s *Search) UsualScatter() float64 {
	if s.close() {
		return s.Scatter()
	}
	centres := s.Model.Centres()
	return s.Model.Scatter(s.Model.Mean(centres[len(centres)/4], nil))
}

// readingAt returns the last reading at exactly x.
func (p *Problem) readingAt(x []float64) (y float64, found bool) {
	for _, r := range slices.Backward(p.Readings) {
		if slices.Equal(r.X, x) {
			return r.Y, true
		}
	}
	return 0, false
}

func (p *Problem) timesRead(x []float64) (times int) {
	for _, r := range p.Readings {
		if posterior.Same(r.X, x) {
			times++
		}
	}
	return times
}

// rounds counts the readings in units of one for each input and one more.
func (p *Problem) rounds() int { return len(p.Readings) / (len(p.Lower) + 1) }

func byOutput(a, b posterior.Reading) int { return cmp.Compare(a.Y, b.Y) }
