package sim

import (
	"slices"

	"github.com/kbesc/kbesc/esc"
)

func (l *Loop) answerFromRig(theta []float64) (*esc.Update, error) {
	reading, wait, err := l.measure(theta)
	if err != nil {
		return nil, err
	}
	return l.tell(theta, reading, wait)
}

func (l *Loop) measureExtra(theta []float64) error {
	reading, wait, err := l.measure(theta)
	if err != nil {
		return err
	}
	return l.add(theta, reading, wait)
}

const settledWithin = 3 // deviations

// measure simulates a hold. Under auto, one that blows up is a failed reading.
func (l *Loop) measure(theta []float64) (reading esc.Reading, wait float64, err error) {
	c := &l.setup.controller
	inForce := c
	if c.VariableWait && c.Auto {
		inForce = new(l.controller.InForce())
	}
	delta := inForce.Delta
	if c.Errors == esc.ErrorsRandom { // no output looks more settled than it scatters
		delta += settledWithin * inForce.Scatter
	}
	reading, h, err := l.rig.measure(theta, delta)
	if err != nil && !c.Auto {
		return reading, 0, l.setup.plant.blewUp(theta, err)
	}
	h.start = l.controller.Time()
	current := &l.history[len(l.history)-1]
	current.holds = append(current.holds, h)
	return reading, h.duration, nil
}

func (l *Loop) add(theta []float64, reading esc.Reading, wait float64) error {
	if err := l.controller.AddReading(theta, reading, wait); err != nil {
		return err
	}
	l.activity.Extra = append(l.activity.Extra, l.newSample(theta, reading, wait))
	return nil
}

func (l *Loop) tell(theta []float64, reading esc.Reading, wait float64) (*esc.Update, error) {
	before := l.controller.Measurements()
	update, err := l.controller.TellAt(theta, reading, wait)
	// A valid reading is taken even if the step then fails.
	if l.controller.Measurements() > before {
		l.activity.Samples = append(l.activity.Samples, l.newSample(theta, reading, wait))
		l.overshot = err != nil
	}
	return update, err
}

// newSample records the sample that the controller has just been given.
func (l *Loop) newSample(theta []float64, r esc.Reading, wait float64) Sample {
	sample := Sample{ID: len(l.scenario.Data) + l.controller.Measurements(), Theta: theta, Failed: r.Failed, Time: l.controller.Time(), Wait: wait}
	if !r.Failed {
		sample.Y, sample.Constrained = r.Y, r.Constrained
		l.readings = append(l.readings, esc.Sample{ID: sample.ID, Theta: theta, Y: r.Y, Constrained: r.Constrained, Time: sample.Time})
	}
	if l.auditor != nil {
		if steady := l.auditor.noteMeasurement(sample); !r.Failed {
			sample.Error = finite(r.Y - steady)
		}
	}
	return sample
}

// Readings returns every reading so far that did not fail, oldest first: earlier
// data and what the controller has forgotten too, but not what an event deleted.
// It is to be read only.
func (l *Loop) Readings() []esc.Sample { return slices.Clip(l.readings) }

// amendReadings follows an event that deleted or corrupted a sample.
func (l *Loop) amendReadings(id int) {
	i := slices.IndexFunc(l.readings, func(s esc.Sample) bool { return s.ID == id })
	l.readings = slices.Clone(l.readings)
	if sample, kept := l.controller.Sample(id); kept {
		l.readings[i] = sample
	} else {
		l.readings = slices.Delete(l.readings, i, i+1)
	}
}
