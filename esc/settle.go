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
// the output then differs by at most δ̄/8 from that after the greatest wait. It
// must also have made two thirds of the change that it is heading for by then.
// Noise that hides so small a slope makes the hold longer. A dead time, or two
// modes whose slopes cancel, looks like rest and must lie within the least wait.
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
	window := s.totals[last-settleBlocks*size:]
	a, b, c, d := window[0], window[size], window[2*size], window[3*size]
	n := float64(size)
	spacing := (d.t - 2*c.t + b.t) / n // between the blocks' centres
	earlier := (c.y - 2*b.y + a.y) / (n * spacing)
	later := (d.y - 2*c.y + b.y) / (n * spacing)
	if later < 0 {
		earlier, later = -earlier, -later
	}

	// White noise of variance v gives second differences of variance 6v.
	noise := math.Sqrt((d.roughness - a.roughness) / (6 * settleBlocks * n))
	allowance := settleConfidence * noise * math.Sqrt(2/n) / spacing

	// A slope that is growing, as after a turning point or at the foot of an
	// S-shaped response, is taken at what it would reach by the greatest wait.
	left := s.greatest - now
	growth := max(later-earlier-2*allowance, 0) * left / spacing
	if !(max(math.Abs(earlier), later+growth)+allowance <= s.slopeLimit) {
		return false
	}

	// The response to a dither may lie wholly within δ̄, and still be all that a
	// standard step has to go by.
	seen, toCome := math.Abs(d.y-c.y)/n, (later-allowance)*left
	if toCome > settleShortfall*seen && later > settleNegligible*s.slopeLimit {
		return false
	}

	// The blocks' means hide an oscillation whose period divides their length.
	return readingRange(window) <= s.slopeLimit*s.greatest+2*settleConfidence*noise
}

// readingRange returns the spread of the readings between the first and the last
// of some totals.
func readingRange(totals []settleTotals) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for i := 1; i < len(totals); i++ {
		y := totals[i].y - totals[i-1].y
		low, high = min(low, y), max(high, y)
	}
	return high - low
}
