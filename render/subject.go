package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// A subject is one moment of a run, as every figure needs it.
type subject struct {
	*theme
	view   View
	run    *sim.Loop
	trace  sim.Trace
	rivals []sim.Trace
	plant  sim.PlantInfo
	update *sim.Update // nil at the start
	beats  beats
	// during is what the update on show found. world is the same, or at rest what the next will find.
	during, world sim.Moment
	beliefs       map[int]*esc.Belief

	contour   *contourCache
	marks     *[]mark
	mapLayout *MapLayout
}

func newSubject(run *sim.Loop, rivals []*sim.Loop, view View, contour *contourCache) *subject {
	s := &subject{theme: themes[view.Theme], view: view, run: run, trace: run.Trace(), contour: contour, marks: new([]mark), beliefs: map[int]*esc.Belief{}}
	s.plant = sim.Describe(s.trace.Scenario)
	for _, rival := range rivals {
		s.rivals = append(s.rivals, rival.Trace())
	}
	k := min(max(view.Update, 0), len(s.trace.Updates))
	s.view.Update, s.view.Resting = k, view.Resting || k == 0
	if k > 0 {
		s.update = &s.trace.Updates[k-1]
	}
	s.beats = choreograph(s.update)
	s.during = run.Moment(k)
	s.world = s.during
	if s.view.Resting {
		s.world = run.Moment(k + 1)
	}
	return s
}

// reasoned returns the subject whose reasoning is worth showing. An experiment that waits for a
// reading has already decided to measure, which is more to the point than its last measured step.
func (s *subject) reasoned() *subject {
	end := s.trace.End
	if end == nil || end.Decision == nil || !s.view.Resting || s.view.Update < len(s.trace.Updates) || (s.update != nil && s.update.Kind == esc.KernelUpdate) {
		return s
	}
	pending := *s
	pending.update = &sim.Update{From: s.world.Theta, Theta: s.world.Theta, Activity: end.Activity, Decision: *end.Decision}
	pending.during, pending.beats = s.world, choreograph(pending.update)
	return &pending
}

// belief returns the model of a moment, or nil.
func (s *subject) belief(m sim.Moment) *esc.Belief {
	if _, known := s.beliefs[m.Update]; !known {
		s.beliefs[m.Update] = m.Belief()
	}
	return s.beliefs[m.Update]
}

// reasoning is belief for a controller that uses one.
func (s *subject) reasoning(m sim.Moment) *esc.Belief {
	if m.Controller.Kind == esc.Standard {
		return nil
	}
	return s.belief(m)
}

// truth returns the true output of a moment, or nil if it is hidden or unknown.
func (s *subject) truth(m sim.Moment) func([]float64) float64 {
	if s.view.HideTruth {
		return nil
	}
	return m.Cost
}

// progressOf returns how many of a rival's updates are on show: all of them once the run itself is over.
func (s *subject) progressOf(updates []sim.Update) int {
	if s.trace.End != nil && s.view.Resting && s.view.Update == len(s.trace.Updates) {
		return len(updates)
	}
	return min(s.view.Update, len(updates))
}

// held returns the samples that the update on show decided on.
func (s *subject) held() []esc.Sample {
	if s.update == nil || len(s.update.Forgotten) == 0 {
		return s.during.Samples
	}
	forgotten := map[int]bool{}
	for _, id := range s.update.Forgotten {
		forgotten[id] = true
	}
	return slices.DeleteFunc(slices.Clone(s.during.Samples), func(sample esc.Sample) bool { return forgotten[sample.ID] })
}

// measuredBy returns the samples read up to the end of an update, extra ones included.
func (s *subject) measuredBy(update int) (samples []sim.Sample) {
	for i := range s.trace.Updates[:update] {
		samples = append(append(samples, s.trace.Updates[i].Extra...), s.trace.Updates[i].Samples...)
	}
	return samples
}

// scale returns the controller's unit for an input.
func (s *subject) scale(input int) float64 {
	if scale := s.during.Controller.Scale; scale != nil {
		return scale[input]
	}
	return 1
}

// lengthScale returns the kernel's width along an input, in the controller's unit.
func (s *subject) lengthScale(input int) float64 {
	sigma := s.during.Controller.Kernel.Sigma
	return sigma[min(input, len(sigma)-1)]
}

// distance is measured in the controller's units.
func (s *subject) distance(a, b []float64) (d float64) {
	for i := range a {
		d = math.Hypot(d, (a[i]-b[i])/s.scale(i))
	}
	return d
}

func (s *subject) colorOf(kind esc.Kind) color.NRGBA {
	switch kind {
	case esc.Standard:
		return s.rival
	case esc.Probing:
		return s.probing
	}
	return s.accepted
}

func titled(q sim.Quantity) string {
	if q.Unit == "" {
		return q.Name
	}
	return q.Name + " (" + q.Unit + ")"
}

// An attempt is a step that the controller tried to prove.
type attempt struct {
	to       []float64
	mu       float64 // 0 for a probing controller's
	bound    float64
	accepted bool
}

// attempts lists an update's trials or candidates in the order in which they are shown, an accepted one last.
func attempts(u *sim.Update) (tried []attempt) {
	if u == nil {
		return nil
	}
	for _, t := range u.Trials {
		tried = append(tried, attempt{to: t.Theta, mu: t.Mu, bound: t.ArmijoBound})
	}
	for _, c := range u.Candidates {
		tried = append(tried, attempt{to: c.Theta, bound: c.Bound})
	}
	if len(u.Candidates) > 0 {
		slices.SortStableFunc(tried, func(a, b attempt) int { return cmp.Compare(b.bound, a.bound) })
	}
	if u.Kind == esc.KernelUpdate {
		i := slices.IndexFunc(tried, func(a attempt) bool { return slices.Equal(a.to, u.Theta) && a.mu == u.Mu })
		if i >= 0 {
			taken := tried[i]
			taken.accepted = true
			tried = append(slices.Delete(tried, i, i+1), taken)
		}
	}
	return tried
}

// refusedDirection reports whether an update had a direction but could not prove that it descends.
func refusedDirection(u *sim.Update) bool {
	return u != nil && u.Rejection != "" && u.Direction != nil && u.DescentBound != nil && len(u.Trials) == 0
}
