package acquisition

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/internal/stable"
)

// A Search looks for the highest score in a region. The same calls give the same results.
type Search struct {
	region  space.Region
	score   Score
	random  *rand.Rand
	tried   []Scored
	refined bool
}

// Scored is an offset from θ with its score.
type Scored struct {
	Offset []float64
	Score  float64
}

// NewSearch scores the seeds, and points at many distances from each.
func NewSearch(score Score, region space.Region, seeds ...[]float64) *Search {
	s := &Search{region: region, score: score, random: rand.New(rand.NewPCG(1, 2))}
	for _, seed := range seeds {
		s.try(slices.Clone(seed))
		for k := range 16 + 8*len(seed) {
			s.try(s.near(seed, []float64{1, 0.5, 0.2, 0.05}[k%4]))
		}
	}
	return s
}

func (s *Search) try(x []float64) {
	if score := s.score(s.region.Confine(x)); !math.IsNaN(score) {
		s.tried = append(s.tried, Scored{x, score})
	}
}

// near returns a point in a random direction from x, at this share of the radius.
func (s *Search) near(x []float64, share float64) []float64 {
	point := make([]float64, len(x))
	for i := range point {
		point[i] = s.random.NormFloat64() * s.region.Lengths[i]
	}
	floats.Scale(share*min(s.region.Radius, 4*floats.Max(s.region.Lengths))/floats.Norm(point, 2), point)
	floats.Add(point, x)
	return point
}

func (s *Search) rank() {
	stable.Sort(s.tried, func(a, b Scored) int { return cmp.Compare(b.Score, a.Score) })
}

// Best refines the best points so far, and returns the best of all.
func (s *Search) Best() Scored {
	const starts = 2
	s.rank()
	for _, start := range slices.Clone(s.tried[:min(starts, len(s.tried))]) {
		if start.Score > 0 && !s.refined {
			s.try(s.region.Refine(func(x []float64) float64 { return -math.Log(s.score(x)) }, start.Offset, 1e-3))
		}
	}
	s.refined = true
	if s.rank(); len(s.tried) == 0 {
		return Scored{}
	}
	return s.tried[0]
}

// Rules say which points may be chosen.
type Rules struct {
	// Settle moves a point onto the grid, before it is tested.
	Settle func([]float64) []float64
	// Barred is a test that costs less than the score, and so comes first.
	Barred func([]float64) bool
	// Allowed may be costly, and is asked only about a point that would be an improvement.
	Allowed func([]float64) bool
}

// BestAllowed returns the best point that it finds within the rules. The offset is nil if it finds none.
func (s *Search) BestAllowed(rules Rules, anchor []float64) (best Scored) {
	best.Score = math.Inf(-1)
	// known is a point whose score need not be worked out again.
	consider := func(x []float64, known Scored) bool {
		x = rules.Settle(s.region.Confine(x))
		score, scored := known.Score, slices.Equal(x, known.Offset)
		if scored && !(score > best.Score) || rules.Barred(x) {
			return false
		}
		if !scored {
			score = s.score(x)
		}
		if !(score > best.Score) || !rules.Allowed(x) {
			return false
		}
		best = Scored{x, score}
		return true
	}
	offer := func(x []float64) { consider(x, Scored{}) }
	ideal := s.Best()
	if ideal.Offset == nil || consider(slices.Clone(ideal.Offset), ideal) && best.Score >= (1-1e-6)*ideal.Score {
		return best
	}
	for _, point := range s.tried {
		consider(slices.Clone(point.Offset), point)
	}
	// The allowed points may be few, and all near the anchor.
	for share := 0.7; share > 1e-4; share *= 0.7 {
		toIdeal := floats.SubTo(make([]float64, len(anchor)), ideal.Offset, anchor)
		offer(floats.AddScaledTo(toIdeal, anchor, share, toIdeal))
		offer(s.near(anchor, share))
	}
	if best.Offset == nil {
		return best
	}
	// A random search follows an edge of any shape.
	for k := range 160 + 80*len(anchor) {
		offer(s.near(best.Offset, math.Pow(0.5, float64(1+k%8))))
	}
	return best
}
