package plant

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/kernel"
)

func gallery() (infos []Info) {
	for _, k := range kinds {
		if k.Kind != "formula" {
			infos = append(infos, k.Info)
		}
	}
	return infos
}

// unconstrained leaves out the plants with limits, which run under auto, and whose
// optimum is not the cost's own.
func unconstrained() []Info {
	return slices.DeleteFunc(gallery(), func(info Info) bool { return info.Constrained != nil })
}

func defaultSettings(t testing.TB, info Info) esc.Settings {
	t.Helper()
	scenario := struct{ Controller esc.Settings }{esc.Defaults()}
	if err := json.Unmarshal(info.Defaults, &scenario); err != nil {
		t.Fatal(err)
	}
	return scenario.Controller
}

// inView returns the point at these parts of the view's ranges.
func inView(info Info, part func(input int) float64) []float64 {
	theta := make([]float64, len(info.View))
	for i, r := range info.View {
		theta[i] = r[0] + part(i)*(r[1]-r[0])
	}
	return theta
}

// The search here sees only long holds of the differential equations, and none
// of the closed forms that give Steady and Optimum.
func TestOptimumIsFoundBySimulation(t *testing.T) {
	specs := []Spec{{Kind: "solar", Cloud: 0.7}}
	for _, info := range unconstrained() {
		specs = append(specs, Spec{Kind: info.Kind})
	}
	for _, spec := range specs {
		p := mustNew(t, spec)
		p.dynamics = struct{ dynamics }{p.dynamics} // hides any solution
		info, _ := Describe(p.Spec().Kind, 0)
		settings, sign := defaultSettings(t, info), 1.0
		if settings.Maximize {
			sign = -1
		}
		wait := 4 * settings.Wait
		if info.Kind == "paper" {
			wait = 1e18
		}
		at := func(x []float64) []float64 { return inView(info, func(i int) float64 { return x[i] }) }
		found, err := optimize.Minimize(optimize.Problem{Func: func(x []float64) float64 {
			return sign * mustHold(t, p, p.Initial(), at(x), wait, nil).Y
		}}, slices.Repeat([]float64{0.6}, p.Inputs()), &optimize.Settings{FuncEvaluations: 30 * p.Inputs() * (p.Inputs() + 1)}, &optimize.NelderMead{})
		if err != nil {
			t.Fatal(err)
		}
		optimum, best, _ := p.Optimum()
		for i, v := range at(found.X) {
			if math.Abs(v-optimum[i]) > 1e-3*(info.View[i][1]-info.View[i][0]) || math.Abs(sign*found.F-best) > 1e-7*math.Abs(best) {
				t.Errorf("%s: found %g at %v, but the plant says %g at %v", info.Kind, sign*found.F, at(found.X), best, optimum)
			}
		}
		r := rand.New(rand.NewPCG(1, 2))
		for range 2000 {
			if theta := inView(info, func(int) float64 { return r.Float64() }); !(sign*p.Steady(theta) > sign*best) {
				t.Fatalf("%s: %v is better than the optimum", info.Kind, theta)
			}
		}
	}
}

func TestSolarPanelMeetsItsDataSheet(t *testing.T) {
	p := mustNew(t, Spec{Kind: "solar"})
	optimum, best, _ := p.Optimum()
	shortCircuit, openCircuit := p.Steady([]float64{1e-3})/1e-3, p.Steady([]float64{32.9})/32.9
	if math.Abs(optimum[0]-26.3) > 0.1 || math.Abs(best-26.3*7.61) > 0.1 || math.Abs(shortCircuit-8.21) > 0.01 || math.Abs(openCircuit) > 0.05 {
		t.Errorf("%g W at %g V; %g A at 0 V, %g A at 32.9 V", best, optimum[0], shortCircuit, openCircuit)
	}
}

