package playback

import (
	"cmp"
	"image/color"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// A Decision is an update with what it found, what it tried and how it is played.
type Decision struct {
	Moment
	Timing
	Record *sim.Update // nil at the start of a run
	Tried  []Attempt
}

func NewDecision(found Moment, u *sim.Update) Decision {
	d := Decision{Moment: found, Record: u, Timing: Timing{Seconds: 1}}
	if u != nil && u.Wobble != nil {
		d.Timing = wobbleTiming(u.Wobble, found.Controller.Wait)
	} else if u != nil {
		d.Tried = attempts(u)
		d.Timing = newTiming(len(d.Tried), len(u.Samples), d.RefusedDirection() || d.Veto() != nil)
	}
	return d
}

func (d Decision) Certified() bool { return d.Record != nil && d.Record.Kind == esc.KernelUpdate }

// Veto returns the point that the update wanted and could not prove safe, or nil.
func (d Decision) Veto() *esc.Veto {
	if d.Record == nil || d.Record.Veto == nil || d.Record.Veto.Constraint >= len(d.Controller.Constraints) {
		return nil
	}
	return d.Record.Veto
}

// RefusedDirection reports whether the update had a direction but could not prove that it descends.
func (d Decision) RefusedDirection() bool {
	u := d.Record
	return u != nil && u.Rejection != "" && u.Direction != nil && u.DescentBound != nil && len(u.Trials) == 0
}

// Kept returns the samples that the update decided on.
func (d Decision) Kept() []esc.Sample {
	if d.Record == nil || len(d.Record.Forgotten) == 0 {
		return d.Samples
	}
	forgotten := map[int]bool{}
	for _, id := range d.Record.Forgotten {
		forgotten[id] = true
	}
	return slices.DeleteFunc(slices.Clone(d.Samples), func(sample esc.Sample) bool { return forgotten[sample.ID] })
}

// An Attempt is a step that the controller tried to prove.
type Attempt struct {
	To    []float64
	Mu    float64 // 0 for a probing controller's
	Bound float64
	Taken bool
	// Fitted says that it was judged on a fitted model, so that Bound is none: for a move taken, it is the change expected.
	Fitted bool
}

func (a Attempt) Proved() bool { return a.Taken || a.Bound < 0 }

// attempts lists an update's trials or candidates in the order in which they are shown, the one taken last.
func attempts(u *sim.Update) (tried []Attempt) {
	for _, t := range u.Trials {
		tried = append(tried, Attempt{To: t.Theta, Mu: t.Mu, Bound: t.ArmijoBound})
	}
	for _, c := range u.Candidates {
		if u.Alarm == nil { // under an alarm their bounds concern a limit, not the cost
			tried = append(tried, Attempt{To: c.Theta, Bound: c.Bound})
		}
	}
	if u.Probable != nil {
		tried = append(tried, Attempt{To: u.Theta, Bound: -u.Probable.Gain, Fitted: true})
	}
	if len(u.Candidates) > 0 {
		stable.Sort(tried, func(a, b Attempt) int { return cmp.Compare(b.Bound, a.Bound) })
	}
	i := slices.IndexFunc(tried, func(a Attempt) bool { return slices.Equal(a.To, u.Theta) && a.Mu == u.Mu })
	if u.Kind == esc.KernelUpdate && i >= 0 {
		step := tried[i]
		step.Taken = true
		tried = append(slices.Delete(tried, i, i+1), step)
	}
	return tried
}

// DetailedSteps is how many of the latest steps are drawn one by one. Older ones make a plain line.
const DetailedSteps = 150

// StepPen draws the step that an update took.
func StepPen(t *plot.Theme, u *sim.Update) plot.Pen {
	switch u.Kind {
	case esc.KernelUpdate:
		return t.AcceptedStep()
	case esc.RetreatUpdate:
		return t.RetreatStep()
	}
	return t.MeasuredStep()
}

// ColorOf returns a controller's colour.
func ColorOf(t *plot.Theme, kind esc.Kind) color.NRGBA {
	switch kind {
	case esc.Standard:
		return t.Rival
	case esc.Probing:
		return t.Probing
	case esc.Sinusoidal:
		return t.Sinusoid
	}
	return t.Accepted
}
