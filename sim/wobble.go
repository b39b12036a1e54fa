package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim/internal/sinusoid"
)

// A Wobble records one update of the sinusoidal controller.
type Wobble struct {
	// Tuning has every setting in force, with a gain for each input.
	Tuning esc.Sinusoid `json:"tuning"`
	// Adaptive says that the loop set that gain itself, and bounded the speed of θ̂.
	Adaptive bool `json:"adaptive,omitempty"`
	// Angle is each dither's ωt when the update began.
	Angle []float64 `json:"angle"`
	// Path is θ̂, and Slope the estimate ξ, after each eighth of the update.
	Path  [][]float64 `json:"path"`
	Slope [][]float64 `json:"slope"`
	// Output is y as it was read, and Ripple y − η. They are read Every so often up to the
	// end of the update, for the whole of it or the last four periods of the fastest dither.
	Every  float64   `json:"every"`
	Output []float64 `json:"output"`
	Ripple []float64 `json:"ripple"`
}

const pathPoints, signalPoints = 8, 32

func newWobble(u *sinusoid.Update) *Wobble {
	w := &Wobble{Tuning: u.Sinusoid, Adaptive: u.TopSpeed != nil, Angle: u.From.Angle}
	if w.Angle == nil {
		w.Angle = make([]float64, len(u.From.Centre))
	}
	w.Every = u.Settings.Wait * float64(signalStride(u.Intervals())) / float64(u.Intervals())
	return w
}

// signalStride is how many of the loop's intervals lie between two points of a record.
func signalStride(intervals int) int { return min(intervals/signalPoints, 2) }

func (w *Wobble) note(interval, intervals int, p *sinusoid.Point) {
	if interval > 0 && interval%(intervals/pathPoints) == 0 {
		w.Path, w.Slope = append(w.Path, slices.Clone(p.Centre)), append(w.Slope, slices.Clone(p.Slope))
	}
	if left, stride := intervals-interval, signalStride(intervals); left%stride == 0 && left/stride < signalPoints {
		w.Output, w.Ripple = append(w.Output, p.Output), append(w.Ripple, p.Ripple)
	}
}

// shorten drops the digits that no drawing could show.
func (w *Wobble) shorten(u *sinusoid.Update) {
	const shown = 1e-4
	swing := floats.Norm(w.Ripple, math.Inf(1))
	for i := range w.Output {
		w.Output[i], w.Ripple[i] = roundedTo(w.Output[i], shown*swing), roundedTo(w.Ripple[i], shown*swing)
	}
	for k := range w.Path {
		for i, a := range u.Amplitude {
			w.Slope[k][i] = roundedTo(w.Slope[k][i], shown*math.Abs(w.Slope[k][i]))
			if short := roundedTo(w.Path[k][i], shown*a); u.Within(i, short) == short {
				w.Path[k][i] = short
			}
		}
	}
}

// roundedTo rounds to the decimal place of a precision.
func roundedTo(x, precision float64) float64 {
	if !(precision > 1e-22 && precision < 1) {
		return x
	}
	scale := math.Pow10(-int(math.Floor(math.Log10(precision)))) // exact, so the quotient has no stray digits
	return math.Round(x*scale) / scale
}