func TestHoldsEndOnTheAttractor(t *testing.T) {
	for _, info := range gallery() {
		p, wait, r := mustNew(t, Spec{Kind: info.Kind}), 20*defaultSettings(t, info).Wait, rand.New(rand.NewPCG(3, 4))
		if info.Kind == "paper" {
			wait = 1e12
		}
		state := p.Initial()
		for range 5 {
			theta := inView(info, func(int) float64 { return r.Float64() })
			floats.Add(state, info.Kick)
			before, _ := p.Distance(state, theta)
			held := mustHold(t, p, state, theta, wait, nil)
			after, known := p.Distance(held.State, theta)
			if steady := p.Steady(theta); !known || before < 0.1 || after > 1e-6 || math.Abs(held.Y-steady) > 1e-7*(1+math.Abs(steady)) {
				t.Errorf("%s at %v: y = %g, steady %g; distance %g, then %g", info.Kind, theta, held.Y, steady, before, after)
			}
			state = held.State
		}
	}
}

func TestAbsorberOscillatesUnderAConstantOutput(t *testing.T) {
	p, theta := mustNew(t, Spec{Kind: "absorber"}), []float64{2000, 25}
	a := mustHold(t, p, p.Initial(), theta, 10, nil)
	b := mustHold(t, p, a.State, theta, math.Pi/shakeFrequency, nil)
	if math.Abs(a.Y-b.Y) > 1e-7 || math.Abs(a.State[0]+b.State[0]) > 1e-7 || math.Abs(a.State[0]) < 0.1 {
		t.Errorf("%v, and half a period later %v", a, b)
	}
}

func TestAbsorberSolutionAgreesWithTheIntegrator(t *testing.T) {
	solved, integrated := mustNew(t, Spec{Kind: "absorber"}), mustNew(t, Spec{Kind: "absorber"})
	integrated.dynamics = struct{ dynamics }{integrated.dynamics} // hides the solution
	state := []float64{3, -1, 2, 5, 0.7}
	for _, theta := range [][]float64{{1200, 8}, {3600, 70}, {0, 0}, {1e6, 1}, {2000, 2000}} {
		for _, duration := range []float64{0, 0.01, 0.4, 2.5} {
			a, b := mustHold(t, solved, state, theta, duration, nil), mustHold(t, integrated, state, theta, duration, nil)
			if between(a.State, b.State) > 1e-6 {
				t.Errorf("%v for %g: %v, integrated %v", theta, duration, a.State, b.State)
			}
		}
	}
}

func TestDisplacement(t *testing.T) {
	for _, info := range gallery() {
		home := mustNew(t, Spec{Kind: info.Kind})
		optimum, best, _ := home.Optimum()
		target := inView(info, func(int) float64 { return 0.1 })
		by := floats.SubTo(make([]float64, len(target)), target, optimum)
		placed := mustNew(t, Spec{Kind: info.Kind, Optimum: target})
		if got, _, _ := placed.Optimum(); !slices.Equal(got, target) {
			t.Errorf("%s: placed at %v, not %v", info.Kind, got, target)
		}
		settings := defaultSettings(t, info)
		want := mustHold(t, home, home.Initial(), settings.Start, settings.Wait/10, nil).Y
		for _, p := range []*Plant{placed, home.Shifted(by)} {
			got, gotBest, _ := p.Optimum()
			y := mustHold(t, p, p.Initial(), floats.AddTo(make([]float64, len(by)), settings.Start, by), settings.Wait/10, nil).Y
			if between(got, target) > 1e-9 || gotBest != best || math.Abs(p.Steady(target)-best) > 1e-9 || math.Abs(y-want) > 1e-6 {
				t.Errorf("%s: optimum %v, best %g, y %g; want %v, %g, %g", info.Kind, got, gotBest, y, target, best, want)
			}
		}
		// A user may drag the optimum to one corner and measure at the other.
		for _, corner := range []float64{0, 1} {
			p := mustNew(t, Spec{Kind: info.Kind, Optimum: inView(info, func(int) float64 { return corner })})
			theta := inView(info, func(int) float64 { return 1 - corner })
			if mustHold(t, p, p.Initial(), theta, settings.Wait, nil); math.IsNaN(p.Steady(theta)) {
				t.Errorf("%s has no steady state at %v", info.Kind, theta)
			}
		}
	}
	if got := mustNew(t, Spec{Kind: "formula", Inputs: 1, Output: "theta1^2"}).Shifted([]float64{1}).Shifted([]float64{2}).Steady([]float64{5}); got != 4 {
		t.Errorf("a shifted formula gives %g, want 4", got)
	}
}

