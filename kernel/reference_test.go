package kernel_test

import (
	_ "embed"
	"encoding/json"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/kernel"
)

// referenceBounds were computed by an independent implementation in 80 digits.
//
//go:embed testdata/bounds.json
var referenceBounds []byte

type referenceCase struct {
	Name     string
	Scenario struct {
		Controller struct {
			Start        []float64
			Delta, Gamma float64
			Kernel       struct {
				Kind  kernel.Kind
				Sigma float64
			}
		}
		Data []kernel.Sample
	}
	ModelNorm     float64
	ModelGradient []float64
	DescentBound  float64
	ArmijoBounds  []struct{ Mu, ArmijoBound float64 }
}

// armijo is the left-hand side of the Armijo condition for the gain mu.
func armijo(theta, gradient []float64, mu float64) kernel.Functional {
	const c = 1e-4
	to := floats.AddScaledTo(make([]float64, len(theta)), theta, -mu, gradient)
	return kernel.Change(theta, to).Plus(kernel.Slope(theta, gradient).Times(c * mu))
}

func TestReferenceBounds(t *testing.T) {
	const tolerance = 1e-6
	var cases []referenceCase
	if err := json.Unmarshal(referenceBounds, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases, error %v", len(cases), err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			settings, samples := c.Scenario.Controller, c.Scenario.Data
			for i := range samples {
				samples[i].Delta = settings.Delta
			}
			k := kernel.Kernel{Kind: settings.Kernel.Kind, Sigma: []float64{settings.Kernel.Sigma}}
			model, err := kernel.Fit(k, samples, settings.Gamma)
			if err != nil || model.Status() != kernel.Solved {
				t.Fatalf("fit: %v, error %v", model, err)
			}
			normError := math.Abs(model.Norm()/c.ModelNorm - 1)
			gradientError := floats.Distance(model.Gradient(settings.Start), c.ModelGradient, 2) / floats.Norm(c.ModelGradient, 2)
			if !(normError <= tolerance && gradientError <= tolerance) {
				t.Errorf("the norm is off by %.1e and the gradient by %.1e", normError, gradientError)
			}

			// The reference does not round the end of a step to float64.
			endRounding := 0x1p-52 * settings.Gamma * floats.Norm(settings.Start, 2) / settings.Kernel.Sigma
			var boundError float64
			check := func(g kernel.Functional, want float64) {
				got := model.Upper(g)
				excess := (got.Value - want) / (settings.Gamma * k.Norm(g))
				if got.Status != kernel.Solved || !(got.Value >= want-endRounding && excess <= tolerance) {
					t.Errorf("bound %v (%v), want %v: off by %.1e of Γ‖g‖", got.Value, got.Status, want, excess)
				}
				boundError = max(boundError, excess)
			}
			check(kernel.Slope(settings.Start, c.ModelGradient).Times(-1), -c.DescentBound)
			for _, a := range c.ArmijoBounds {
				check(armijo(settings.Start, c.ModelGradient, a.Mu), a.ArmijoBound)
			}
			t.Logf("errors: norm %.1e, gradient %.1e, bounds %.1e", normError, gradientError, boundError)
		})
	}
}
