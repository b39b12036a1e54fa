package render

import (
	"math"
	"strconv"
	"strings"
)

// A span is a range of values. The zero span is a point; begin with emptySpan to collect values.
type span struct{ lo, hi float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (s span) size() float64           { return s.hi - s.lo }
func (s span) at(part float64) float64 { return s.lo + part*s.size() }

func (s span) with(values ...float64) span {
	for _, v := range values {
		if finite(v) {
			s = span{min(s.lo, v), max(s.hi, v)}
		}
	}
	return s
}

// padded widens the span by a part of its size at each end, and never returns an empty one.
func (s span) padded(part float64) span {
	if !(s.lo <= s.hi) {
		return span{0, 1}
	}
	pad := part * s.size()
	if magnitude := max(-s.lo, s.hi); s.size() <= 1e-11*magnitude || s.size() < 1e-30 {
		pad = max(0.05*magnitude, 1e-3)
	}
	return span{s.lo - pad, s.hi + pad}
}

// An axis maps values to a part of its length.
type axis struct {
	span
	title string
	log   bool
	whole bool // ticks at whole numbers only
}

func (a axis) part(v float64) float64 {
	if a.log {
		return math.Log(v/a.lo) / math.Log(a.hi/a.lo)
	}
	return (v - a.lo) / a.size()
}

type tick struct {
	value float64
	label string
}

// ticks returns at most about this many round values.
func (a axis) ticks(most float64) (ticks []tick) {
	most = max(most, 2)
	if a.log {
		first, last := math.Ceil(math.Log10(a.lo)-1e-9), math.Floor(math.Log10(a.hi)+1e-9)
		if last > first {
			for power := last; power >= first; power -= math.Ceil((last - first + 1) / most) {
				ticks = append(ticks, tick{math.Pow(10, power), number(math.Pow(10, power))})
			}
			return ticks
		}
	}
	step := roundStep(a.size() / most)
	for math.Floor(a.hi/step) <= math.Ceil(a.lo/step) && step > 1e-3*a.size() { // one tick gives no scale
		step = roundStep(step / 2.6)
	}
	if a.whole {
		step = max(step, 1)
	}
	first := math.Ceil(a.lo / step)
	for i := 0.0; i <= most+3 && (first+i)*step <= a.hi+1e-9*step; i++ {
		ticks = append(ticks, tick{(first + i) * step, toStep((first+i)*step, step)})
	}
	return ticks
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is not below size.
func roundStep(size float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(size)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= size*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

// toStep writes a value with just the digits that tell steps of this size apart.
func toStep(v, step float64) string {
	place := math.Floor(math.Log10(step) + 1e-9)
	switch magnitude := math.Abs(v); {
	case magnitude < step/2:
		return "0"
	case magnitude >= 1e6 || (place < -4 && magnitude < 1e-3):
		return typeset(strconv.FormatFloat(v, 'e', int(math.Floor(math.Log10(magnitude)+1e-9)-place), 64))
	}
	return typeset(strconv.FormatFloat(v, 'f', int(max(0, -place)), 64))
}

func number(v float64) string { return digits(v, 3) }

func digits(v float64, n int) string { return typeset(strconv.FormatFloat(v, 'g', n, 64)) }

var typeset = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace

func subscript(n int) string {
	return strings.Map(func(digit rune) rune { return '₀' + digit - '0' }, strconv.Itoa(n))
}

// textWidth estimates a label's width, a little generously: an SVG's font is the reader's.
func textWidth(text string, size float64) (width float64) {
	for _, r := range text {
		switch {
		case r == '\u0304':
		case strings.ContainsRune(" .,:;'()|fijltI", r):
			width += 0.3
		case r == 'm' || r == 'w' || (r >= 'A' && r <= 'Z'):
			width += 0.78
		default:
			width += 0.56
		}
	}
	return width * size
}
