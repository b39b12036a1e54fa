package inforce

import (
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/kernel"
)

// An Interval says that the steady-state output at Theta is now within Delta of Y.
type Interval struct {
	ID int // of the sample that a certificate names for it
	kernel.Sample
}

// intervals is the one place where readings get their error bounds: every model,
// surrogate and certificate takes them from here. They are oldest first.
func (o *Output) intervals(samples []record.Sample, now, slack float64) []Interval {
	intervals := make([]Interval, len(samples))
	for i, sample := range samples {
		intervals[i] = Interval{sample.ID, kernel.Sample{Theta: sample.Theta, Y: sample.Y, Delta: o.Delta + slack + o.DriftRate*(now-sample.Time)}}
	}
	return intervals
}

// Intervals returns what the samples alone say of the output at this time.
func (o *Output) Intervals(samples []record.Sample, now float64) []Interval {
	return o.intervals(samples, now, 0)
}

// Costs returns the intervals as a model sees them: as costs, and with the slack.
func (o *Output) Costs(samples []record.Sample, now float64) (costs []kernel.Sample, ids []int) {
	intervals := o.intervals(samples, now, o.Slack)
	costs, ids = make([]kernel.Sample, len(intervals)), make([]int, len(intervals))
	for i, interval := range intervals {
		costs[i], ids[i] = kernel.Sample{Theta: interval.Theta, Y: o.Cost(interval.Y), Delta: interval.Delta}, interval.ID
	}
	return costs, ids
}

// Scaled returns the intervals with their points as offsets from origin.
func (o *Output) Scaled(samples []record.Sample, origin []float64, now float64) []kernel.Sample {
	intervals := o.Intervals(samples, now)
	scaled := make([]kernel.Sample, len(intervals))
	for i, interval := range intervals {
		scaled[i] = kernel.Sample{Theta: o.Inputs.Offset(origin, interval.Theta), Y: interval.Y, Delta: interval.Delta}
	}
	return scaled
}

// Readings is like Scaled, but has every sample as it was read, with no error bound.
func (o *Output) Readings(samples []record.Sample, origin []float64) []kernel.Sample {
	readings := make([]kernel.Sample, len(samples))
	for i, sample := range samples {
		readings[i] = kernel.Sample{Theta: o.Inputs.Offset(origin, sample.Theta), Y: sample.Y}
	}
	return readings
}
