package sinusoid

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
)

// How the loop tunes itself. Its frequencies rest on the wait being the time that
// the plant takes to settle.
const (
	amplitudeShare = 0.04 // of each input's range
	// The fastest dither turns through fastestAngle in one wait, and the demodulator
	// allows for a delay of assumedDelay waits. The slope estimate then keeps its sign
	// from no delay at all to one of half a wait.
	fastestAngle, assumedDelay = 4.0, 1.0 / 6
	// All frequencies lie within an octave, so none is the double or the sum of others.
	slowestShare = 0.55
	// The high-pass corner is a share of the slowest dither. The low-pass corner is a
	// share of the slowest tone in the product: a beat of two dithers, or half a dither.
	highPassShare, lowPassShare = 0.4, 0.5
	// θ̂ moves by at most topSpeed amplitudes in the low-pass filter's time constant.
	topSpeed = 1.0
	// An input's boldness is judged once in so many of those time constants. It falls
	// when θ̂ has turned back, and rises when it has kept on.
	epoch                   = 3.0
	timid, bolder           = 0.5, 1.3
	leastBold, greatestBold = 0.02, 2.0
	// A ripple that has grown so many times, while θ̂ keeps on, says that the optimum has left.
	// What was learnt near it then no longer holds.
	startled = 4.0
)

// A Tuning has every setting of the loop, and a gain for each input.
type Tuning struct {
	esc.Sinusoid
	// TopSpeed bounds how fast each θ̂ moves. It is nil unless the gain adapts.
	TopSpeed []float64
}

// Tune fills in what the settings leave out: from fallback, and else from the ranges
// and the wait. Those say nothing of the output's size, so a gain that neither has stays nil.
func Tune(s *esc.Settings, fallback esc.Sinusoid) Tuning {
	given, inputs := s.Sinusoid, len(s.Start)
	t := Tuning{Sinusoid: esc.Sinusoid{
		Amplitude: either(given.Amplitude, fallback.Amplitude), Frequency: either(given.Frequency, fallback.Frequency),
		Phase: either(given.Phase, fallback.Phase), Gain: either(given.Gain, fallback.Gain),
		HighPass: cmp.Or(given.HighPass, fallback.HighPass), LowPass: cmp.Or(given.LowPass, fallback.LowPass),
	}}
	if t.Amplitude == nil {
		t.Amplitude = amplitudes(s)
	}
	ownFrequency := t.Frequency == nil
	if ownFrequency {
		t.Frequency = frequencies(inputs, fastestAngle/s.Wait)
	}
	t.HighPass = cmp.Or(t.HighPass, highPassShare*floats.Min(t.Frequency))
	t.LowPass = cmp.Or(t.LowPass, lowPassShare*slowestTone(t.Frequency))
	if t.Phase == nil {
		t.Phase = make([]float64, inputs)
		for i, ω := range t.Frequency {
			if ownFrequency {
				t.Phase[i] = ω*s.Wait*assumedDelay - math.Atan2(t.HighPass, ω) // which the high-pass filter leads by
			}
		}
	}
	if len(t.Gain) == 1 {
		t.Gain = slices.Repeat(t.Gain, inputs)
	}
	return t
}

func either(given, fallback []float64) []float64 {
	if len(given) > 0 {
		return given
	}
	return fallback
}

// amplitudes are a share of each range, and at least a step of the grid. An input without
// a range is taken to span two length scales.
func amplitudes(s *esc.Settings) []float64 {
	a := make([]float64, len(s.Start))
	for i := range a {
		width := math.Inf(1)
		if len(s.Lower) > 0 && len(s.Upper) > 0 {
			width = s.Upper[i] - s.Lower[i]
		}
		if width > 2*esc.MaxMagnitude {
			width = 2 * s.LengthScales()[i]
		}
		if a[i] = amplitudeShare * width; width > 0 && len(s.Resolution) > 0 {
			a[i] = max(a[i], s.Resolution[i])
		}
	}
	return a
}

func frequencies(inputs int, fastest float64) []float64 {
	spread := min(1-slowestShare, 0.3*float64(inputs-1))
	ω := make([]float64, inputs)
	for i := range ω {
		ω[i] = fastest * (1 - spread*float64(inputs-1-i)/float64(max(inputs-1, 1)))
	}
	return ω
}

func slowestTone(frequency []float64) float64 {
	sorted := slices.Sorted(slices.Values(frequency))
	tone := sorted[0] / 2
	for i, ω := range sorted[1:] {
		if beat := ω - sorted[i]; beat > 0 {
			tone = min(tone, beat)
		}
	}
	return tone
}

// A Governor sets a gain that was left out, before each update. It divides by the size
// of the ripple, so that the output's unit does not matter, and multiplies by a boldness
// that falls when an input swings to and fro. The zero value is ready, and lets the first
// update only listen. Its slices are never modified.
type Governor struct {
	ripple           float64
	boldness         []float64
	calm             []float64 // the least ripple since each input last started afresh
	since            float64   // the time in this epoch
	moved, lastMoved []float64 // by θ̂, in this epoch and the one before
}

// Govern returns the tuning with its gain.
func (g Governor) Govern(t Tuning) Tuning {
	if t.Gain != nil {
		return t
	}
	t.Gain, t.TopSpeed = make([]float64, len(t.Amplitude)), make([]float64, len(t.Amplitude))
	for i, a := range t.Amplitude {
		t.TopSpeed[i] = topSpeed * a * t.LowPass
		if g.ripple > 0 {
			// A slope ξ alone would make a ripple of aξ/√2.
			t.Gain[i] = min(g.boldness[i]*t.TopSpeed[i]*a/(math.Sqrt2*g.ripple), esc.MaxMagnitude)
		}
	}
	return t
}

// After returns the governor that has seen an update end in a state.
func (g Governor) After(u *Update, to State) Governor {
	inputs, wait := len(to.Centre), u.Settings.Wait
	if g.boldness == nil {
		g.boldness, g.moved, g.lastMoved = slices.Repeat([]float64{1}, inputs), make([]float64, inputs), make([]float64, inputs)
		g.calm = slices.Repeat([]float64{math.Inf(1)}, inputs)
	}
	// The ripple is believed at once when it grows, and fades no faster than ξ forgets it.
	g.ripple = max(to.Ripple, g.ripple*math.Exp(-u.LowPass*wait/2))
	if g.ripple < 1e-12*math.Abs(to.Level) {
		g.ripple = 0 // rounding is no slope
	}
	g.moved = floats.AddTo(make([]float64, inputs), g.moved, floats.SubTo(make([]float64, inputs), to.Centre, u.From.Centre))
	if g.since += wait; g.since*u.LowPass < epoch {
		return g
	}
	g.boldness, g.calm = slices.Clone(g.boldness), slices.Clone(g.calm)
	for i, moved := range g.moved {
		g.calm[i] = min(g.calm[i], g.ripple)
		if turn := moved * g.lastMoved[i]; turn < 0 {
			g.boldness[i] = max(g.boldness[i]*timid, leastBold)
		} else if turn > 0 {
			g.boldness[i] = min(g.boldness[i]*bolder, greatestBold)
			if to.Ripple > startled*g.calm[i] {
				g.boldness[i], g.calm[i] = max(g.boldness[i], 1), g.ripple
			}
		}
	}
	g.since, g.moved, g.lastMoved = 0, make([]float64, inputs), g.moved
	return g
}
