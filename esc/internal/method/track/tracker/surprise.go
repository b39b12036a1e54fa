package tracker

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/internal/stable"
)

// Event is what the tracker concludes from a reading that it did not expect.
type Event int

// The events.
const (
	Nothing      Event = iota
	Spike              // one reading was wild, and the plant is as it was
	LevelChanged       // the output rose or fell, and the optimum stayed
	Moved              // the optimum jumped
	Reshaped           // the plant is not of the shape that it seemed
	events
)

// rival is one explanation of a surprise, on trial against the readings that follow.
type rival struct {
	*filter
	event Event
	age   int
}

// chance is that of an event at any one reading, learnt from how often it has happened.
func (b *bank) chance(e Event) float64 {
	return (b.tally[e] + eventChance[e]*eventHeadStart) / (floats.Sum(b.tally[:]) + eventHeadStart)
}

// explain branches from a belief once for each way in which it could have come to read y at x.
func (b *bank) explain(from *filter, x []float64, y, noise float64) []*rival {
	var rivals []*rival
	branch := func(e Event) *filter {
		if len(b.spare) == 0 {
			b.spare = append(b.spare, b.newFilter())
		}
		f := b.spare[len(b.spare)-1]
		b.spare = b.spare[:len(b.spare)-1]
		f.become(from)
		f.weight *= b.chance(e)
		rivals = append(rivals, &rival{filter: f, event: e})
		return f
	}
	miss := y - from.forecast(x, b.at, b.link).mean
	metric := newMetric(b.at.hessian, b.n)
	// A leap may be of any size, so its variance is taken from the miss and its chance shared among the sizes.
	leap := miss*miss + noise

	f := branch(Spike)
	f.weight *= density(miss, leap) * sizeShare

	f = branch(LevelChanged)
	f.weight *= sizeShare
	f.row(levelAt)[levelAt] += leap
	f.stretch(min(leap, 1)*leapStretch, b.at, b.scratch)
	b.weigh(f, x, y, noise)

	f = branch(Reshaped)
	f.weight *= sizeShare
	f.row(levelAt)[levelAt] += leap
	f.stretch(min(leap, 1), b.at, b.scratch)
	f.loosen(leap)
	b.weigh(f, x, y, noise)

	directions := metric.compass()
	for _, direction := range directions {
		f = branch(Moved)
		var best, likeliest, total float64
		for distance := shortestJump; distance < 1; distance *= jumpRatio {
			f.jump(from, metric, direction, distance)
			p := f.forecast(x, b.at, b.link)
			odds := jumpOdds(distance) * density(y-p.mean, p.variance+noise+b.unexpressed(b.at))
			if total += odds; odds >= likeliest {
				best, likeliest = distance, odds
			}
		}
		f.jump(from, metric, direction, best)
		weight := f.weight * total / float64(len(directions))
		b.expand(b.at, f.mean, x)
		b.weigh(f, x, y, noise+b.unexpressed(b.at))
		f.weight = weight
	}
	return rivals
}

// jumpOdds is the chance that a jump is nearest to that one of the distances tried.
func jumpOdds(distance float64) float64 {
	return math.Log(jumpRatio) * density(math.Log(distance/usualJump), 1)
}

// jump makes f's shift that of from, moved by about that distance in about that direction.
func (f *filter) jump(from *filter, m *metric, direction []float64, distance float64) {
	step := distance / floats.Norm(direction, 2)
	along, across := jumpDoubtAlong*step, jumpDoubtAcross*step/math.Sqrt(max(1, float64(f.n-1)/2))
	for i, di := range direction {
		f.mean[shiftAt+i] = from.mean[shiftAt+i] + step*di
		for j, dj := range direction {
			f.row(shiftAt + i)[shiftAt+j] = from.row(shiftAt + i)[shiftAt+j] +
				across*across*(m.inverse[i][j]-di*dj) + along*along*di*dj
		}
	}
}

// settle drops the rivals that the readings have refuted, and ends the trial when there is a winner
// or time is up: what is left of the rivals then joins the paced filters.
func (b *bank) settle() Event {
	for e := range b.tally {
		b.tally[e] *= 1 - 1/eventMemory
	}
	b.tally[Nothing]++
	if len(b.rivals) == 0 {
		return Nothing
	}
	stable.Sort(b.rivals, func(r, s *rival) int { return cmp.Compare(s.weight, r.weight) })
	var support [events]float64
	for _, r := range b.rivals {
		r.age++
		support[r.event] += r.weight
	}
	lead := b.rivals[0]
	over := lead.age > 1 && lead.weight > decisive || lead.age > trialLength(b.n)
	kept := b.rivals[:0]
	for _, r := range b.rivals {
		if !over && r.weight > refuted && len(kept) < maxRivals(b.n) {
			kept = append(kept, r)
			continue
		}
		if over && r.weight > refuted {
			for i, f := range b.paced {
				f.absorb(r.filter, r.weight*b.lately[i], b.scratch)
			}
		}
		b.spare = append(b.spare, r.filter)
	}
	b.rivals = kept
	b.normalise()
	if !over {
		return Nothing
	}
	floats.Add(b.tally[:], support[:])
	support[Nothing] = 1 - floats.Sum(support[:])
	return Event(floats.MaxIdx(support[:]))
}
