// Package methodtest lets a method be tested without a controller, on the paper's example.
package methodtest

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

// Well is the paper's cost. Its norm is 1 under [Settings], and it is least at (3, 1).
func Well(theta []float64) float64 {
	return -math.Exp(-(math.Pow(theta[0]-3, 2) + math.Pow(theta[1]-1, 2)) / 50)
}

// Settings returns the paper's, with ranges of ±10.
func Settings() *inforce.Settings {
	return &inforce.Settings{
		Output: inforce.Output{
			Inputs: space.Space{Lower: []float64{-10, -10}, Upper: []float64{10, 10}}, Widths: []float64{20, 20},
			Kernel: kernel.Kernel{Kind: kernel.SquaredExponential, Sigma: []float64{5}}, Gamma: 1.05, Delta: 0.0025,
		},
		Start: []float64{-2, -4}, Reach: 2, Forget: inforce.ForgetOnConflict,
		Standard:   inforce.Standard{Dither: 0.01, Gain: 5},
		LineSearch: inforce.LineSearch{MuMax: 50, MuMin: 0.1, Rho: 0.9, C: 1e-4},
	}
}

// Limited returns [Settings] with a limit on −Well, which thus rules out a disc about the optimum.
func Limited(atMost float64) *inforce.Settings {
	s := Settings()
	s.Limits = []inforce.Limit{{Output: s.Output, Value: atMost}}
	return s
}

// Read returns exact samples of a cost, numbered from 1. Their limited output is its negative.
func Read(cost func([]float64) float64, points ...[]float64) (samples []record.Sample) {
	for i, theta := range points {
		y := cost(theta)
		samples = append(samples, record.Sample{ID: i + 1, Theta: theta, Y: y, Constrained: []float64{-y}})
	}
	return samples
}

// Cross returns a centre and the points at a distance from it along each input.
func Cross(centre []float64, distance float64) [][]float64 {
	points := [][]float64{centre}
	for i := range centre {
		for _, side := range []float64{-1, 1} {
			point := slices.Clone(centre)
			point[i] += side * distance
			points = append(points, point)
		}
	}
	return points
}

// Evidence returns what a controller at theta would know from these samples and failed points.
func Evidence(s *inforce.Settings, theta []float64, samples []record.Sample, failed ...[]float64) method.Evidence {
	e := method.Evidence{Settings: s, Theta: theta, Samples: samples}
	e.LastID, e.Measurements = len(samples), len(samples)
	e.Model, e.Findings = certify.Fit(&s.Output, theta, samples, 0, false)
	e.Screen.Guards = screen.Guards(s, theta, samples, 0)
	if len(failed) > 0 {
		e.Screen.Fence = screen.NewFence(s.Inputs, theta, record.Points(samples), failed)
	}
	return e
}

// A Run is what a method did with a cost.
type Run struct {
	Plans   []*method.Plan
	From    [][]float64 // θ before each plan
	Theta   []float64
	Samples []record.Sample
	Stop    *record.Conclusion
}

// Follow carries out a method's plans, after one reading at the start, until it stops
// or has made so many. Every certified move must lower the cost, and no decision may
// change its evidence.
func Follow(t testing.TB, m method.Method, s *inforce.Settings, cost func([]float64) float64, plans int) Run {
	t.Helper()
	r, points, unmeasured := Run{Theta: s.Start}, [][]float64{s.Start}, 0
	for len(r.Plans) < plans && r.Stop == nil {
		e := Evidence(s, r.Theta, Read(cost, points...))
		e.Updates, e.Unmeasured = len(r.Plans), unmeasured
		before := fmt.Sprint(*s, e.Theta, e.Samples, e.Findings)
		plan := m.Decide(e)
		if fmt.Sprint(*s, e.Theta, e.Samples, e.Findings) != before {
			t.Fatalf("plan %d changed its evidence", len(r.Plans)+1)
		}
		if plan.Move != nil && !(s.Cost(cost(plan.To)) < s.Cost(cost(r.Theta))) {
			t.Fatalf("the certified move from %v to %v does not lower the cost", r.Theta, plan.To)
		}
		r.Plans, r.From, r.Stop, points = append(r.Plans, plan), append(r.From, r.Theta), plan.Stop, append(points, plan.Points...)
		if unmeasured++; len(plan.Points) > 0 {
			unmeasured = 0
		}
		if plan.To != nil {
			r.Theta = plan.To
		} else if plan.Then != nil {
			var err error
			if r.Theta, _, err = plan.Then(Read(cost, plan.Points...)); err != nil {
				t.Fatal(err)
			}
		}
	}
	r.Samples = Read(cost, points...)
	return r
}

// Purpose returns that of a plan's probe, or "" if it is none.
func Purpose(plan *method.Plan) record.Purpose {
	if plan == nil || plan.Reasons.Probe == nil {
		return ""
	}
	return plan.Reasons.Probe.Purpose
}
