package verify

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

// mostHeld is the number of samples that a controller holds if keep is 0.
const mostHeld = 100_000

// replay is the state of the controller, as far as the trace has been checked.
type replay struct {
	scenario *scenario
	settings
	kernel   precise.Kernel
	theta    []float64
	time     float64
	held     []sample // in order of ID
	lastID   int
	due      []int    // indices of the events to come
	readings []sample // of a manual plant, still to come
	report   Report
}

func newReplay(s *scenario) *replay {
	r := &replay{scenario: s, settings: *s.Controller, theta: slices.Clone(s.Controller.Start), readings: s.Plant.Readings}
	r.kernel = r.scaledKernel().Remembering()
	for _, d := range s.Data {
		r.lastID++
		r.held = append(r.held, sample{ID: r.lastID, Theta: d.Theta, Y: d.Y})
	}
	for i := range s.Events {
		r.due = append(r.due, i)
	}
	slices.SortStableFunc(r.due, func(a, b int) int { return cmp.Compare(s.Events[a].AfterUpdate, s.Events[b].AfterUpdate) })
	return r
}

// check verifies the next update and moves past it.
func (r *replay) check(u *update) error {
	if u.Update != r.report.Updates+1 {
		return fmt.Errorf("it is numbered %d", u.Update)
	}
	if err := r.checkLengths(u); err != nil {
		return err
	}
	// Each stage relies on those before it.
	for _, stage := range []func(*update) error{r.applyEvents, r.receiveEarly, r.forget, r.checkDecision, r.receiveRest, r.checkMove} {
		if err := stage(u); err != nil {
			return err
		}
	}
	r.theta = u.Theta
	r.report.Updates++
	return nil
}

func (r *replay) checkLengths(u *update) error {
	points := [][]float64{u.From, u.Theta}
	for _, s := range slices.Concat(u.Extra, u.Samples) {
		points = append(points, s.Theta)
	}
	for _, t := range u.Trials {
		points = append(points, t.Theta)
	}
	for _, optional := range [][]float64{u.ModelGradient, u.Direction} {
		if optional != nil {
			points = append(points, optional)
		}
	}
	if slices.ContainsFunc(points, func(p []float64) bool { return len(p) != len(r.theta) }) {
		return fmt.Errorf("a point or direction is missing or does not have %d numbers", len(r.theta))
	}
	return nil
}

// applyEvents also takes from u.Extra the samples that the events measured.
func (r *replay) applyEvents(u *update) error {
	recorded := u.Events
	for ; len(r.due) > 0 && r.scenario.Events[r.due[0]].AfterUpdate < u.Update; r.due, recorded = r.due[1:], recorded[1:] {
		if len(recorded) == 0 || recorded[0].Index != r.due[0] {
			return fmt.Errorf("events[%d] is due, but is not recorded", r.due[0])
		}
		if err := r.apply(r.scenario.Events[r.due[0]], u); err != nil {
			return fmt.Errorf("events[%d]: %w", r.due[0], err)
		}
	}
	if len(recorded) > 0 {
		return fmt.Errorf("events[%d] is recorded, but is not due", recorded[0].Index)
	}
	if !slices.Equal(u.From, r.theta) {
		return fmt.Errorf("it starts from %v, but θ stands at %v", u.From, r.theta)
	}
	return nil
}

func (r *replay) apply(e event, u *update) error {
	if e.Set.Controller != nil {
		if err := json.Unmarshal(e.Set.Controller, &r.settings); err != nil {
			return explain(err, e.Set.Controller)
		}
		if err := r.validate(len(r.theta)); err != nil {
			return err
		}
		r.theta, r.kernel = r.clip(r.theta), r.scaledKernel().Remembering()
	}
	if e.Shove != nil {
		r.theta = r.clip(e.Shove)
	}
	if e.Measure != nil {
		if len(u.Extra) == 0 || !slices.Equal(u.Extra[0].Theta, r.clip(e.Measure)) {
			return fmt.Errorf("there is no extra sample at %v", r.clip(e.Measure))
		}
		if err := r.receive(u.Extra[0]); err != nil {
			return err
		}
		u.Extra = u.Extra[1:]
	}
	if i, held := r.find(e.Delete); held {
		r.held = slices.Delete(r.held, i, i+1)
	}
	if i, held := r.find(e.Corrupt.Sample); held {
		r.held[i].Y += e.Corrupt.By
	}
	return nil
}

func (r *replay) find(id int) (index int, held bool) {
	return slices.BinarySearchFunc(r.held, id, func(s sample, id int) int { return cmp.Compare(s.ID, id) })
}

// receiveEarly takes the readings of a manual plant that came before the decision.
func (r *replay) receiveEarly(u *update) error {
	if len(u.Extra) > 0 && r.scenario.Plant.Kind != "manual" {
		return fmt.Errorf("no event measured the extra sample %d", u.Extra[0].ID)
	}
	for ; len(u.Extra) > 0 && (len(u.Samples) == 0 || u.Extra[0].ID < u.Samples[0].ID); u.Extra = u.Extra[1:] {
		if err := r.receive(u.Extra[0]); err != nil {
			return err
		}
	}
	return nil
}

func (r *replay) receiveRest(u *update) error {
	rest := slices.Concat(u.Extra, u.Samples)
	slices.SortFunc(rest, func(a, b sample) int { return cmp.Compare(a.ID, b.ID) })
	for _, s := range rest {
		if err := r.receive(s); err != nil {
			return err
		}
	}
	if measured := r.lastID - len(r.scenario.Data); u.Measurements != measured || u.Time != r.time {
		return fmt.Errorf("it counts %d measurements by time %v, but the samples make %d by %v", u.Measurements, u.Time, measured, r.time)
	}
	return nil
}

func (r *replay) receive(s sample) error {
	r.lastID++
	r.time += s.Wait
	switch {
	case s.ID != r.lastID:
		return fmt.Errorf("sample %d is numbered %d", r.lastID, s.ID)
	case s.Wait < 0 || !r.VariableWait && s.Wait != r.Wait || s.Time != r.time:
		return fmt.Errorf("the wait or the time of sample %d does not follow from the settings and the samples before it", s.ID)
	}
	if r.scenario.Plant.Kind == "manual" {
		if len(r.readings) == 0 || !r.answers(r.readings[0], s) {
			return fmt.Errorf("sample %d is not the plant's next reading", s.ID)
		}
		r.readings = r.readings[1:]
	}
	r.held = append(r.held, s)
	return nil
}

// answers allows for a point that was typed in with nine digits.
func (r *replay) answers(reading, s sample) bool {
	if reading.Y != s.Y || len(reading.Theta) != len(s.Theta) {
		return false
	}
	for i, x := range s.Theta {
		if math.Abs(reading.Theta[i]-x) > 1e-8*(r.scale(i)+math.Abs(x)) {
			return false
		}
	}
	return true
}

// forget needs no proof of the conflict, since fewer samples make no bound false.
func (r *replay) forget(u *update) error {
	surplus := max(len(r.held)-cmp.Or(r.Keep, mostHeld), 0)
	mayConflict := r.Forget == "onConflict" && r.Kind != "standard"
	if len(u.Forgotten)-surplus != u.Conflicting || u.Conflicting < 0 || u.Conflicting > 0 && !mayConflict {
		return errors.New("the settings do not call for the samples that it forgets")
	}
	for _, id := range u.Forgotten {
		if len(r.held) == 0 || r.held[0].ID != id {
			return fmt.Errorf("it forgets sample %d, which is not the oldest held", id)
		}
		r.held = r.held[1:]
	}
	return nil
}
