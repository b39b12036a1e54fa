package posterior

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/internal/stable"
)

// A pool is one reading, or the mean of several that lie close together.
type pool struct {
	x       []float64
	y       float64
	count   float64
	squares float64 // of the readings' differences from y
	first   int     // the index of one of them

	fitted float64 // the model's z here
	stray  float64 // a variance of z that discounts an outlier
}

func singles(readings []Reading) []pool {
	pools := make([]pool, len(readings))
	for i, r := range readings {
		pools[i] = pool{x: r.X, y: r.Y, count: 1, first: i}
	}
	return pools
}

// coarsen thins pools until there are at most so many, which keeps the cost of a fit level.
// Detail matters most near the centre, so the spacing grows with the distance from it. A
// pool that is crowded out joins its neighbour if they are close enough to be one point,
// and is otherwise dropped. The newest and the lowest are never dropped.
func coarsen(pools []pool, centre []float64, most int) []pool {
	const (
		nearby, growth = 0.1, 1.3
		widest         = 0.06 // radius of a pool
		spared         = 8    // one in so many places is for the newest, and as many for the lowest
	)
	if len(pools) <= most {
		return pools
	}
	type placed struct {
		pool
		distance float64
		spared   bool
	}
	all := make([]placed, len(pools))
	for i, p := range pools {
		all[i] = placed{p, floats.Distance(p.x, centre, 2), i >= len(pools)-most/spared}
	}
	stable.Sort(all, func(a, b placed) int { return cmp.Compare(a.y, b.y) })
	for i := range most / spared {
		all[i].spared = true
	}
	stable.Sort(all, func(a, b placed) int { return cmp.Compare(a.distance, b.distance) })
	for share := 0.01; ; share *= growth { // at the latest an infinite spacing leaves only the spared
		var merged []pool
		var leaders []placed
		for _, p := range all {
			spacing, joined, crowded := share*(nearby+p.distance), false, false
			for k := len(leaders) - 1; k >= 0 && p.distance-leaders[k].distance <= spacing && !joined; k-- {
				if within(p.x, leaders[k].x, spacing) {
					if crowded, joined = true, within(p.x, leaders[k].x, widest); joined {
						merged[k] = merged[k].with(p.pool)
					}
				}
			}
			if !crowded || p.spared && !joined {
				if leaders, merged = append(leaders, p), append(merged, p.pool); len(merged) > most {
					break
				}
			}
		}
		if len(merged) <= most {
			return merged
		}
	}
}

// SamePoint is the distance within which two points are one setting, as well as it can be made.
const SamePoint = 0.01

// Same reports whether two points are one setting.
func Same(a, b []float64) bool { return within(a, b, SamePoint) }

func within(a, b []float64, radius float64) bool {
	left := radius * radius
	for i, x := range a {
		if left -= (x - b[i]) * (x - b[i]); left < 0 {
			return false
		}
	}
	return true
}

func (p pool) with(q pool) pool {
	count := p.count + q.count
	share, x := q.count/count, slices.Clone(p.x)
	for i := range x {
		x[i] += share * (q.x[i] - x[i])
	}
	squares := p.squares + q.squares + math.Pow(q.y-p.y, 2)*p.count*share
	return pool{x: x, y: p.y + share*(q.y-p.y), count: count, squares: squares, first: p.first}
}

// variance returns that of the pool's mean as a multiple of the scatter's square and a
// rest. The readings' own spread counts too, since it shows a stray one among them, or
// that they lie too far apart to be one point.
func (p pool) variance() (ofScatter, rest float64) {
	const priorCount = 2
	total := (priorCount + p.count - 1) * p.count
	return priorCount / total, p.squares / total
}
