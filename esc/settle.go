package esc

import "math"

const (
	// settleHorizon is how many greatest waits the output must be able to keep its
	// slope without leaving the error bound. A tail c/√t, as the paper's plant has,
	// still has its slope times 2t to go, so this covers one that is four greatest
	// waits old. An exponential meets the strict test only a little later than a
	// lax one.
	settleHorizon = 8
	// settleShortfall bounds the change still to come by the greatest wait, as a
	// part of the change seen, unless the slope is a negligible part of its limit.
	settleShortfall, settleNegligible = 0.5, 1e-4
	// The later half of the readings is judged in settleBlocks blocks of at least
	// settleBlockSize. Three give two slopes, so a turning point is not rest.
	settleBlocks, settleBlockSize = 3, 4
	// settleConfidence is the allowance for noise, in standard errors of a slope.
	settleConfidence = 3
	// Bounds on the number of readings in the greatest wait.
	fewestReadings, mostReadings = 500, 4000
)

// A Settler decides, from readings of the output alone, when a hold may end.
//
// The output has settled once its slope, over the later half of the hold so far
// and with an allowance for the noise seen there, is so small that eight times
// the greatest wait would not move it by δ̄. If the slope does not grow again,
// the reading then differs by at most δ̄/8 from that after the greatest wait.
// Noise that hides so small a slope makes the hold longer. A dead time, in which
// the output gives no sign of what is to come, must lie within the least wait.
type Settler struct {
	least, greatest float64
	slopeLimit      float64
	first           float64    // the hold's first reading, taken from the others against rounding
	recent          [2]float64 // the two readings before the newest
	totals          []settleTotals
}

// settleTotals are sums over the readings of a hold up to one of them.
type settleTotals struct {
	t, y float64
	// roughness sums squared second differences, which measure noise and hardly
	// a smooth transient.
	roughness float64
}

// NewSettler returns a Settler for holds that last from least to greatest > 0,
// and for the error bound delta.
func NewSettler(least, greatest, delta float64) *Settler {
	return &Settler{least: least, greatest: greatest, slopeLimit: delta / (settleHorizon * greatest)}
}

// Interval returns the time between readings that suits the waits.
func (s *Settler) Interval() float64 {
	enough := s.least / (2 * settleBlocks * settleBlockSize)
	return min(max(enough, s.greatest/mostReadings), s.greatest/fewestReadings)
}

// Begin starts a new hold.
func (s *Settler) Begin() { s.totals = s.totals[:0] }

// Settled takes the reading y at time t since the hold began, and reports whether
// the hold may end with it. Readings come in order and evenly spaced. After one
// that is not finite, the hold lasts the greatest wait.
func (s *Settler) Settled(t, y float64) bool {
	if t >= s.greatest {
		return true
	}
	s.record(t, y)
	return t >= s.least && s.atRest(t)
}

func (s *Settler) record(t, y float64) {
	if len(s.totals) == 0 {
		s.first, s.recent = y, [2]float64{}
		s.totals = append(s.totals, settleTotals{})
	}
	y -= s.first
	bend := y - 2*s.recent[1] + s.recent[0]
	s.recent = [2]float64{s.recent[1], y}
	sum := s.totals[len(s.totals)-1]
	s.totals = append(s.totals, settleTotals{sum.t + t, sum.y + y, sum.roughness + bend*bend})
}

func (s *Settler) atRest(now float64) bool {
	last := len(s.totals) - 1
	size := last / (2 * settleBlocks)
	if size < settleBlockSize {
		return false
	}
	edge := func(blocksBack int) settleTotals { return s.totals[last-blocksBack*size] }
	a, b, c, d := edge(3), edge(2), edge(1), edge(0)
	n := float64(size)
	spacing := (d.t - 2*c.t + b.t) / n // between the blocks' centres
	earlier := math.Abs(c.y-2*b.y+a.y) / (n * spacing)
	later := math.Abs(d.y-2*c.y+b.y) / (n * spacing)

	// White noise of variance v gives second differences of variance 6v.
	variance := (d.roughness - a.roughness) / (6 * settleBlocks * n)
	allowance := settleConfidence * math.Sqrt(2*variance/n) / spacing

	// A slope that is growing, as at the foot of an S-shaped response, is taken
	// at what it would reach by the greatest wait.
	growth := max(later-earlier-2*allowance, 0) * (s.greatest - now) / spacing
	if !(max(earlier, later+growth)+allowance <= s.slopeLimit) {
		return false
	}

	// The response to a dither may lie wholly within δ̄, and still be all that a
	// standard step has to go by.
	seen, toCome := math.Abs(d.y-c.y)/n, (later-allowance)*(s.greatest-now)
	return toCome <= settleShortfall*seen || later <= settleNegligible*s.slopeLimit
}
