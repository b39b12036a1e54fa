package esc

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/drift"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// Drift says that the readings change with time, though the controller takes the plant to be still.
type Drift = record.Drift

const (
	// Between moves a probing controller looks for drift after every so many readings.
	driftEvery = 8
	// A drift matters if it comes to this share of the way from the first reading to the latest. A
	// plant that is still settling in its last digits is not worth a warning.
	leastDrift = 0.02
	// The output may be off its trend by this share of the trend's whole change.
	bend = 0.1
	// An old reading still counts if it is worse than the best of the latest by so many times the drift since.
	dwarfsDrift = 3
)

// A driftWatch has the latest readings since the caller last changed anything. They include those
// that the controller has forgotten as stale, which are the very evidence.
type driftWatch struct {
	first  float64
	recent []Sample
	found  *Drift
	judged bool
}

// inOrder reports whether to take a row of earlier data as read after the one before. A short log is kept row
// by row. A long one without times is often sorted by its output, which no test can tell from a drift.
func inOrder(data []Sample, i int) bool {
	return len(data) <= drift.Memory || i > 0 && data[i].Time > data[i-1].Time
}

// watchForDrift is for a sample that is later than the last.
func (c *Controller) watchForDrift(s Sample) {
	if !c.settings.Auto || s.Failed {
		return
	}
	w := &c.watch
	if len(w.recent) == 0 {
		w.first = s.Y
	}
	w.recent, w.judged = append(w.recent[max(len(w.recent)+1-drift.Memory, 0):], s), false
}

// Drift returns what the latest readings show of a change with time, or nil. It looks only under
// Settings.Auto, and not if drift has been allowed for, by Settings.DriftRate or Settings.Track.
func (c *Controller) Drift() *Drift {
	w, s := &c.watch, &c.settings
	if !s.Auto || s.DriftRate > 0 || s.Tracks() || len(w.recent) == 0 {
		return nil
	}
	if w.judged {
		return w.found
	}
	cube := c.given.Values.Inputs.Cube()
	points, y := make([][]float64, len(w.recent)), make([]float64, len(w.recent))
	for i, sample := range w.recent {
		points[i], y[i] = cube.Into(sample.Theta), sample.Y
	}
	median := slices.Sorted(slices.Values(y))[len(y)/2]
	w.found, w.judged = nil, true
	// Nor is one that stays within an error bound that was given.
	if trend := drift.Find(points, y, max(leastDrift*math.Abs(w.first-median), 2*s.Delta)); trend != nil {
		way := "risen"
		if trend.Rate < 0 {
			way = "fallen"
		}
		w.found = &Drift{Rate: trend.Rate, Readings: trend.Readings, Message: fmt.Sprintf(
			"The plant is drifting: over the last %d readings the output has %s by about %.2g a reading, apart from what the inputs did. "+
				"Older readings are out of date, so nothing that rests on them is proved.", trend.Readings, way, math.Abs(trend.Rate))}
	}
	return w.found
}

// upToDate returns the readings that show a drift, each as it would be read now. Before them
// come those of the kept samples that are too bad for the drift to matter, which show the shape.
func (c *Controller) upToDate(d *Drift, kept []Sample) (samples []Sample) {
	window := c.watch.recent[len(c.watch.recent)-d.Readings:]
	last, sign := window[len(window)-1], c.given.Values.Sign()
	best := slices.MinFunc(window, func(a, b Sample) int { return cmp.Compare(sign*a.Y, sign*b.Y) })
	for _, s := range kept {
		change := d.Rate * float64(last.ID-s.ID)
		if s.ID < window[0].ID && sign*(s.Y-best.Y) > dwarfsDrift*math.Abs(change) {
			s.Y += change
			samples = append(samples, s)
		}
	}
	for i, s := range window {
		s.Y += d.Rate * float64(len(window)-1-i)
		samples = append(samples, s)
	}
	return samples
}

// allowingFor widens a result's intervals, since a drift is seldom quite a straight line.
func allowingFor(d *Drift, r *Result) *Result {
	if r.Drift = d; d != nil {
		doubt := bend * math.Abs(d.Rate) * float64(d.Readings)
		r.Output.Low, r.Output.High = r.Output.Low-doubt, r.Output.High+doubt
		r.Gain.Low, r.Gain.High = r.Gain.Low-doubt, r.Gain.High+doubt
	}
	return r
}

// heedDrift takes back what a plan claims of a still plant, if the readings show another.
func (c *Controller) heedDrift(plan *method.Plan) {
	if plan.Stop == nil && plan.To == nil && (c.settings.Kind != Probing || c.progress.LastID%driftEvery != 0) {
		return
	}
	found := c.Drift()
	if plan.Reasons.Drift = found; found != nil && plan.Stop != nil {
		stop := plan.Stop
		plan.Stop = &Conclusion{
			Theta: stop.Theta, Reach: stop.Reach, Estimates: stop.Estimates, Veto: stop.Veto, Alarm: stop.Alarm, Drift: found,
			Message: fmt.Sprintf("Stopped at θ = %.5g, which may no longer be best. %s", c.exit().Outward(stop.Theta), found.Message),
		}
		if stop.Alarm != nil { // its message says why it stopped
			plan.Stop.Message = stop.Alarm.Message + " " + found.Message
		}
	}
}
