package verify

import (
	"cmp"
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
	plant    plant
	given    settings // some of which may be open
	settings          // in force
	kernel   precise.Kernel
	profile  func(a, b []float64) (value, factor float64) // the kernel in float64
	// kernels keeps the last kernel of the cost and of each constraint, with its memory.
	kernels  map[int]precise.Kernel
	theta    []float64
	time     float64
	held     []sample // in order of ID
	failures []sample
	lastID   int
	due      []int     // indices of the events to come
	readings []reading // of a manual plant, still to come
	report   *Report
}

func newReplay(s *scenario, given settings) *replay {
	r := &replay{
		scenario: s, plant: s.Plant, given: given, settings: given, kernels: map[int]precise.Kernel{},
		theta: given.clip(given.Start), readings: s.Plant.Readings, report: new(Report),
	}
	for _, d := range s.Data {
		r.lastID++
		d.ID, d.Time = r.lastID, 0
		r.keep(d)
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
	if err := inTurn(u, r.applyEvents, r.checkStart); err != nil {
		return err
	}
	stages := []func(*update) error{r.checkReasons, r.checkPoints, r.receiveRest, r.checkCounts, r.checkMove}
	if r.given.Kind == "sinusoidal" {
		stages = []func(*update) error{r.checkWobble, r.checkCounts}
	} else if r.given.tracks() {
		stages = []func(*update) error{r.checkTracking, r.receiveRest, r.checkCounts}
	}
	if err := inTurn(u, stages...); err != nil {
		return err
	}
	r.theta = u.Theta
	r.report.Updates++
	return nil
}

// inTurn stops at the first stage that fails, since each relies on those before it.
func inTurn(u *update, stages ...func(*update) error) error {
	for _, stage := range stages {
		if err := stage(u); err != nil {
			return err
		}
	}
	return nil
}

// checkReasons verifies all that an update decided before it measured.
func (r *replay) checkReasons(u *update) error {
	return inTurn(u, r.adoptEstimates, r.receiveEarly, r.forget, r.checkDecision, r.checkMargin, r.checkSafety, r.checkNotes)
}

func (r *replay) checkLengths(u *update) error {
	points := [][]float64{u.From, u.Theta}
	for _, s := range slices.Concat(u.Extra, u.Samples) {
		points = append(points, s.Theta)
	}
	for _, t := range u.Trials {
		points = append(points, t.Theta)
	}
	for _, c := range u.Candidates {
		points = append(points, c.Theta)
	}
	for _, optional := range [][]float64{u.ModelGradient, u.Direction, u.Probe.Target} {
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
	return nil
}

func (r *replay) checkStart(u *update) error {
	if !slices.Equal(u.From, r.theta) {
		return fmt.Errorf("it starts from %v, but θ stands at %v", u.From, r.theta)
	}
	return nil
}

func (r *replay) apply(e event, u *update) error {
	if e.Set.Plant != nil {
		if err := r.plant.change(e.Set.Plant); err != nil {
			return explainWithin("set.plant", err)
		}
	}
	if e.Set.Controller != nil {
		if err := r.given.change(e.Set.Controller); err != nil {
			return explainWithin("set.controller", err)
		}
		if err := r.given.validate(len(r.theta)); err != nil {
			return err
		}
		r.settings, r.theta = r.given, r.given.clip(r.theta)
	}
	if e.Shove != nil {
		r.theta = r.clip(e.Shove)
	}
	if e.Measure != nil && r.given.Kind != "sinusoidal" {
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

func (r *replay) adoptEstimates(u *update) error {
	s, err := r.given.with(u.Estimates, &r.plant)
	if err != nil {
		return err
	}
	return r.enforce(s, 0)
}

// enforce puts settings in force for an output: 0 is the cost, and then come the constraints.
func (r *replay) enforce(s settings, output int) error {
	if err := s.validateInForce(); err != nil {
		return err
	}
	k, last := s.scaledKernel(), r.kernels[output]
	if k.Kind != last.Kind || k.Alpha != last.Alpha || !slices.Equal(k.Sigma, last.Sigma) {
		r.kernels[output] = k.Remembering()
	}
	r.settings, r.kernel, r.profile = s, r.kernels[output], k.Quick()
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
	// One that failed ends a standard step, whose samples so far are then early too.
	for _, extra := range slices.Clone(u.Extra) {
		for ; extra.Failed && len(u.Samples) > 0 && u.Samples[0].ID < extra.ID; u.Samples = u.Samples[1:] {
			u.Extra = append(u.Extra, u.Samples[0])
		}
	}
	slices.SortFunc(u.Extra, byID)
	for ; len(u.Extra) > 0 && (len(u.Samples) == 0 || u.Extra[0].ID < u.Samples[0].ID); u.Extra = u.Extra[1:] {
		if err := r.receive(u.Extra[0]); err != nil {
			return err
		}
	}
	return nil
}

func byID(a, b sample) int { return cmp.Compare(a.ID, b.ID) }

func (r *replay) receiveRest(u *update) error {
	rest := slices.Concat(u.Extra, u.Samples)
	slices.SortFunc(rest, byID)
	for _, s := range rest {
		if err := r.receive(s); err != nil {
			return err
		}
	}
	return nil
}

func (r *replay) checkCounts(u *update) error {
	if measured := r.lastID - len(r.scenario.Data); u.Measurements != measured || u.Time != r.time {
		return fmt.Errorf("it counts %d measurements by time %v, but the samples make %d by %v", u.Measurements, u.Time, measured, r.time)
	}
	return nil
}

func (r *replay) receive(s sample) error {
	if r.lastID++; s.ID != r.lastID {
		return fmt.Errorf("sample %d is numbered %d", r.lastID, s.ID)
	}
	elapsed, wait := r.Wait, r.Wait
	if r.scenario.Plant.Kind == "manual" {
		if len(r.readings) == 0 || !r.answers(r.readings[0].sample, s) {
			return fmt.Errorf("sample %d is not the plant's next reading", s.ID)
		}
		elapsed, wait = r.readings[0].times(r.time, r.Wait)
		r.readings = r.readings[1:]
	} else if r.VariableWait {
		elapsed, wait = s.Wait, s.Wait
	}
	if r.time += elapsed; s.Wait < 0 || s.Wait != wait || s.Time != r.time {
		return fmt.Errorf("the wait or the time of sample %d does not follow from the settings and the samples before it", s.ID)
	}
	r.keep(s)
	return nil
}

// times returns how far a reading moves the clock, and the length of its hold,
// which after a pause is less.
func (r reading) times(now, usual float64) (elapsed, wait float64) {
	if elapsed = *cmp.Or(r.Wait, &usual); r.Time != nil {
		elapsed = max(*r.Time-now, 0)
	}
	return elapsed, *cmp.Or(r.Wait, &elapsed)
}

func (r *replay) keep(s sample) {
	if s.Failed {
		r.failures = append(r.failures, s)
	} else {
		r.held = append(r.held, s)
	}
}

// answers allows for a point that was typed in with nine digits.
func (r *replay) answers(reading, s sample) bool {
	if reading.Failed != s.Failed || !s.Failed && (reading.Y != s.Y || !slices.Equal(reading.Constrained, s.Constrained)) || len(reading.Theta) != len(s.Theta) {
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
	mayConflict := (r.Forget == "onConflict" || r.Forget == "recheck") && r.Kind != "standard"
	if len(u.Forgotten)-surplus != u.Conflicting || u.Conflicting < 0 || u.Conflicting > 0 && !mayConflict {
		return errors.New("the settings do not call for the samples that it forgets")
	}
	for count, id := range u.Forgotten {
		switch i, held := r.find(id); {
		case held && i == 0:
			r.held = r.held[1:]
		case held && r.Forget == "recheck" && count >= surplus:
			r.held = slices.Delete(r.held, i, i+1)
		default:
			return fmt.Errorf("it forgets sample %d, which is not kept or not the oldest", id)
		}
	}
	return nil
}
