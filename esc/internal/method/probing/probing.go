// Package probing holds what the probing algorithms share: the first reading, the
// way back to safety, and the last checks and the conclusion before a stop.
package probing

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/retreat"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
)

// watchRadius, in length scales, is where a shift of the cost shows: near an
// optimum it hardly does at θ, but it does on the slopes around it.
const watchRadius = 0.25

// Method is a whole probing controller, made of an algorithm that moves if it can,
// measures one point if it can learn something, and otherwise says why it stops.
type Method struct{ method.Prober }

// Decide implements [method.Method].
func (m Method) Decide(e method.Evidence) *method.Plan {
	if e.Findings.Rejection == record.NoData {
		return e.Probe(e.Findings, record.Probe{Purpose: record.First, Theta: e.Theta})
	}
	if plan := retreat.ToSafety(e, m.Prober); plan != nil {
		return plan
	}
	plan := m.Prober.Decide(e)
	if plan.Stop == nil {
		return plan
	}
	why := plan.Reasons
	// A fresh conflict counts only if samples remain, or a reading beyond Γ
	// would be repeated for ever.
	if e.Unwatched > 0 || e.Settings.DriftRate > 0 || why.Conflicting > 0 && e.Model != nil {
		if theta := watchPoint(e); theta != nil {
			return e.Probe(why, record.Probe{Purpose: record.Watch, Theta: theta})
		}
	}
	if restsOnOneReading(e) {
		return e.Probe(why, record.Probe{Purpose: record.Confirm, Theta: e.Theta})
	}
	conclude(plan.Stop, e, why.Rejection)
	return plan
}

// restsOnOneReading reports whether a second reading at θ is due. Estimates stretch
// to fit a bad reading or a moved cost, so only another can show either.
func restsOnOneReading(e method.Evidence) bool {
	s := e.Settings
	return s.Adaptive && s.Forget != inforce.ForgetNever && len(record.At(e.Samples, e.Theta)) == 1 && e.Screen.Permits(e.Theta)
}

// watchPoint goes round diagonals that span all inputs. Under estimates it takes the
// nearest sample instead, since a change shows for sure only in a repeated reading.
func watchPoint(e method.Evidence) []float64 {
	s, inputs := e.Settings, len(e.Theta)
	turn := e.Measurements % (2 * inputs)
	offset := make([]float64, inputs)
	for i := range offset {
		offset[i] = min(watchRadius*s.Sigma(i), s.Reach*space.Inside) / math.Sqrt(float64(inputs))
		if i < turn && turn <= i+inputs {
			offset[i] = -offset[i]
		}
	}
	point := s.Inputs.Displaced(e.Theta, offset)
	if s.Adaptive {
		ring, distance := point, math.Inf(1)
		for _, sample := range e.Samples {
			if d := s.Inputs.Distance(sample.Theta, ring); d < distance && s.Inputs.Distance(sample.Theta, e.Theta) < s.Reach && s.Inputs.CanSet(sample.Theta) {
				point, distance = sample.Theta, d
			}
		}
	}
	for _, theta := range [][]float64{point, e.Theta} {
		if e.Screen.Permits(theta) {
			return theta
		}
	}
	return nil
}
