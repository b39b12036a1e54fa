package sim

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
)

// A Cause is why the settings of a run do not suit its plant.
type Cause string

// The causes that a run can recognise.
const (
	Diverged   Cause = "diverged"  // the standard steps overshoot
	Conflicted Cause = "conflict"  // no function within the norm bound fits the readings
	Noisy      Cause = "noise"     // the noise exceeds what was promised of the errors
	Unsettled  Cause = "unsettled" // so does what is left of the transient after a wait
	Drifting   Cause = "drift"     // the readings change with time
)

// Advice says why a run came to nothing, or why its result will not last. Set is the remedy, which
// an event can apply.
type Advice struct {
	Cause   Cause   `json:"cause"`
	Message string  `json:"message"`
	Set     Changes `json:"set"`
}

func (l *Loop) advise(end *End) *Advice {
	c, later := l.setup.controller, l.adviseOnConflicts()
	if later != nil && later.Cause != Conflicted { // the errors are known, and explain any other sign
		return later
	}
	if drift := l.controller.Drift(); drift != nil && !l.knownToStayPut() {
		return adviseTracking(drift)
	}
	var advice Advice
	switch {
	case c.Auto || l.setup.wobbles():
		return nil
	case l.setup.plant.Moves() && c.DriftRate == 0 && slices.ContainsFunc(l.sinceLastSet(), troubled):
		return l.adviseOnMotion()
	case l.diverged(end):
		advice.Cause = Diverged
		advice.Message = fmt.Sprintf("The steps overshoot: a gain of %.3g is too high for an output as steep as this.", c.Gain)
	case l.conflictsFromTheFirst(l.history[0].setup.controller) && l.conflictsFromTheFirst(c):
		advice.Cause = Conflicted
		advice.Message = fmt.Sprintf("No function fits even the first readings, so nothing can be proved: the norm bound %.3g, "+
			"the offset %.3g, the error bound %.3g or the length scale does not suit this output.", c.Gamma, c.Offset, c.Delta)
	default:
		return later
	}
	lower, upper := l.proposeRanges()
	advice.Message += " Set controller.auto to true, and the settings are worked out from the readings"
	if slices.Equal(lower, c.Lower) && slices.Equal(upper, c.Upper) {
		advice.Message += "."
	} else {
		advice.Message += fmt.Sprintf(" and the range of each input, such as controller.lower %v and controller.upper %v.", lower, upper)
	}
	advice.Set.Controller = map[string]any{"auto": true, "lower": lower, "upper": upper, "forget": esc.ForgetRecheck}
	if l.rig == nil && c.Delta != esc.Defaults().Delta {
		advice.Set.Controller["delta"] = c.Delta // what a person says of their readings stands
	}
	return &advice
}

// knownToStayPut reports whether the simulation knows that the steady state never moved. What
// looks like a drift is then a slow transient.
func (l *Loop) knownToStayPut() bool {
	return l.auditor != nil && !slices.ContainsFunc(l.auditor.truths, func(t truth) bool { return math.IsNaN(t.steady) }) &&
		!slices.ContainsFunc(l.history, func(s snapshot) bool { return s.setup.plant.Moves() || s.setup.built != l.setup.built })
}

func adviseTracking(drift *esc.Drift) *Advice {
	return &Advice{
		Cause:   Drifting,
		Message: drift.Message + " Set controller.track to true, with random errors, and the probing controller follows the plant as it moves.",
		Set:     Changes{Controller: map[string]any{"kind": string(esc.Probing), "errors": esc.ErrorsRandom, "track": true}},
	}
}

// adviseOnMotion is for a simulated plant that moves under a controller that takes it to stay put.
func (l *Loop) adviseOnMotion() *Advice {
	lower, upper := l.proposeRanges()
	return &Advice{
		Cause:   Drifting,
		Message: "The plant keeps moving, so old readings no longer describe it. Set controller.track and controller.auto to true, with random errors, and the probing controller follows it.",
		Set:     Changes{Controller: map[string]any{"kind": string(esc.Probing), "errors": esc.ErrorsRandom, "track": true, "auto": true, "lower": lower, "upper": upper}},
	}
}

// diverged reports whether standard steps led to a failure, or leapt further than
// the length scale and left the readings worse than at first.
func (l *Loop) diverged(end *End) bool {
	c := l.setup.controller
	lengths, log, leapt := c.LengthScales(), decades.Inputs(c.Logarithmic), false
	var steps []*Update
	for i := range l.updates {
		if u := &l.updates[i]; u.Kind == esc.StandardUpdate && !slices.ContainsFunc(u.Samples, func(s Sample) bool { return s.Failed }) {
			step := floats.SubTo(make([]float64, len(lengths)), log.Inward(u.Theta), log.Inward(u.From))
			floats.Div(step, lengths)
			steps, leapt = append(steps, u), leapt || floats.Norm(step, 2) > 1
		}
	}
	if l.overshot || leapt && end.Reason == Failed {
		return true
	}
	if !leapt {
		return false
	}
	rise := steps[len(steps)-1].Samples[0].Y - steps[0].Samples[0].Y
	if c.Maximize {
		rise = -rise
	}
	return rise > 2*c.Delta
}

// conflictsFromTheFirst tries the settings on the data and on one reading more than
// a standard step takes, as far as no event came between them.
func (l *Loop) conflictsFromTheFirst(c esc.Settings) bool {
	first := l.readings
	if i := slices.IndexFunc(l.updates, func(u Update) bool { return len(u.Events) > 0 && u.Update > 1 }); i >= 0 {
		first = l.history[i-1].readings
	}
	first = first[:min(len(first), len(l.scenario.Data)+2*len(c.Start)+1)]
	if c.Keep > 0 {
		first = first[max(len(first)-c.Keep, 0):]
	}
	return len(first) > 0 && c.Kind.Certifies() && !c.Auto && conflict(&c, costSamples(&c, first, first[len(first)-1].Time))
}

// proposeRanges keeps the limits that there are. For the others it takes the
// plant's view or round numbers about the start, widened to cover the start.
func (l *Loop) proposeRanges() (lower, upper []float64) {
	c, view := l.setup.controller, Describe(l.scenario).View
	for i, x := range c.Clip(c.Start) {
		low, high := roundRange(x, l.rig != nil)
		if view != nil {
			low, high = min(view[i][0], x), max(view[i][1], x)
		}
		if len(c.Lower) > 0 && math.Abs(c.Lower[i]) <= esc.MaxMagnitude {
			low = c.Lower[i]
		}
		if len(c.Upper) > 0 && math.Abs(c.Upper[i]) <= esc.MaxMagnitude {
			high = c.Upper[i]
		}
		lower, upper = append(lower, max(low, -esc.MaxMagnitude)), append(upper, min(high, esc.MaxMagnitude))
	}
	return lower, upper
}

// roundRange is ±10 for a simulated input near the origin, where test functions
// have their optima. Otherwise it is about a quarter to each side of x.
func roundRange(x float64, simulated bool) (low, high float64) {
	if x == 0 || simulated && math.Abs(x) < 10 {
		return -10, 10
	}
	spread := math.Abs(x) / 4
	digit := int(math.Floor(math.Log10(spread)))
	round := func(to func(float64) float64, x float64) float64 {
		if digit < 0 { // dividing by a whole power of ten leaves no stray digits
			return to(x*math.Pow10(-digit)) / math.Pow10(-digit)
		}
		return to(x/math.Pow10(digit)) * math.Pow10(digit)
	}
	return round(math.Floor, x-spread), round(math.Ceil, x+spread)
}
