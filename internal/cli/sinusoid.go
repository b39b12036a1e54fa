package cli

import (
	"fmt"
	"io"

	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

// printWobbling says what the sinusoidal controller spent, in place of a count of measurements,
// and how it was tuned at the end.
func printWobbling(w io.Writer, loop *sim.Loop) {
	trace := loop.Trace()
	if len(trace.Updates) == 0 {
		return
	}
	last := trace.Updates[len(trace.Updates)-1]
	course := score.Follow(loop, score.Find(loop.Moment(1)))
	fmt.Fprintf(w, "\nThe sinusoid reads the output all the time, so it has no count of measurements. Plant time: %.6g. Cost incurred: %s.\n",
		last.Time, digits([]float64{course.Points[len(trace.Updates)].Incurred}, 3)[0])
	if last.Wobble == nil {
		return
	}
	t := last.Wobble.Tuning
	fmt.Fprintf(w, "In force at the end: amplitude %.3g, frequency %.3g, phase %.3g, gain %.3g, high-pass %.3g, low-pass %.3g.\n",
		t.Amplitude, t.Frequency, t.Phase, t.Gain, t.HighPass, t.LowPass)
	if last.Wobble.Adaptive {
		fmt.Fprintln(w, "It set that gain itself, from the size of the ripple.")
	}
	if len(loop.Moment(last.Update).Controller.Constraints) > 0 {
		fmt.Fprintln(w, "It takes no notice of limits on outputs; the probing controller keeps them.")
	}
}
