package bayes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/posterior"
	"github.com/kbesc/kbesc/internal/stable"
)

// A cost that has moved would pass for more scatter. So a reading that the earlier ones
// rule out is followed by repeats of old points near it. If those are ruled out too, the
// old readings are stale.

const (
	// The earlier readings rule one out if they put it this many wary deviations away.
	ruledOutAt = 4
	// So many readings in a row must be ruled out, all but the first of them repeats.
	witnesses = 3
	// A move shows on the slopes around an optimum, at about this distance, rather than at it.
	watchRadius = 0.15
)

// Moved returns how many of the oldest readings are stale. If that is not yet known, it
// returns the point to read again instead.
func (s *Search) Moved() (stale int, recheck []float64) {
	n := len(s.Readings)
	if stalled, _ := s.stalled(); !stalled || s.close() {
		return 0, nil
	}
	repeats := 0
	for repeats < witnesses-1 && s.contradicts(n-1-repeats) {
		repeats++
	}
	for count := repeats + 1; count > 0; count-- {
		old := s.Readings[:n-count]
		if suspect := count > 1 || repeats > 0 || slices.Contains(s.Model.Outliers(), n-1); !suspect || !s.ruledOut(old, s.Readings[n-count:]) {
			continue
		}
		if count == witnesses {
			return len(old), nil
		}
		return 0, s.oldPointNear(s.Readings[n-count].X, 0, count)
	}
	return 0, nil
}

// contradicts reports whether a reading is far from the last one at the same point.
func (s *Search) contradicts(index int) bool {
	r := s.Readings[index]
	for _, earlier := range slices.Backward(s.Readings[:index]) {
		if slices.Equal(earlier.X, r.X) {
			return math.Abs(r.Y-earlier.Y) > 2*s.Scatter()
		}
	}
	return false
}

func (s *Search) ruledOut(old, recent []posterior.Reading) bool {
	if len(old) < stallRounds*(len(s.Best)+1) {
		return false
	}
	m := posterior.Fit(old, s.Prior).Wary()
	return !slices.ContainsFunc(recent, func(r posterior.Reading) bool {
		p := m.At(r.X)
		reach := ruledOutAt * math.Hypot(p.Deviation(), m.Noise(p.Mean))
		return !(r.Y < m.Output(p.Mean-reach) || r.Y > m.Output(p.Mean+reach))
	})
}

// Watch returns a point to read again, in case the cost has moved.
func (s *Search) Watch() []float64 { return s.oldPointNear(s.Best, watchRadius, 2*len(s.Best)) }

// oldPointNear returns the allowed point that was read at most nearly this distance from
// x, and that is not among the last so many readings.
func (s *Search) oldPointNear(x []float64, distance float64, last int) []float64 {
	split := max(len(s.Readings)-last, 0)
	old, recent := slices.Clone(s.Readings[:split]), s.Readings[split:]
	off := func(r posterior.Reading) float64 { return math.Abs(floats.Distance(r.X, x, 2) - distance) }
	stable.Sort(old, func(a, b posterior.Reading) int { return cmp.Compare(off(a), off(b)) })
	for _, r := range old {
		again := slices.ContainsFunc(recent, func(q posterior.Reading) bool { return posterior.Same(q.X, r.X) })
		if !again && slices.Equal(s.Settle(r.X), r.X) && s.Allowed(r.X) {
			return r.X
		}
	}
	return nil
}
