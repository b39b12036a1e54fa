package inforce

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/kernel"
)

// This file and pools.go are the one place where readings get their error bounds: every
// model, surrogate and certificate takes them from here.

// A Name is what a certificate calls an interval: a sample's ID, and which of the pools
// that this sample leads, if any.
type Name struct{ ID, Pool int }

// An Interval says that the steady-state output at Theta is now within Delta of Y.
type Interval struct {
	Name
	kernel.Sample
}

// Intervals returns what the samples say of the output at this time: one for each sample,
// oldest first, and then any pools.
func (o *Output) Intervals(samples []record.Sample, now float64) []Interval {
	intervals := make([]Interval, len(samples))
	for i := range samples {
		intervals[i] = Interval{Name{ID: samples[i].ID}, kernel.Sample{Theta: samples[i].Theta, Y: samples[i].Y, Delta: o.halfWidth(&samples[i], now, 0)}}
	}
	return append(intervals, o.pools(samples, now)...)
}

func (o *Output) halfWidth(sample *record.Sample, now, slack float64) float64 {
	return o.ErrorOf(sample.ID) + slack + o.DriftRate*(now-sample.Time)
}

// ErrorOf bounds the error of one fresh reading.
func (o *Output) ErrorOf(id int) float64 {
	if o.Scatter == 0 {
		return o.Delta
	}
	return o.Delta + o.chance(id, 1)
}

// UsualError is the bound of a uniform error that is about as large as a reading's. It
// serves choices, and proves nothing.
func (o *Output) UsualError() float64 { return o.Delta + math.Sqrt(3)*o.Scatter }

// Costs returns the intervals as a model sees them: as costs, and with the slack.
func (o *Output) Costs(samples []record.Sample, now float64) (costs []kernel.Sample, names []Name) {
	costs, names = make([]kernel.Sample, len(samples)), make([]Name, len(samples))
	for i := range samples {
		sample := &samples[i]
		costs[i], names[i].ID = kernel.Sample{Theta: sample.Theta, Y: o.Cost(sample.Y), Delta: o.halfWidth(sample, now, o.Slack)}, sample.ID
	}
	for _, pool := range o.pools(samples, now) {
		costs, names = append(costs, kernel.Sample{Theta: pool.Theta, Y: o.Cost(pool.Y), Delta: pool.Delta + o.Slack}), append(names, pool.Name)
	}
	return costs, names
}

// Usual returns the same output with bounded errors of the usual size, for a surrogate.
func (o *Output) Usual() *Output {
	usual := *o
	usual.Delta, usual.Scatter = o.UsualError(), 0
	return &usual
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
