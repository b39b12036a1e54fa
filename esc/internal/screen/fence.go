package screen

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/internal/stable"
)

const (
	// A point is barred if its distance to a failure is at most failureBerth times that
	// to a good reading. At 1 or more nothing could get round a failure.
	failureBerth = 0.7
	// It is also barred below LeastChance of success. Above that its worth counts
	// with the power chanceWeight of its chance, as a failure teaches nothing of the cost.
	LeastChance  = 0.25
	chanceWeight = 5.0
	// fencePlanes are fitted to the nearest fenceReadings·(n + 1) readings.
	fencePlanes   = 48
	fenceReadings = 8
)

// A Fence keeps measurements away from where readings have failed. The zero value
// bars nothing.
//
// Near θ the edge of the failing region is taken to be flat. The fence holds random
// planes that all part the nearby failures from the good readings, and a point's
// chance is the share of them that leave it on the good side. So a point straight
// past a failure has none, while one well to the side has some: that is how a
// controller learns which way the edge runs. Each failure also bars a ball about
// itself, which is all there is for one that good readings surround.
type Fence struct {
	space.Space
	Good, Failed [][]float64

	theta  []float64
	planes []plane
}

// A plane is normal·x = edge, for offsets x from θ. No good reading is beyond known.
type plane struct {
	normal      []float64
	known, edge float64
}

// NewFence returns the fence as seen from theta.
func NewFence(s space.Space, theta []float64, good, failed [][]float64) Fence {
	f := Fence{Space: s, Good: good, Failed: failed, theta: theta}
	if len(good) == 0 || len(failed) == 0 {
		return f
	}
	random := rand.New(rand.NewPCG(uint64(len(good)), uint64(len(failed))))
	sides := sides{f.offsets(good), f.offsets(failed)}
	// A curved edge is flat only close by, so fewer readings are tried in turn.
	for most := fenceReadings * (len(theta) + 1); most > len(theta); most /= 2 {
		sides.good, sides.failed = sides.good[:min(most, len(sides.good))], sides.failed[:min(most/2, len(sides.failed))]
		if normal := sides.separate(random); normal != nil {
			f.planes = sides.wander(normal, random)
			break
		}
	}
	return f
}

// offsets returns those of the distinct points, the nearest to θ first.
func (f Fence) offsets(points [][]float64) (offsets [][]float64) {
	for _, point := range points {
		offsets = append(offsets, f.Offset(f.theta, point))
	}
	stable.Sort(offsets, func(a, b []float64) int {
		return cmp.Or(cmp.Compare(floats.Dot(a, a), floats.Dot(b, b)), slices.Compare(a, b))
	})
	return slices.CompactFunc(offsets, slices.Equal)
}

// Chance returns how likely a reading at a point is to succeed.
func (f Fence) Chance(point []float64) float64 {
	if len(f.Failed) == 0 {
		return 1
	}
	failed, good := f.Nearest(f.Failed, point), f.Nearest(f.Good, point)
	switch {
	case failed == 0 || len(f.Good) > 0 && failed <= failureBerth*good:
		return 0
	case good == 0 || len(f.planes) == 0:
		return 1
	}
	offset, within := f.Offset(f.theta, point), 0
	for _, p := range f.planes {
		if floats.Dot(p.normal, offset) < p.edge {
			within++
		}
	}
	return float64(within) / float64(len(f.planes))
}

// Bars reports whether a point is too likely to fail.
func (f Fence) Bars(point []float64) bool { return f.Chance(point) < LeastChance }

// Odds discounts the worth of going to a point by the risk that it fails.
func (f Fence) Odds(point []float64) float64 { return math.Pow(f.Chance(point), chanceWeight) }

// Slides returns, for each plane, the offset nearest to step that goes no further
// across it than a good reading has.
func (f Fence) Slides(step []float64) (slides [][]float64) {
	for _, p := range f.planes {
		beyond := max(floats.Dot(p.normal, step)-p.known, 0)
		slides = append(slides, floats.AddScaledTo(make([]float64, len(step)), step, -beyond, p.normal))
	}
	return slides
}

// sides holds readings as offsets from θ.
type sides struct{ good, failed [][]float64 }

// gap returns how far the good readings go along a normal, and where the failures begin.
func (s sides) gap(normal []float64) (good, failed float64) {
	good, failed = math.Inf(-1), math.Inf(1)
	for _, x := range s.good {
		good = max(good, floats.Dot(normal, x))
	}
	for _, x := range s.failed {
		failed = min(failed, floats.Dot(normal, x))
	}
	return good, failed
}

// separate returns a unit normal with a positive gap, or nil. It climbs the gap
// by random turns of every size.
func (s sides) separate(random *rand.Rand) []float64 {
	normal := turned(floats.SubTo(make([]float64, len(s.good[0])), s.failed[0], s.good[0]), 0, random)
	good, failed := s.gap(normal)
	for k := 0; !(failed > good); k++ {
		if k == 100*len(normal) {
			return nil
		}
		next := turned(normal, math.Pow(0.5, float64(k%10)), random)
		if g, f := s.gap(next); !(f-g <= failed-good) {
			normal, good, failed = next, g, f
		}
	}
	return normal
}

// wander walks at random among the normals with a positive gap, and puts a plane
// anywhere in each gap.
func (s sides) wander(normal []float64, random *rand.Rand) (planes []plane) {
	for range fencePlanes {
		for range len(normal) {
			for turn := 2.0; turn > 1e-4; turn /= 2 {
				next := turned(normal, turn, random)
				if good, failed := s.gap(next); failed > good {
					normal = next
					break
				}
			}
		}
		good, failed := s.gap(normal)
		planes = append(planes, plane{normal, good, good + (failed-good)*random.Float64()})
	}
	return planes
}

// turned returns the unit vector along v plus a random one of about this length.
func turned(v []float64, by float64, random *rand.Rand) []float64 {
	next := slices.Clone(v)
	for i := range next {
		next[i] += by * random.NormFloat64() / math.Sqrt(float64(len(v)))
	}
	floats.Scale(1/floats.Norm(next, 2), next)
	return next
}
