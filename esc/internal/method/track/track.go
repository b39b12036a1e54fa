// Package track is the method that never stops. It puts package tracker into the plant's units.
package track

import (
	"reflect"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/track/tracker"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/internal/stable"
)

const (
	// MaxInputs bounds the filters' covariances, which grow with its fourth power.
	MaxInputs = 20
	// The latest samples are kept to be shown, and to start again from if the settings change. The
	// older ones go a batch at a time.
	kept, batch = 256, 128
	// An alarm needs a limited output to be this many deviations beyond its limit.
	alarming = 2
)

// Method is a tracker that has been told some of a controller's readings. It is a function of those
// readings alone, so to bring it up to date changes nothing that a plan could withdraw.
type Method struct {
	plant
	space.Cube
	tracker *tracker.Tracker
	lastID  int
	last    []float64 // where the last good reading was, in the cube
}

// plant is all that a tracker depends on of the settings.
type plant struct {
	inputs  space.Space
	sign    float64
	scatter float64
	limits  []limit
}

type limit struct {
	sign, value, scatter float64
	slope                []float64
}

func plantOf(s *inforce.Settings) plant {
	p := plant{inputs: s.Inputs, sign: s.Sign(), scatter: givenScatter(&s.Output)}
	for _, l := range s.Limits {
		p.limits = append(p.limits, limit{l.Sign(), l.Value, givenScatter(&l.Output), l.Slope})
	}
	return p
}

func givenScatter(o *inforce.Output) float64 {
	if o.Estimated.Scatter {
		return 0
	}
	return o.Scatter
}

// New returns a method that has no readings, and begins at theta.
func New(s *inforce.Settings, theta []float64) *Method {
	m := &Method{plant: plantOf(s), Cube: s.Inputs.Cube()}
	config := tracker.Config{Start: m.Into(theta), Scatter: m.scatter}
	if !space.IsZero(s.Inputs.Resolution) {
		config.Snap = func(x []float64) []float64 { return m.Into(m.OutOf(x)) }
		config.Cell = m.Cells(theta)
	}
	for _, l := range m.limits {
		config.Limits = append(config.Limits, tracker.Limit{Scatter: l.scatter, Slope: m.Slopes(l.slope)})
	}
	m.tracker = tracker.New(config)
	return m
}

// Suits reports whether these settings are the same to a tracker as those that it began with.
func (m *Method) Suits(s *inforce.Settings) bool { return reflect.DeepEqual(m.plant, plantOf(s)) }

// CatchUp takes in those of the samples and the failures that are new to it.
func (m *Method) CatchUp(samples, failures []record.Sample) {
	unseen := func(all []record.Sample) []record.Sample {
		i, _ := slices.BinarySearchFunc(all, m.lastID+1, func(s record.Sample, id int) int { return s.ID - id })
		return all[i:]
	}
	fresh := slices.Concat(unseen(samples), unseen(failures))
	stable.Sort(fresh, func(a, b record.Sample) int { return a.ID - b.ID })
	for _, sample := range fresh {
		m.lastID = sample.ID
		x := m.Into(sample.Theta)
		switch {
		case slices.Min(x) < -1 || slices.Max(x) > 2: // so far beyond the ranges, it says nothing of them
		case sample.Failed:
			m.tracker.Fail(x)
		case len(sample.Constrained) >= len(m.limits): // or else it is from before a limit was set
			excess := make([]float64, len(m.limits))
			for i, l := range m.limits {
				excess[i] = l.sign * (sample.Constrained[i] - l.value)
			}
			m.tracker.Tell(x, m.sign*sample.Y, excess)
			m.last = x
		}
	}
}

// Decide implements [method.Method].
func (m *Method) Decide(e method.Evidence) *method.Plan {
	why := e.Findings
	why.Estimates, why.Tracking, why.Alarm = m.Estimates(e.Settings), m.tracking(), m.alarm()
	if len(e.Samples) >= kept+batch {
		why.Forgotten = slices.Concat(why.Forgotten, record.IDs(e.Samples[:len(e.Samples)-kept]))
	}
	why.Probe = &record.Probe{Purpose: record.Follow, Theta: m.OutOf(m.tracker.Next())}
	if !m.tracker.Ready() {
		why.Probe.Purpose = record.Explore
		if e.LastID == 0 {
			why.Probe.Purpose, why.Probe.Theta = record.First, e.Theta // to the last digit
		}
	}
	return &method.Plan{Kind: record.TrackUpdate, Reasons: why, Points: [][]float64{why.Probe.Theta},
		Then: func(told []record.Sample) ([]float64, record.Decision, error) {
			m.CatchUp(told, nil)
			if why.Tracking = m.tracking(); !m.tracker.Ready() {
				return e.Theta, why, nil
			}
			return m.Best(), why, nil
		}}
}

// Ready reports whether there are readings enough to estimate anything.
func (m *Method) Ready() bool { return m.tracker.Ready() }

// Best returns the setting that is now believed to be best.
func (m *Method) Best() []float64 { return m.OutOf(m.tracker.Best()) }

// Estimates returns those of settings resolved without samples, and the tracker's of the scatter.
func (m *Method) Estimates(s *inforce.Settings) *record.Estimates {
	e := *s.Estimates
	if m.Ready() && s.Estimated.Scatter {
		e.Scatter = min(m.tracker.Status().Scatter, space.MaxMagnitude)
	}
	return &e
}

var verdicts = map[tracker.Event]record.Happening{
	tracker.Spike: record.Spike, tracker.LevelChanged: record.LevelChanged, tracker.Moved: record.Moved, tracker.Reshaped: record.Reshaped,
}

func (m *Method) tracking() *record.Tracking {
	if !m.tracker.Ready() {
		return &record.Tracking{Happening: record.Learning}
	}
	s := m.tracker.Status()
	t := &record.Tracking{Happening: record.Steady, Output: new(interval(m.tracker.Cost(m.Into(m.Best())), m.sign, 0))}
	switch {
	case s.Event != tracker.Nothing:
		t.Happening = verdicts[s.Event]
	case s.Surprised:
		t.Happening = record.Surprised
	case s.Flat:
		t.Happening = record.Searching
	case s.Gliding:
		t.Happening = record.Moving
	case s.LevelDrifting:
		t.Happening = record.Drifting
	}
	return t
}

func (m *Method) alarm() *record.Alarm {
	if !m.Ready() {
		return nil
	}
	for i := range m.limits {
		if e := m.tracker.Excess(i, m.last); e.Mean > alarming*e.Deviation {
			return &record.Alarm{Kind: record.StartUnsafe, Constraint: i,
				Message: "The output is probably beyond its limit where it was last read. The tracker is looking for a way back."}
		}
	}
	return nil
}
