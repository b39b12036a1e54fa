package render

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/render/internal/circuit"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// The loop's lanes hold this many periods of the dither, but at least one update and at most mostWaits.
const shownPeriods, mostWaits = 6, 24

const onlyForSinusoid = excuse("Only the sinusoidal controller has this figure")

// sampled makes a figure of samples or certificates give way when the sinusoid is on show.
func sampled(of, instead func(*replay) figure) func(*replay) figure {
	return func(r *replay) figure {
		switch {
		case !r.shown.Wobbles():
			return of(r)
		case instead != nil:
			return instead(r)
		}
		return excuse("The sinusoidal controller keeps no samples and proves nothing")
	}
}

// A loopFigure shows the sinusoidal controller's blocks with their live signals.
type loopFigure struct {
	circuit.Loop
	curve figure // the map of a single input, if that is not on show elsewhere
}

func newLoop(r *replay) figure {
	if !r.shown.Wobbles() {
		return onlyForSinusoid
	}
	input, settings, k := r.axes()[0], &r.shown.Controller, r.view.Update
	f := loopFigure{Loop: circuit.Loop{Plant: r.plant, Input: input, Amplitude: settings.Sinusoid.Amplitude[input]}}
	if len(r.axes()) == 1 && !slices.ContainsFunc(r.view.Slots, func(s Slot) bool { return s.Name == "map" }) {
		f.curve = newMap(r)
	}
	f.Window = plot.Between(settings.Wait, mostWaits*settings.Wait).Clamp(shownPeriods * 2 * math.Pi / settings.Sinusoid.Frequency[input])
	if !r.view.Resting {
		f.Advance = settings.Wait
	}
	if f.Signals = r.latestSignals(k, f.Window+f.Advance); len(f.Signals) == 0 {
		return f
	}
	var ripples, slopes []float64
	for i := range r.trace.Updates {
		u := &r.trace.Updates[i]
		if u.Wobble == nil {
			continue
		}
		ripples = append(ripples, floats.Norm(u.Wobble.Ripple, math.Inf(1)))
		slopes = append(slopes, math.Abs(u.Wobble.Slope[len(u.Wobble.Slope)-1][input]))
		if i < k && u.Time+settings.Wait > f.Signals[0].Time && u.Audit.Slope != nil && !r.view.HideTruth {
			f.TrueSlope = append(f.TrueSlope, [2]float64{u.Time, u.Audit.Slope[input]})
		}
	}
	f.Ripple, f.Slope = large(ripples), large(slopes)
	return f
}

// large returns a size that a run's signal often nears, which a transient does not inflate.
func large(sizes []float64) float64 {
	slices.Sort(sizes)
	return sizes[len(sizes)*3/4]
}

// draw puts the curve above the loop in a tall box, as on a phone, since the signs mean little
// without the peak in sight.
func (f loopFigure) draw(on sheet) (plots []*plot.Plot) {
	if f.curve != nil && on.box.H >= 31*on.Em {
		above := on
		above.box, on.box = plot.Rows(on.box, 0.45*on.box.H)
		above.layout = new(Layout) // it is only to be looked at
		plots = f.curve.draw(above)
	}
	return append(plots, circuit.Draw(f.Loop, on.Theme, on.box))
}

// signals returns those of one update of the sinusoid.
func (r *replay) signals(update int) []sim.Signal {
	type key struct {
		run    *sim.Loop
		update int
	}
	if update < 1 {
		return nil
	}
	return playback.Remember(r.memo, key{r.run, update}, func() []sim.Signal { return r.run.Signals(update) })
}

// latestSignals returns those of some time up to the end of an update, as far as the sinusoid ran then.
func (r *replay) latestSignals(update int, duration float64) (signals []sim.Signal) {
	for k := update; k > max(update-2*mostWaits, 0); k-- {
		earlier := r.signals(k)
		if len(earlier) == 0 {
			break
		}
		signals = slices.Concat(earlier, signals)
		since := signals[len(signals)-1].Time - duration*(1-1e-9)
		if first := slices.IndexFunc(signals, func(s sim.Signal) bool { return s.Time > since }); first > 0 {
			return signals[first-1:]
		}
	}
	return signals
}

// newWobblingOutput stands in for the convergence plot when the truth is hidden.
func newWobblingOutput(r *replay) figure {
	read := r.series(r.run, "mean reading", func(t *plot.Theme) plot.Pen { return t.Stroke(t.Sinusoid, 2) }, func(update int) float64 {
		if update == 0 || r.trace.Updates[update-1].Wobble == nil {
			return math.NaN()
		}
		output := r.trace.Updates[update-1].Wobble.Output
		return floats.Sum(output) / float64(len(output))
	})
	return newSeriesFigure(r, playback.Titled(r.plant.Output), []series{read})
}
