package tracker

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/internal/stable"
)

// bank is a belief about one output: a filter for each pace, weighted by how well it has foretold the
// readings (Blom and Bar-Shalom's interacting multiple models), and for a few readings after a
// surprise, rival explanations of it.
type bank struct {
	*shape
	paced  []*filter
	pooled *filter // the paced filters as one Gaussian
	rivals []*rival
	spare  []*filter
	// habit is the share of its time that the plant has spent at each pace, and lately the weights before a surprise.
	habit, lately []float64
	tally         [events]float64 // recent readings, by what they showed
	noise         float64         // the scatter's variance
	noiseGiven    bool
	count         int
	puzzled       float64 // the share of recent readings that were surprises
	// The last miss in deviations, and running means of its square and of minus its product with the one before.
	lastMiss, missSize, alternation float64

	at            *local
	link, scratch []float64
}

func newBank(s *shape, scatterGiven bool) *bank {
	b := &bank{shape: s, noise: s.scatter * s.scatter, noiseGiven: scatterGiven, missSize: 1, pooled: s.newFilter(),
		at: s.newLocal(), link: make([]float64, s.capacity), scratch: make([]float64, s.capacity)}
	for i, shift := range shiftPaces {
		for j, level := range levelPaces {
			f := s.newFilter()
			f.pace, f.weight = pace{shift, level}, shiftPaceOdds[i]*levelPaceOdds[j]
			if level > 0 {
				f.pace.shift = max(shift, creep)
			}
			f.row(levelAt)[levelAt] = levelVariance
			f.loosen(1)
			f.setOff(1)
			b.paced, b.habit = append(b.paced, f), append(b.habit, f.weight)
		}
	}
	b.lately = slices.Clone(b.habit)
	b.pool()
	return b
}

// setOff allows, with that chance, that the plant has just taken up the filter's pace.
func (f *filter) setOff(chance float64) {
	f.row(levelRateAt)[levelRateAt] += chance * f.pace.level * f.pace.level
	for i := f.velocityAt; i < f.slopeAt; i++ {
		f.row(i)[i] += chance * f.pace.shift * f.pace.shift
	}
}

func (b *bank) filters() []*filter {
	all := slices.Clone(b.paced)
	for _, r := range b.rivals {
		all = append(all, r.filter)
	}
	return all
}

// beliefs are the distinct accounts of the plant that are worth acting on, the likeliest first.
func (b *bank) beliefs() []*filter {
	all := []*filter{b.pooled}
	for _, r := range b.rivals {
		all = append(all, r.filter)
	}
	stable.Sort(all, func(f, g *filter) int { return cmp.Compare(g.weight, f.weight) })
	for len(all) > 1 && all[len(all)-1].weight < worthActingOn {
		all = all[:len(all)-1]
	}
	return all
}

// observe takes in a reading and looks ahead to the next. It returns what it has just concluded, if anything.
func (b *bank) observe(x []float64, y float64) Event {
	b.count++
	lead := b.beliefs()[0]
	b.expand(b.at, lead.mean, x)
	unexpressed := b.unexpressed(b.at)
	if unexpressed > max(leastNovelty*b.bumps*b.bumps, bumpWorthAdding*b.noise) {
		b.admit(b.at.z, append(b.filters(), b.pooled))
		unexpressed = 0
	}
	noise := b.noise + unexpressed

	p := lead.forecast(x, b.at, b.link)
	miss, expected := y-p.mean, p.variance+noise
	surprise := miss * miss / expected
	filters := b.filters()
	var fresh []*rival
	b.puzzled -= b.puzzled / puzzleMemory
	if surprise > surprising*surprising {
		b.puzzled += 1 / puzzleMemory
		fresh = b.explain(lead, x, y, noise)
	}
	for _, f := range filters {
		b.weigh(f, x, y, noise)
	}
	b.rivals = append(b.rivals, fresh...)
	b.normalise()
	if !b.noiseGiven {
		b.learnScatter(miss, expected)
	}
	event := b.settle()
	b.advance()
	return event
}

