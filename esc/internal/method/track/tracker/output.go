package tracker

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// output is what is known of the cost, or of one limited output. While it is learning, it fits its
// prior to the readings so far and runs a new bank through them. After that only the bank goes on,
// until the plant puzzles it.
type output struct {
	*bank                  // nil before the first fit
	offset, spread float64 // the bank sees (y − offset) / spread
	leastSpread    float64
	given          float64 // the scatter, or 0
	limited        bool    // the readings are excesses over a limit
	points         [][]float64
	values         []float64 // the latest readings
	learnt, refit  int       // readings since learning began, and at the next fit
}

func (o *output) observe(x []float64, y float64) Event {
	n := len(x)
	if len(o.values) == memory(n) {
		o.keepLast(memory(n) - 1)
	}
	o.points, o.values = append(o.points, x), append(o.values, y)
	o.learnt++
	event := Nothing
	if o.bank != nil {
		scaled := (y - o.offset) / o.spread
		event = o.bank.observe(x, scaled)
		switch {
		case !o.sound() || o.learnt > memory(n) && (o.puzzled > tooPuzzled || event == Reshaped):
			o.relearn()
		case math.Abs(scaled) > outOfScale:
			o.refit = 0
		}
	}
	if o.learnt >= max(o.refit, opening(n)) && o.learnt <= memory(n) {
		o.learn()
		o.refit = min(int(math.Ceil(refitRatio*float64(o.learnt))), memory(n))
	}
	return event
}

// relearn has the prior fitted again, from the later half of the memory on.
func (o *output) relearn() {
	o.leastSpread = o.spread / 2 // readings that huddle about the optimum would make the plant seem flat
	o.keepLast(min(len(o.values), memory(o.n)/2))
	o.learnt, o.refit = len(o.values), 0
}

func (o *output) keepLast(count int) {
	older := len(o.values) - count
	o.points, o.values = slices.Delete(o.points, 0, older), slices.Delete(o.values, 0, older)
}

func (o *output) learn() {
	points, values := slices.Clone(o.points), slices.Clone(o.values)
	p, spread := usualPrior, o.spread
	if o.bank != nil {
		p = o.prior
	}
	lowest := leastPrior
	if o.limited {
		lowest = leastLimitPrior
	}
	for {
		if o.rescale(values); o.spread > 2*spread || spread > 2*o.spread {
			p = usualPrior
		}
		if spread = o.spread; o.given > 0 {
			p.scatter = o.given / spread
		}
		scaled := slices.Clone(values)
		floats.AddConst(-o.offset, scaled)
		floats.Scale(1/spread, scaled)
		origin := points[floats.MinIdx(values)]
		e := newEvidence(points, scaled, origin)
		p = e.fit(p, lowest, o.given > 0)
		if i := e.wildest(p); i >= 0 && !o.limited && len(o.values)-len(values) <= len(o.values)/readingsToAWildOne {
			points, values = slices.Delete(points, i, i+1), slices.Delete(values, i, i+1)
			continue
		}
		o.bank = newBank(newShape(p, origin), o.given > 0)
		break
	}
	// The latest readings may be a change that has only begun, so the bank judges them for itself.
	for i, x := range o.points {
		kept := len(points) > 0 && &points[0][0] == &x[0]
		if kept {
			points = points[1:]
		}
		if kept || i >= len(o.points)-trialLength(len(x)) && i >= opening(len(x)) {
			o.bank.observe(x, (o.values[i]-o.offset)/o.spread)
		}
	}
}

func (o *output) rescale(values []float64) {
	o.offset = floats.Min(values)
	o.spread = max(floats.Max(values)-o.offset, o.given, o.leastSpread)
	if o.limited { // a limit is presumably within reach, however flat the readings
		o.spread = max(o.spread, math.Abs(o.offset))
	}
	if o.spread == 0 {
		o.spread = max(math.Abs(o.offset), 1) * 1e-9
	}
}

// An Estimate is a belief about a number.
type Estimate struct{ Mean, Deviation float64 }

func (o *output) estimate(x []float64) Estimate {
	p := o.predict(x)
	return Estimate{o.offset + o.spread*p.mean, o.spread * math.Sqrt(p.variance)}
}
