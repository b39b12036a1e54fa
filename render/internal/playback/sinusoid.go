package playback

import (
	"image/color"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// Wobbles reports whether the sinusoidal controller is the one in force.
func (m Moment) Wobbles() bool { return m.Controller.Kind == esc.Sinusoidal }

// wobbleTiming plays an update of the sinusoid at an even pace and without a pause, slowly enough
// for the eye to follow a few periods.
func wobbleTiming(w *sim.Wobble, wait float64) Timing {
	cycles := slices.Max(w.Tuning.Frequency) * wait / (2 * math.Pi)
	return Timing{Seconds: plot.Between(0.4, 1.8).Clamp(0.45 * cycles), Moving: plot.Between(0, 1)}
}

// SignColor tells a slope estimate above 0 from one below.
func SignColor(t *plot.Theme, slope float64) color.NRGBA {
	if slope < 0 {
		return t.Model
	}
	return t.Sinusoid
}
