package sim

import (
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
)

// lastingConflicts tell a promise that stays broken from one bad reading.
const lastingConflicts = 3

// adviseOnConflicts says which promise keeps a simulated run's readings at odds under the
// settings that it ends with, if one does.
func (l *Loop) adviseOnConflicts() *Advice {
	c, plant := l.setup.handed(), &l.setup.plant
	updates := l.sinceLastSet()
	if l.rig == nil || l.setup.wobbles() || !c.Kind.Certifies() || !slices.ContainsFunc(updates, troubled) {
		return nil
	}
	random := c.Errors == esc.ErrorsRandom
	if random && c.Scatter == esc.Open || !random && c.Delta == esc.Open || updates[0].Estimates != nil && updates[0].Estimates.Fitted {
		return nil // nothing was promised of the errors
	}
	c = c.With(updates[len(updates)-1].Estimates)
	promise, noisier := fmt.Sprintf("the error bound δ̄ = %.3g", c.Delta), plant.Noise > c.Delta || plant.Scatter > 0
	if random {
		promise, noisier = fmt.Sprintf("the scatter of %.3g that was promised", c.Scatter), plant.Noise > c.Delta+c.Scatter || plant.Scatter > c.Scatter
	}
	worst, recent := worstBeyondBound(&c, updates), updates[max(len(updates)-lastingConflicts, 0):]
	lasts := countFunc(updates, troubled) >= lastingConflicts && slices.ContainsFunc(recent, troubled)
	var advice Advice
	switch {
	case worst > 0 && noisier:
		advice.Cause = Noisy
		advice.Message = fmt.Sprintf("The noise exceeds %s: readings are off by up to %.2g, so measuring again cannot make them agree.", promise, worst)
	case lasts && worstBeyondBound(&c, recent) > 0:
		advice.Cause = Unsettled
		advice.Message = fmt.Sprintf("Readings are off by up to %.2g, beyond %s: the plant has not settled that far in a wait of %.3g.", worst, promise, c.Wait)
	case lasts && !c.Auto && worst == 0 && !slices.ContainsFunc(updates, func(u Update) bool { return !u.Audit.CostUnmoved || !u.Audit.ErrorsWithinBound }):
		advice.Cause = Conflicted
		advice.Message = fmt.Sprintf("From update %d the readings ask for more than the norm bound %.3g allows: that, the offset %.3g or the length scale does not suit this output.",
			updates[slices.IndexFunc(updates, troubled)].Update, c.Gamma, c.Offset)
	default:
		return nil
	}
	lower, upper := l.proposeRanges()
	advice.Message += " Set controller.auto to true, with random errors, and the probing controller works out the scatter and the settings from the readings."
	advice.Set.Controller = map[string]any{"auto": true, "kind": string(esc.Probing), "errors": esc.ErrorsRandom, "lower": lower, "upper": upper, "forget": esc.ForgetRecheck}
	if usual := closedDefaults(plant.Kind, len(c.Start)).Wait; advice.Cause == Unsettled && c.Wait < usual {
		advice.Set.Controller["wait"] = usual
	}
	return &advice
}

// sinceLastSet returns the updates that were made under the settings now in force.
func (l *Loop) sinceLastSet() []Update {
	first := len(l.updates)
	for first > 0 && l.history[first-1].setup == l.setup {
		first--
	}
	return l.updates[first:]
}

func troubled(u Update) bool {
	return u.Conflicting > 0 || u.Rejection == esc.Conflict || u.Audit != nil && u.Audit.FalseCertificate
}

// worstBeyondBound returns the largest error of a reading that breaks the promise, or 0.
func worstBeyondBound(c *esc.Settings, updates []Update) (worst float64) {
	for _, u := range updates {
		for _, s := range slices.Concat(u.Extra, u.Samples) {
			if s.Error != nil && math.Abs(*s.Error) > errorBound(c, s.ID, 1)+rounding*math.Abs(s.Y) {
				worst = max(worst, math.Abs(*s.Error))
			}
		}
	}
	return worst
}

func countFunc[T any](all []T, counts func(T) bool) (count int) {
	for _, one := range all {
		if counts(one) {
			count++
		}
	}
	return count
}
