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

// Intervals returns what the samples alone say of the output at this time. They are oldest first.
func (o *Output) Intervals(samples []record.Sample, now float64) []Interval {
	intervals := make([]Interval, len(samples))
	for i, sample := range samples {
		intervals[i] = Interval{sample.ID, kernel.Sample{Theta: sample.Theta, Y: sample.Y, Delta: o.halfWidth(sample.Time, now, 0)}}
	}
	return intervals
}

// halfWidth is the one place where readings get their error bounds: every model,
// surrogate and certificate takes them from here.
func (o *Output) halfWidth(read, now, slack float64) float64 {
	return o.Delta + slack + o.DriftRate*(now-read)
}

// Costs returns the intervals as a model sees them: as costs, and with the slack.
func (o *Output) Costs(samples []record.Sample, now float64) (costs []kernel.Sample, ids []int) {
	costs, ids = make([]kernel.Sample, len(samples)), make([]int, len(samples))
	for i := range samples {
		sample := &samples[i]
		costs[i], ids[i] = kernel.Sample{Theta: sample.Theta, Y: o.Cost(sample.Y), Delta: o.halfWidth(sample.Time, now, o.Slack)}, sample.ID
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
