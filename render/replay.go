package render

import (
	"math"
	"slices"
	"sort"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/sim"
)

// A replay is a run stopped at the update on show. Figures take their inputs from it.
type replay struct {
	view   View
	run    *sim.Loop
	trace  sim.Trace
	rivals []*sim.Loop
	plant  sim.PlantInfo
	memo   *playback.Memo
	timed  bool // a sinusoid takes part, so the race is in plant time
	// shown is the update on show. present is what it found, or at rest what the next will find.
	shown   playback.Decision
	present playback.Moment
}

func newReplay(run *sim.Loop, rivals []*sim.Loop, view View, m *playback.Memo) *replay {
	r := &replay{run: run, trace: run.Trace(), rivals: rivals, memo: m}
	r.plant = sim.Describe(r.trace.Scenario)
	view.Update = min(max(view.Update, 0), len(r.trace.Updates))
	view.Resting = view.Resting || view.Update == 0
	if game := view.Game; game != nil {
		view.HideTruth, view.Layer, view.Preview, view.Follow = !game.Revealed, "", false, false
		if !game.Revealed {
			r.rivals = nil
		}
	}
	if run.Moment(view.Update).Controller.Kind == esc.Sinusoidal {
		view.Layer = "" // it has no model
	}
	r.view, r.timed = view, score.Wobbles(run) || slices.ContainsFunc(r.rivals, score.Wobbles)
	var update *sim.Update
	if view.Update > 0 {
		update = &r.trace.Updates[view.Update-1]
	}
	r.shown = playback.NewDecision(r.moment(view.Update), update)
	if r.present = r.shown.Moment; view.Resting {
		r.present = r.moment(view.Update + 1)
	}
	return r
}

func (r *replay) moment(update int) playback.Moment {
	m := r.run.Moment(update)
	if r.view.HideTruth {
		m.Cost, m.Constrained, m.Optimum, m.Best = nil, nil, nil, nil
	}
	type key struct {
		run             *sim.Loop
		update, samples int
		made            bool // which may revise the estimates
	}
	return playback.Moment{Moment: m, Units: playback.Units{Settings: &m.Controller}, Estimates: r.estimates(m), Belief: func() *esc.Belief {
		return playback.Remember(r.memo, key{r.run, m.Update, len(m.Samples), m.Update <= len(r.trace.Updates)}, m.Belief)
	}}
}

// estimates returns those of a moment's update, or after the last one the latest that there are.
func (r *replay) estimates(m sim.Moment) *esc.Estimates {
	switch updates, end := r.trace.Updates, r.trace.End; {
	case !m.Controller.Auto:
	case m.Update <= len(updates):
		return updates[m.Update-1].Estimates
	case end != nil && end.Decision != nil:
		return end.Decision.Estimates
	case end != nil && end.Established != nil:
		return end.Established.Estimates
	case len(updates) > 0:
		return updates[len(updates)-1].Estimates
	}
	return nil
}

// atEnd reports whether the view rests after the last update of a run that is over.
func (r *replay) atEnd() bool {
	return r.trace.End != nil && r.view.Resting && r.view.Update == len(r.trace.Updates)
}

// explained returns the decision worth explaining. An experiment that waits for a reading has
// already decided to measure, which is more to the point than its last measured step.
func (r *replay) explained() playback.Decision {
	if !r.atEnd() || r.trace.End.Decision == nil || r.shown.Certified() {
		return r.shown
	}
	end := r.trace.End
	return playback.NewDecision(r.present, &sim.Update{From: r.present.Theta, Theta: r.present.Theta, Activity: end.Activity, Decision: *end.Decision})
}

// deciding returns the moment from which moves are judged on the map. It is that of the update on
// show, so that its step lies in its provable region, unless something has happened since.
func (r *replay) deciding() playback.Moment {
	k := r.view.Update
	perturbed := slices.ContainsFunc(r.trace.Scenario.Events, func(e sim.Event) bool { return e.AfterUpdate == k })
	if perturbed || (r.atEnd() && r.trace.End.Reason == sim.Waiting && !r.shown.Certified()) {
		return r.present
	}
	return r.shown.Moment
}

// pointed returns the move to the input that is pointed at, if there is one and a model to judge it.
func (r *replay) pointed() (d playback.Decision, ok bool) {
	m, to := r.deciding(), r.view.Point
	inRange := func(v float64) bool { return math.Abs(v) < esc.MaxMagnitude }
	if len(to) != len(m.Theta) || slices.ContainsFunc(to, func(v float64) bool { return !inRange(v) }) || m.Certifier() == nil {
		return d, false
	}
	to = m.Controller.Clip(to)
	bound := m.Certifier().Decrease(m.Theta, to)
	if !bound.Solved || slices.Equal(to, m.Theta) {
		return d, false
	}
	d = playback.Decision{Moment: m, Record: &sim.Update{From: m.Theta, Theta: m.Theta}, Tried: []playback.Attempt{{To: to, Bound: bound.Value, Fitted: m.Fitted()}}}
	d.Tries = 1
	for _, l := range slices.Backward(m.Limits(r.plant)) {
		if !l.ProvedAt(to) {
			d.Record.Veto = &esc.Veto{Constraint: l.Index, Theta: to}
		}
	}
	return d, true
}

// progressOf returns how many of a run's updates are on show: all of a rival's once the run itself is over.
func (r *replay) progressOf(updates []sim.Update) int {
	if r.atEnd() || r.view.Game != nil {
		return len(updates)
	}
	if k := r.view.Update; r.timed && k > 0 && len(updates) > 0 && &updates[0] != &r.trace.Updates[0] {
		return sort.Search(len(updates), func(i int) bool { return updates[i].Time > r.trace.Updates[k-1].Time*(1+1e-9) })
	}
	return min(r.view.Update, len(updates))
}

// readings returns the samples read up to the end of an update, extra ones included.
func (r *replay) readings(update int) (samples []sim.Sample) {
	for i := range r.trace.Updates[:update] {
		samples = append(append(samples, r.trace.Updates[i].Extra...), r.trace.Updates[i].Samples...)
	}
	return samples
}

// axes returns the one or two inputs on the map.
func (r *replay) axes() []int {
	axes, n := r.view.Axes, len(r.present.Theta)
	if n == 1 {
		return []int{0}
	}
	if axes[0] == axes[1] || min(axes[0], axes[1]) < 0 || max(axes[0], axes[1]) >= n {
		return []int{0, 1}
	}
	return axes[:]
}

// coordinate returns where a point lies along an input's axis: in decades, if that is logarithmic.
func (r *replay) coordinate(input int) func(theta []float64) float64 {
	log := r.shown.Decades()
	return func(theta []float64) float64 { return log.In(input, theta[input]) }
}

// distanceTitle adds to an axis's title the unit of the controller's distances, where that has a name.
func (r *replay) distanceTitle(title string) string {
	if given := &r.trace.Scenario.Controller; given.Auto && len(given.Scale) == 0 {
		return title + ", in ranges"
	}
	return title
}

func orNaN(v *float64) float64 {
	if v == nil {
		return math.NaN()
	}
	return *v
}
