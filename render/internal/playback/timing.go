package playback

import "github.com/kbesc/kbesc/render/internal/plot"

// A Timing plays an update in three parts, the same in every figure: the controller tries to prove
// a step, then measures if it must, then moves.
type Timing struct {
	Seconds                   float64
	Trying, Measuring, Moving plot.Span // phases
	Tries, Holds              int
}

func newTiming(tries, holds int, refused bool) Timing {
	var trying, measuring float64 // seconds
	const moving, pause = 0.4, 0.15
	switch {
	case tries > 0:
		trying = min(0.4+0.09*float64(tries), 1.8)
	case refused:
		trying = 0.45
	}
	if holds > 0 {
		measuring = min(0.3+0.12*float64(holds), 1.4)
	}
	t := Timing{Seconds: trying + measuring + moving + pause, Tries: tries, Holds: holds}
	t.Trying = plot.Between(0, trying/t.Seconds)
	t.Measuring = plot.Between(t.Trying.Hi, (trying+measuring)/t.Seconds)
	t.Moving = plot.Between(t.Measuring.Hi, 1-pause/t.Seconds)
	return t
}

// Trial and hold return the phases of one of them.
func (t Timing) Trial(i int) plot.Span { return t.Trying.Share(i, t.Tries) }
func (t Timing) Hold(i int) plot.Span  { return t.Measuring.Share(i, t.Holds) }

func (t Timing) HoldEnds() []float64 {
	ends := make([]float64, t.Holds)
	for i := range ends {
		ends[i] = t.Hold(i).Hi
	}
	return ends
}

// OwnHold returns the phases of the i-th of the last n holds of a run, if it is one of this update's.
func (t Timing) OwnHold(i, n int) (phases plot.Span, own bool) {
	if i -= n - t.Holds; i < 0 {
		return phases, false
	}
	return t.Hold(i), true
}

// Driving returns the phases in which the plant is driven.
func (t Timing) Driving() plot.Span { return plot.Between(t.Measuring.Lo, t.Moving.Hi) }