// learnScatter takes a step of recursive maximum likelihood, clipped so that one spike counts for little.
// That stalls if a fast level is explaining the scatter away, which shows in misses that alternate.
func (b *bank) learnScatter(miss, expected float64) {
	z := min(max(miss/math.Sqrt(expected), -surprising), surprising)
	rate := 1 / min(float64(b.count)+scatterHeadStart, scatterMemory)
	b.noise *= 1 + rate*(z*z-1)*b.noise/expected
	b.alternation += (-z*b.lastMiss - b.alternation) / puzzleMemory
	b.missSize += (z*z - b.missSize) / puzzleMemory
	if b.lastMiss = z; b.alternation > alternating*b.missSize && b.noise < expected/10 {
		b.noise *= 1.5
	}
	b.noise = max(b.noise, leastPrior.scatter*leastPrior.scatter)
}

// weigh corrects a filter by a reading, and its weight by how likely it held that reading.
func (b *bank) weigh(f *filter, x []float64, y, noise float64) {
	p := f.forecast(x, b.at, b.link)
	f.weight *= density(y-p.mean, p.variance+noise)
	f.correct(b.link, y-p.mean, p.variance+noise)
}

func (b *bank) normalise() {
	filters, total := b.filters(), 0.0
	for _, f := range filters {
		f.weight = max(f.weight, 1e-200)
		total += f.weight
	}
	for _, f := range filters {
		f.weight /= total
	}
}

// advance lets one reading's time pass, in which the plant may change its pace.
func (b *bank) advance() {
	for _, f := range b.filters() {
		f.advance()
		if b.count%reshapeEvery == 0 && f.pace.level > 0 {
			// What changes the level seldom leaves the shape quite alone.
			f.loosen(reshapeEvery * reshapeOverLevel * f.pace.level * f.pace.level)
		}
	}
	b.pool()
	for i, f := range b.paced {
		share := f.weight / b.pooled.weight
		b.habit[i] += (share - b.habit[i]) / habitMemory
		if len(b.rivals) == 0 {
			b.lately[i] = share
		}
		arriving := paceChange * b.pooled.weight * (b.habit[i] + shiftPaceOdds[i/len(levelPaces)]*levelPaceOdds[i%len(levelPaces)]) / 2
		f.weight *= 1 - paceChange
		f.absorb(b.pooled, arriving, b.scratch)
		f.setOff(arriving / f.weight)
	}
}

func (b *bank) pool() {
	lead := slices.MaxFunc(b.paced, func(f, g *filter) int { return cmp.Compare(f.weight, g.weight) })
	b.pooled.become(lead)
	var squares pace
	for _, f := range b.paced {
		if f != lead {
			b.pooled.absorb(f, f.weight, b.scratch)
		}
		squares.shift += f.weight * f.pace.shift * f.pace.shift
		squares.level += f.weight * f.pace.level * f.pace.level
	}
	b.pooled.pace = pace{math.Sqrt(squares.shift / b.pooled.weight), math.Sqrt(squares.level / b.pooled.weight)}
}

// predict is the bank's belief about the output at x.
func (b *bank) predict(x []float64) forecast {
	var total, sum, squares float64
	for _, f := range b.beliefs() {
		p := f.forecast(x, b.at, b.link)
		p.variance += b.unexpressed(b.at)
		total, sum, squares = total+f.weight, sum+f.weight*p.mean, squares+f.weight*(p.variance+p.mean*p.mean)
	}
	return forecast{sum / total, max(squares/total-sum*sum/(total*total), 0)}
}

// difference is the likeliest belief about the output at x less that at from. The level cancels.
func (b *bank) difference(x, from []float64) forecast {
	f, size := b.beliefs()[0], b.size()
	f.expand(b.at, f.mean, from)
	apart, d := slices.Clone(b.at.features[:size]), forecast{-b.at.value, b.unexpressed(b.at)}
	f.expand(b.at, f.mean, x)
	floats.Sub(apart, b.at.features[:size])
	d.mean, d.variance = d.mean+b.at.value, d.variance+b.unexpressed(b.at)
	for i, a := range apart {
		d.variance += a * floats.Dot(f.row(i), apart)
	}
	if slices.Equal(x, from) || d.variance < 0 {
		d.variance = 0
	}
	return d
}

// sound reports whether rounding has left the belief usable.
func (b *bank) sound() bool {
	return finite(floats.Sum(b.pooled.mean) + b.pooled.weight + b.noise)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
