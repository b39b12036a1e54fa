package render

import (
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// beats times an update in three acts, the same in every figure: the controller tries to prove a
// step, then measures if it must, then moves.
type beats struct {
	seconds        float64
	try, hold, act span // phases
	tries, holds   int
}

func choreograph(u *sim.Update) beats {
	if u == nil {
		return beats{seconds: 1}
	}
	b := beats{tries: len(attempts(u)), holds: len(u.Samples)}
	var trying, holding float64
	const moving, pause = 0.4, 0.15
	switch {
	case b.tries > 0:
		trying = min(0.4+0.09*float64(b.tries), 1.8)
	case refusedDirection(u):
		trying = 0.45
	}
	if b.holds > 0 {
		holding = min(0.3+0.12*float64(b.holds), 1.4)
	}
	b.seconds = trying + holding + moving + pause
	b.try = span{0, trying / b.seconds}
	b.hold = span{b.try.hi, (trying + holding) / b.seconds}
	b.act = span{b.hold.hi, 1 - pause/b.seconds}
	return b
}

func (s span) share(i, n int) span {
	return span{s.at(float64(i) / float64(n)), s.at(float64(i+1) / float64(n))}
}

func (s span) cue(motion scene.Motion) scene.Cue {
	return scene.Cue{Motion: motion, Start: s.lo, End: s.hi}
}

// only shows a shape during the span alone.
func (s span) only() scene.Cue {
	return scene.Cue{Motion: scene.Fade, Start: s.lo, End: s.lo, Until: s.hi}
}

// from shows a shape from a phase on.
func from(phase float64) scene.Cue { return span{phase, phase}.cue(scene.Fade) }

func (b beats) trial(i int) span { return b.try.share(i, b.tries) }

func (b beats) holdEnds() []float64 {
	ends := make([]float64, b.holds)
	for i := range ends {
		ends[i] = b.hold.share(i, b.holds).hi
	}
	return ends
}
