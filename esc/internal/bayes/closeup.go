package bayes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/posterior"
	"github.com/kbesc/kbesc/internal/stable"
)

// One model of a whole range cannot follow a narrow well, and takes what it misses for
// scatter. So if the search has stalled although a repeat shows the readings to be exact,
// it looks close up, at the neighbours of the lowest reading. Each probe that fails
// there becomes a neighbour and draws the view in, as a trust region would shrink.

const (
	// A search stalls after stallRounds·(n + 1) readings in a row without a new lowest.
	stallRounds = 3
	// Repeats count as exact if they differ by this share of how much the neighbours do.
	exactWithin = 1e-3
	// The view reaches to the neighbour whose rank is viewRank·(n + 1), and is never
	// narrower than narrowest. The model takes in viewSpan times as far.
	viewRank, viewSpan, narrowest = 0.7, 3, 1e-4
	// After a step that succeeds it is strideGain times that step, up to widestStride. Each
	// n + 1 readings that then fail halve it strideHalvings times.
	strideGain, widestStride, strideHalvings = 5, 0.5, 1.5
)

func (s *Search) close() bool { return s.Prior.Extent > 0 }

// Whole returns the search whose model is of all the readings.
func (s *Search) Whole() *Search {
	if !s.close() {
		return s
	}
	if s.whole == nil {
		p := s.Problem
		p.Prior.Extent = 0
		s.whole = newSearch(p, p.Readings)
	}
	return s.whole
}

// stalled reports whether the search has ever stalled, and whether it has just done so.
func (p *Problem) stalled() (ever, now bool) {
	lowest, idle := math.Inf(1), 0
	for _, r := range p.Readings {
		if idle++; r.Y < lowest {
			lowest, idle = r.Y, 0
		}
		now = idle > 0 && idle%(stallRounds*(len(r.X)+1)) == 0
		ever = ever || now
	}
	return ever, now
}

// disagreement returns the greatest difference between a reading and the one before it
// at the very same point, and whether there is such a pair.
func (p *Problem) disagreement() (greatest float64, repeated bool) {
	sorted := slices.Clone(p.Readings)
	stable.Sort(sorted, func(a, b posterior.Reading) int { return slices.Compare(a.X, b.X) })
	for i := 1; i < len(sorted); i++ {
		if slices.Equal(sorted[i].X, sorted[i-1].X) {
			greatest, repeated = max(greatest, math.Abs(sorted[i].Y-sorted[i-1].Y)), true
		}
	}
	return greatest, repeated
}

// closeUp returns the readings near the lowest, that one first, and the width of the
// view on them. It returns nil if the whole view is the one to take.
func (p *Problem) closeUp() (near []posterior.Reading, extent float64) {
	if stalled, _ := p.stalled(); !stalled || len(p.Outputs) > 0 {
		return nil, 0
	}
	disagreement, repeated := p.disagreement()
	lowest := slices.MinFunc(p.Readings, byOutput)
	if !repeated || !slices.Equal(p.Settle(lowest.X), lowest.X) {
		return nil, 0
	}
	distance := func(r posterior.Reading) float64 { return floats.Distance(r.X, lowest.X, math.Inf(1)) }
	near = slices.Clone(p.Readings)
	stable.Sort(near, func(a, b posterior.Reading) int {
		return cmp.Or(cmp.Compare(distance(a), distance(b)), slices.Compare(a.X, b.X))
	})
	near = slices.CompactFunc(near, func(a, b posterior.Reading) bool { return slices.Equal(a.X, b.X) })
	inputs := len(lowest.X)
	count, quadratic := 2*(inputs+1), (inputs+2)*(inputs+3)/2
	if len(near) < count {
		return nil, 0
	}
	radius := max(distance(near[int(viewRank*float64(inputs+1))]), p.stride())
	for count < min(len(near), quadratic) && distance(near[count]) <= viewSpan*radius {
		count++
	}
	near = near[:count]
	usual := stable.Sorted(slices.Values(near), byOutput)[count/2].Y - lowest.Y
	if !(max(disagreement, p.Prior.Scatter) < exactWithin*usual) {
		return nil, 0
	}
	return near, min(max(radius, 2*floats.Max(p.Spacing)), 1)
}

// stride is how far the view must reach for a step that has just succeeded to be outdone.
func (p *Problem) stride() float64 {
	lowest, stride := p.Readings[0], 0.0
	for _, r := range p.Readings {
		if stride *= math.Exp2(-strideHalvings / float64(len(r.X)+1)); r.Y < lowest.Y {
			lowest, stride = r, min(strideGain*floats.Distance(r.X, lowest.X, math.Inf(1)), widestStride)
		}
	}
	return stride
}

func (s *Search) probeCloseUp() Probe {
	near := s.seek(Seek, 1, probeReach*s.Prior.Extent)
	_, known := s.readingAt(near.X)
	worthwhile := near.Gain > worthOfGain*(s.Readings[0].Y-s.Model.Output(0)) && s.Prior.Extent > narrowest && !known
	if worthwhile && len(s.Readings)%doubtEvery != 0 {
		return near
	}
	if whole := s.Whole().choose(); !worthwhile || whole.X != nil {
		return whole
	}
	return near
}
