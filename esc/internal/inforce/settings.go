// Package inforce holds the settings that the methods work with. Every one has a
// value, whether it was given or estimated: package resolve has seen to that.
package inforce

import (
	"cmp"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/record"
)

// MaxSamples is the most samples that a model is fitted to.
const MaxSamples = 100_000

// Values of Settings.Forget; package esc explains them.
const (
	ForgetOnConflict = "onConflict"
	ForgetRecheck    = "recheck"
	ForgetNever      = "never"
)

// Settings are those in force for one decision. They are shared, so copy them to
// change one. Lengths and gains are in scaled units.
type Settings struct {
	Output // that is optimised
	Limits []Limit

	Start      []float64
	Reach      float64
	Standard   Standard
	LineSearch LineSearch
	Forget     string
	Keep       int
	// MinReadings are taken before a search may stop for want of gain.
	MinReadings int
	// ReachGiven says that Reach was given, and does not merely span the ranges.
	ReachGiven bool

	// Estimates are these settings as a record shows them, or nil if all are promises.
	Estimates *record.Estimates
}

// Standard holds the settings of a standard step.
type Standard struct {
	Dither, Gain float64
	// FitGain has the gain chosen anew once the step's readings are in.
	FitGain      bool
	Simultaneous bool
	Custom       Step // if not nil, replaces the rest
}

// A Step is what package esc describes as a StandardStep.
type Step interface {
	Dither(inputs, update int) [][]float64
	Move(offsets [][]float64, costs []float64) []float64
}

// LineSearch holds the settings of Algorithm 1's backtracking.
type LineSearch struct{ MuMax, MuMin, Rho, C float64 }

// A Limit keeps a further output on one side of Value. That output's cost is lower
// the safer it is, so Maximize says that Value is a floor.
type Limit struct {
	Output
	Value float64
	// Slope, if given, is the most that the output changes over one unit of each input.
	Slope []float64
}

// Excess returns how far an output is beyond the limit. It is negative within it.
func (l *Limit) Excess(output float64) float64 {
	if l.Maximize {
		return l.Value - output
	}
	return output - l.Value
}

// Ceiling is the limit as a cost, rounded down so that a cost below it is truly
// within the limit.
func (l *Limit) Ceiling() float64 { return math.Nextafter(l.Cost(l.Value), math.Inf(-1)) }

// OfLimit returns the settings that have a limit's output as their cost, and no limits.
func (s Settings) OfLimit(index int) *Settings {
	s.Output, s.Limits = s.Limits[index].Output, nil
	return &s
}

// Surplus counts the oldest samples that are too many to keep.
func (s *Settings) Surplus(samples []record.Sample) int {
	return max(len(samples)-cmp.Or(s.Keep, MaxSamples), 0)
}

// OnPlateau reports whether readings at three points or more are all alike.
func (s *Settings) OnPlateau(samples []record.Sample) bool {
	if !record.Alike(samples, s.UsualError()) || len(s.Limits) > 0 {
		return false
	}
	return len(slices.CompactFunc(record.Points(samples), slices.Equal)) > 2
}
