// Package tracker keeps a plant at an optimum that moves, from scattered readings alone.
//
// It takes a reading to be shape(x − shift) + level + scatter. The shape stays, nearly; the shift and
// the level coast at velocities that wander. A Kalman filter estimates all three together. A bank of
// such filters, one for each pace, learns how fast the plant moves, and a surprising reading puts
// rival explanations on trial: a spike, a changed level, a jump in each direction. The next point is
// the one whose cost is least once the worth of what it would reveal is taken off.
//
// Points are in the unit cube, time is counted in readings, and the cost is minimised. The state is
// of bounded size and follows from the readings told, whatever was asked for. Nothing here is proved.
package tracker

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/screen"
)

// Config describes a plant.
type Config struct {
	Start []float64
	// Scatter is the deviation of the cost's readings, or 0 to estimate it.
	Scatter float64
	// Limits has an entry for each output that must stay at or below zero.
	Limits []Limit
	// Snap moves a point, in place, to the grid whose spacings are Cell. Both are nil without one.
	Snap func([]float64) []float64
	Cell []float64
}

// A Limit is what is known of a limited output. A zero field is unknown.
type Limit struct {
	Scatter float64
	Slope   []float64 // a bound on its change over the whole of each coordinate
}

// A Tracker is not safe for concurrent use.
type Tracker struct {
	config Config
	n      int
	cost   output
	limits []*output
	failed []failure // the latest
	fence  screen.Fence
	count  int // of readings, with those that failed
	best   []float64
	event  Event
	// wasted is what recent looks far afield have cost. It curbs a curiosity that the bumps, being few, could never satisfy.
	wasted float64
	// clue is a point on a plateau that read low, and is borne out by a second reading under clueBelow.
	clue      []float64
	clueBelow float64
}

// New returns a tracker that has no readings.
func New(c Config) *Tracker {
	t := &Tracker{config: c, n: len(c.Start), cost: output{given: c.Scatter}, best: slices.Clone(c.Start)}
	for _, limit := range c.Limits {
		t.limits = append(t.limits, &output{given: limit.Scatter, limited: true})
	}
	return t
}

// Tell takes in the cost y read at x, and by how much each limited output was over its limit.
func (t *Tracker) Tell(x []float64, y float64, excess []float64) {
	x = slices.Clone(x)
	before := t.cost.bank
	t.notice(x, y)
	t.event = t.cost.observe(x, y)
	for i, limit := range t.limits {
		limit.observe(x, excess[i])
	}
	starts := [][]float64{t.best, x}
	if before != t.cost.bank {
		starts = append(starts, t.cost.points...)
	}
	t.excuse(x)
	t.reconsider(starts)
	if t.wasted *= 1 - 1/wasteMemory; t.Ready() && floats.Distance(x, t.best, 2) > longestDither {
		lead := t.cost.beliefs()[0]
		t.wasted += max(t.value(lead, x)-t.value(lead, t.best), 0)
	}
}

func (t *Tracker) reconsider(starts [][]float64) {
	t.count++
	t.mendFence()
	if t.Ready() {
		lead := t.cost.beliefs()[0]
		t.best = t.descend(lead, t.foothold(lead, starts))
	}
}

// Ready reports whether there are readings enough for a model. The methods that estimate need one.
func (t *Tracker) Ready() bool { return t.cost.bank != nil }

// Next returns where to read next. It changes nothing.
func (t *Tracker) Next() []float64 {
	if !t.Ready() {
		return t.open()
	}
	if t.clue != nil && !t.bars(t.snap(t.clue)) {
		return slices.Clone(t.snap(t.clue))
	}
	random := rand.New(rand.NewPCG(uint64(t.count), 1))
	if t.flat() {
		if x := t.roam(random); x != nil {
			return x
		}
	}
	return t.choose(random)
}

// open reads the start, and a point to each side of it along each input.
func (t *Tracker) open() []float64 {
	step := openingStep
	if len(t.limits) > 0 {
		step = t.blindStep()
	}
	var x []float64
	// Failures use points up, so it goes round again: nearer in or, if all failed, further out.
	for k := t.count - 1; k < t.count+maxOpeningTries*t.n; k++ {
		x = slices.Clone(t.config.Start)
		if k >= 0 {
			i, round := k/2%t.n, float64(k/(2*t.n))
			by := step / (1 + round)
			if len(t.cost.points) == 0 {
				by = step * (1 + round/2)
			}
			if t.config.Cell != nil {
				by = max(by, t.config.Cell[i])
			}
			if by = math.Copysign(by, .5-x[i]); k%2 == 1 {
				if by = -by; x[i]+by/2 < 0 || x[i]+by/2 > 1 { // no room on the outer side
					by *= -2
				}
			}
			x[i] = min(max(x[i]+by, 0), 1)
		}
		if x = t.snap(x); !t.bars(x) {
			break
		}
	}
	return x
}

func (t *Tracker) snap(x []float64) []float64 {
	if t.config.Snap == nil {
		return x
	}
	return t.config.Snap(slices.Clone(x))
}

// Best returns the setting that it now holds to be best.
func (t *Tracker) Best() []float64 {
	if !t.Ready() || t.config.Snap == nil {
		return t.snap(t.best)
	}
	return t.foothold(t.cost.beliefs()[0], t.neighbours(t.snap(t.best)))
}

// Cost estimates what the cost at x is now.
func (t *Tracker) Cost(x []float64) Estimate { return t.cost.estimate(x) }

// Difference estimates the present cost at x less that at from.
func (t *Tracker) Difference(x, from []float64) Estimate {
	d := t.cost.difference(x, from)
	// What moved the level may have scaled the whole shape, which readings near the optimum hardly show.
	scaled := fadeDoubt * d.mean * min(math.Abs(t.cost.predict(t.best).mean), 1)
	return Estimate{t.cost.spread * d.mean, t.cost.spread * math.Sqrt(d.variance+scaled*scaled)}
}

// Excess estimates by how much a limited output at x is now over its limit.
func (t *Tracker) Excess(limit int, x []float64) Estimate { return t.limits[limit].estimate(x) }

// A Status is what a tracker believes of the plant.
type Status struct {
	// Event is what the last reading settled. Surprised means that explanations are still on trial.
	Event     Event
	Surprised bool
	// Gliding and LevelDrifting mean that the plant is probably not still in that way.
	Gliding, LevelDrifting bool
	Flat                   bool // it is on a plateau
	Scatter                float64
}

// Status needs a model.
func (t *Tracker) Status() Status {
	b := t.cost.bank
	s := Status{Event: t.event, Surprised: b.pooled.weight < .5, Scatter: t.cost.spread * math.Sqrt(b.noise), Flat: t.flat()}
	var gliding, drifting float64
	for _, f := range b.paced {
		if f.pace.shift > creep {
			gliding += f.weight
		}
		if f.pace.level > 0 {
			drifting += f.weight
		}
	}
	s.Gliding, s.LevelDrifting = gliding > probably*b.pooled.weight, drifting > probably*b.pooled.weight
	return s
}

// along returns x + step·direction, kept within the cube.
func along(x []float64, step float64, direction []float64) []float64 {
	to := make([]float64, len(x))
	for i := range x {
		to[i] = min(max(x[i]+step*direction[i], 0), 1)
	}
	return to
}

func minus(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }
