package sim

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/stable"
)

const (
	// Where no error bound was promised, a transient counts from the first of these shares of the
	// output's range, and is gross from the second.
	notableShare, grossShare = 1e-3, 1e-2
	// A wait is sought among the round numbers 1, 2, 5, 10, …, over this many of them. The
	// search holds the plant again at some unsettled readings, and then tries whole runs.
	mostRungs, mostHolds, mostReruns = 18, 8, 6
)

// Advice returns why the settings of a run that has ended do not suit its plant, or nil. To judge the
// wait it may run the scenario again a few times, so End.Advice suggests one only once this has been
// called, as [Run] does.
func (l *Loop) Advice() *Advice {
	if l.end == nil {
		return nil
	}
	if !l.advised {
		end := *l.end // earlier traces share it
		end.Advice = cmp.Or(l.adviseOnWait(), end.Advice)
		l.end, l.advised = &end, true
	}
	return l.end.Advice
}

// An unsettled hold ended while its output was further than allowed from the steady state.
type unsettled struct {
	hold
	steady, off float64
}

// A settling is what the transients did to a run, under the wait that it ended with.
type settling struct {
	// promised says that the bound is the user's own δ̄, on which certificates rest.
	promised bool
	bound    float64
	holds    []unsettled // the worst first

	readings, gross             int
	updates, conflicts, refuted int
	cost, clearly               float64 // at the end, and the difference in it that matters
	misled                      bool    // it ended clearly worse than at a point that it had measured
}

// harmful reports whether the run came to grief, and transients can be to blame.
func (s settling) harmful() bool {
	return len(s.holds) > 0 && (s.refuted > 0 || s.misled || 2*s.conflicts > s.updates)
}

func (s settling) tooShort() bool {
	return len(s.holds) > 0 && (s.promised || 2*s.gross > s.readings) || s.harmful()
}

func (l *Loop) settling() (s settling) {
	s.cost = math.NaN()
	c, noise := &l.setup.controller, l.setup.plant.Noise+settledWithin*l.setup.plant.Scatter
	first := len(l.updates)
	for first > 0 && l.history[first-1].setup.controller.Wait == c.Wait {
		first--
	}
	var all []unsettled
	low, high := math.Inf(1), math.Inf(-1)
	for i := first; i < len(l.history); i++ {
		activity := l.end.Activity
		if i < len(l.updates) {
			u := &l.updates[i]
			activity, s.updates = u.Activity, s.updates+1
			if u.Audit.FalseCertificate && !u.Audit.ErrorsWithinBound && u.Audit.CostUnmoved {
				s.refuted++
			}
			if u.Conflicting > 0 || u.Rejection == esc.Conflict {
				s.conflicts++
			}
		}
		for j, sample := range slices.Concat(activity.Extra, activity.Samples) {
			if holds := l.history[i].holds; sample.Error != nil && j < len(holds) {
				steady := sample.Y - *sample.Error
				all = append(all, unsettled{holds[j], steady, math.Abs(holds[j].output - steady)})
				low, high = min(low, steady), max(high, steady)
			}
		}
	}
	if s.readings = len(all); s.readings == 0 {
		return s
	}
	// No wait brings the integrator closer than this.
	least := 1e-7 * max(math.Abs(low), math.Abs(high))
	gross := max(grossShare*(high-low), noise, least)
	s.promised = c.Kind.Certifies() && c.Errors != esc.ErrorsRandom && c.Delta != esc.Open && c.Delta >= noise && c.Delta > 0
	if s.bound = max(notableShare*(high-low), noise, least); s.promised {
		s.bound = c.Delta
	}
	for _, h := range all {
		broke := h.off > s.bound
		if s.promised { // unless it is the noise that has used up the bound
			broke = math.Abs(h.reading-h.steady) > s.bound && h.off > s.bound/10
		}
		if broke {
			s.holds = append(s.holds, h)
		}
		if h.off > gross {
			s.gross++
		}
	}
	stable.Sort(s.holds, func(a, b unsettled) int { return cmp.Compare(b.off, a.off) })
	// Under limits the better cost may be forbidden, and a moving one says little.
	if n := len(l.updates); n > 0 && l.updates[n-1].Audit.Cost != nil && len(c.Constraints) == 0 && !l.setup.plant.Moves() {
		if s.cost, s.clearly = *l.updates[n-1].Audit.Cost, gross; c.Maximize {
			s.cost, low = -s.cost, -high
		}
		s.misled = s.gross > 0 && len(l.scenario.Events) == 0 && s.cost > low+gross
	}
	return s
}

// adviseOnWait suggests a wait only after a run with it has come out well.
func (l *Loop) adviseOnWait() *Advice {
	c, other := &l.setup.controller, l.end.Advice
	if l.rig == nil || len(l.rig.state) == 0 || l.wobbles > 0 || c.VariableWait || other != nil && other.Cause == Noisy {
		return nil
	}
	now := l.settling()
	if !now.tooShort() && (now.gross == 0 || now.promised) {
		return nil
	}
	var relief *Advice
	for _, wait := range now.waitsToTry(c.Wait) {
		again, err := Start(l.scenario.withWait(wait))
		if err != nil {
			break
		}
		for again.Step() {
		}
		if again.end.Reason == Failed || again.end.Advice != nil && other != nil && other.Cause != Unsettled {
			continue // it is not the wait that this run lacks
		}
		switch then := again.settling(); {
		case then.cost > now.cost+now.clearly:
		case !now.tooShort(): // a few gross readings matter only if they cost the result
			if then.cost < now.cost-now.clearly && !then.tooShort() {
				return now.advice(c.Wait, wait, then)
			}
		case !then.tooShort() && (then.promised || then.refuted == 0):
			return now.advice(c.Wait, wait, then)
		case relief == nil && now.harmful() && !then.harmful() && then.refuted == 0:
			relief = now.advice(c.Wait, wait, then)
		}
	}
	return relief
}

// waitsToTry begins with the wait that the slowest hold needed, and the next. Then it goes up
// from the quickest's. The longer is not always the better: it may also carry the plant further from where
// the next reading needs it.
func (s settling) waitsToTry(tried float64) (waits []float64) {
	var needs []float64
	for i := range min(len(s.holds), mostHolds) {
		spread := i * (len(s.holds) - 1) / max(min(len(s.holds), mostHolds)-1, 1)
		if wait, found := s.holds[spread].settlesIn(tried, s.bound); found {
			needs = append(needs, wait)
		}
	}
	if len(needs) == 0 {
		return nil
	}
	slowest := slices.Max(needs)
	waits = []float64{slowest, nextRung(slowest)}
	for wait := slices.Min(needs); len(waits) < mostReruns; wait = nextRung(wait) {
		if !slices.Contains(waits, wait) {
			waits = append(waits, wait)
		}
	}
	return waits
}

// settlesIn returns the shortest round wait in which the hold would have settled. One that
// never does has come to rest in another steady state, which no wait mends.
func (h unsettled) settlesIn(tried, bound float64) (wait float64, found bool) {
	wait = tried
	for range mostRungs {
		wait = nextRung(wait)
		if outcome, err := h.plant.Hold(h.state, h.theta, wait, nil); err != nil || math.Abs(outcome.Y-h.steady) <= bound {
			return wait, err == nil
		}
	}
	return 0, false
}

// nextRung returns the first of 1, 2, 5, 10, … (and 0.5, 0.2, …) above a wait.
func nextRung(wait float64) float64 {
	for power := int(math.Floor(math.Log10(max(wait, 1e-300)))); ; power++ {
		for _, digit := range []int{1, 2, 5} {
			if rung, _ := strconv.ParseFloat(fmt.Sprint(digit, "e", power), 64); rung > wait {
				return rung
			}
		}
	}
}

func (s settling) advice(tried, wait float64, then settling) *Advice {
	message := fmt.Sprintf("The wait of %.6g is too short: the plant had not settled at %d of %d readings, with errors of up to %.2g",
		tried, len(s.holds), s.readings, s.worst())
	if s.promised {
		message += fmt.Sprintf(", beyond δ̄ = %.3g", s.bound)
	}
	switch {
	case len(then.holds) == 0 && then.promised:
		message += fmt.Sprintf(". With a wait of %.6g all stay within it.", wait)
	case len(then.holds) == 0:
		message += fmt.Sprintf(". With a wait of %.6g all have settled.", wait)
	case s.refuted > 0:
		message += fmt.Sprintf(", and certified steps made things worse. With a wait of %.6g none does.", wait)
	default:
		message += fmt.Sprintf(". With a wait of %.6g that no longer spoils the run.", wait)
	}
	message += fmt.Sprintf(" Set controller.wait to %.6g.", wait)
	return &Advice{Cause: Unsettled, Message: message, Set: Changes{Controller: map[string]any{"wait": wait}}}
}

func (s settling) worst() (worst float64) {
	for _, h := range s.holds {
		worst = max(worst, math.Abs(h.reading-h.steady))
	}
	return worst
}

// withWait returns the scenario with one wait from start to end.
func (s Scenario) withWait(wait float64) Scenario {
	s.Controller.Wait, s.Events = wait, slices.Clone(s.Events)
	for i, event := range s.Events {
		if event.Set != nil {
			s.Events[i].Set = &Changes{event.Set.Plant, maps.Clone(event.Set.Controller)}
			delete(s.Events[i].Set.Controller, "wait")
		}
	}
	return s
}
