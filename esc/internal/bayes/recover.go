package bayes

import (
	"math"
	"slices"
)

const (
	// borderlineReadings of a start that is within the scatter of a limit may yet show it safe.
	borderlineReadings = 4
	// Beyond a limit a probe may do more harm, so it goes this share as far.
	recoveryShare = 0.4
)

// Recover chooses the next reading of a search that is not Feasible. It lowers the output
// that is furthest beyond its limit, whose index it returns with its expected excess.
func (s *Search) Recover() (probe Probe, output int, excess float64) {
	var from []float64
	least := math.Inf(1)
	for _, x := range s.Model.Centres() {
		if x = s.Settle(x); s.Chance(x) > 0 {
			if worst, share := s.worstLimit(x); worst >= 0 && (from == nil || share < least) {
				from, output, least = x, worst, share
			}
		}
	}
	if from == nil {
		return Probe{Why: Hemmed}, -1, 0
	}
	l := s.limits[output]
	excess, _ = l.excess(from)
	if times := s.timesRead(from); excess <= 0 && times == len(l.Readings) {
		if times < borderlineReadings {
			return Probe{X: from, Why: Repeat}, output, excess
		}
		return Probe{Why: Hemmed}, output, excess
	}
	inner := s.Problem
	inner.Readings, inner.Prior, inner.Outputs, inner.Persist = l.Readings, l.Prior, nil, false
	for _, other := range s.limits {
		if other.keeps(from) {
			inner.Outputs = append(inner.Outputs, other.Output)
		}
	}
	lower := New(inner)
	if !lower.Feasible {
		return Probe{Why: Hemmed}, output, excess
	}
	if probe = lower.Probe(); probe.X != nil {
		x := slices.Clone(lower.Read)
		for i := range x {
			step := probe.X[i] - x[i]
			x[i] += math.Copysign(max(recoveryShare*math.Abs(step), min(s.Spacing[i], math.Abs(step))), step)
		}
		probe.X = lower.toward(lower.Read, x)
	}
	return probe, output, excess
}

// worstLimit returns the limit that x breaks by the greatest share of its output's
// size, or −1 if it keeps them all.
func (s *Search) worstLimit(x []float64) (worst int, share float64) {
	worst, share = -1, math.Inf(-1)
	for i, l := range s.limits {
		if mean, deviation := l.excess(x); !l.keeps(x) && (worst < 0 || (mean+deviation)/l.size > share) {
			worst, share = i, (mean+deviation)/l.size
		}
	}
	return worst, share
}