// leastNorm returns the norm of the simplest function that is within delta of
// the plant's steady state, less an offset, at random points of the view.
func leastNorm(t *testing.T, info Info, k kernel.Kernel, offset, delta float64) float64 {
	p, r := mustNew(t, Spec{Kind: info.Kind}), rand.New(rand.NewPCG(5, 6))
	samples := make([]kernel.Sample, 250)
	for i := range samples {
		theta := inView(info, func(int) float64 { return r.Float64() })
		samples[i] = kernel.Sample{Theta: theta, Y: p.Steady(theta) - offset, Delta: delta}
	}
	m, err := kernel.Fit(k, samples, 1e6)
	if err != nil {
		t.Fatal(err)
	}
	return m.Norm()
}

func TestDefaultGammaCoversTheView(t *testing.T) {
	for _, info := range unconstrained() {
		s := defaultSettings(t, info)
		k := kernel.Kernel{Kind: kernel.Kind(s.Kernel.Kind), Sigma: s.LengthScales(), Alpha: s.Kernel.Alpha}
		if norm := leastNorm(t, info, k, s.Offset, s.Delta/2); !(norm <= s.Gamma) {
			t.Errorf("%s needs Γ ≥ %g, and has %g", info.Kind, norm, s.Gamma)
		}
	}
}

func TestNormIsTheLimitOfFits(t *testing.T) {
	for _, c := range []struct {
		info  Info
		sigma []float64
	}{{paperKind.Info, []float64{5}}, {paperKind.Info, []float64{5.5, 4.5}}, {wellsKind.Info, []float64{2.5}}, {wellsKind.Info, []float64{2, 3}}} {
		norm, known := mustNew(t, Spec{Kind: c.info.Kind}).Norm("squaredExponential", c.sigma, 0)
		c.info.View = [][2]float64{{-12, 14}, {-12, 12}}
		fitted := leastNorm(t, c.info, kernel.Kernel{Kind: "squaredExponential", Sigma: c.sigma}, 0, 1e-5)
		if !known || !(fitted <= norm && fitted > 0.99*norm) {
			t.Errorf("%s with σ = %v: norm %g, fitted %g", c.info.Kind, c.sigma, norm, fitted)
		}
	}
	p := mustNew(t, Spec{})
	tooWide, _ := p.Norm("squaredExponential", []float64{7.1}, 0)
	offset, _ := p.Norm("squaredExponential", []float64{5}, 1)
	if _, known := p.Norm("matern52", []float64{5}, 0); known || !math.IsInf(tooWide, 1) || !math.IsInf(offset, 1) {
		t.Errorf("Matérn known: %v; too wide: %g; with an offset: %g", known, tooWide, offset)
	}
}

func TestBadSpecs(t *testing.T) {
	for says, spec := range map[string]Spec{
		`kind: "boiler" is not one of paper, `: {Kind: "boiler"},
		"optimum: needs one number":            {Optimum: []float64{1}},
		"optimum: must be finite":              {Optimum: []float64{1, math.Inf(1)}},
		"cloud: must be from 0 to 1":           {Kind: "solar", Cloud: 1.5},
		"inputs: must be from 1":               {Kind: "formula", Inputs: -1},
		"output, at character 1: the formula":  {Kind: "formula"},
		"states[1].rate, at character 4: ":     withStates("1", State{Rate: "1"}, State{Rate: "θ1+x3"}),
		"states[0].initial: must be finite":    withStates("1", State{Rate: "1", Initial: math.NaN()}),
		"states: a plant may have at most":     withStates("1", make([]State, MaxStates+1)...),
	} {
		_, err := New(spec)
		if _, ok := errors.AsType[*Error](err); !ok || !strings.HasPrefix(err.Error(), says) {
			t.Errorf("got %v, want %s…", err, says)
		}
	}
}

// The figures are those computed independently for the benchmark.
func TestWilliamsOttoOptimum(t *testing.T) {
	theta, best, _ := mustNew(t, Spec{Kind: "williamsOtto"}).Optimum()
	if math.Abs(best-190.990602433) > 1e-8 || between(theta, []float64{4.7875, 89.703}) > 1e-3 {
		t.Errorf("%.12g at %v", best, theta)
	}
}
