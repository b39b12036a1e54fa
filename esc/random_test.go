package esc_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
)

func scattering(cost func([]float64) float64, scatter float64, seed uint64) func([]float64) esc.Reading {
	random := rand.New(rand.NewPCG(seed, 2))
	return func(theta []float64) esc.Reading { return esc.Reading{Y: cost(theta) + scatter*random.NormFloat64()} }
}

func randomOven() esc.Settings {
	s := ovenSettings(esc.Probing, esc.Open)
	s.Errors, s.Start = esc.ErrorsRandom, []float64{170, 30}
	return s
}

func TestRepeatsMakeThePetalGrowOnlyUnderRandomErrors(t *testing.T) {
	plane := esc.Plane{Corner: []float64{-6, -8}, Across: []float64{14, 0}, Down: []float64{0, 14}, Columns: 30, Rows: 30}
	petal := func(errors string, repeats int) (area int) {
		s, read := esc.Defaults(), scattering(publishedCost, 0.01, 1)
		if s.Errors, s.Delta, s.Scatter = errors, 0, 0.01; errors == esc.ErrorsBounded {
			s.Delta = 0.05
		}
		var samples []esc.Sample
		for i := range 4 * repeats {
			theta := [][]float64{{-3, -4}, {-1, -4}, {-2, -5}, {-2, -3}}[i%4]
			samples = append(samples, esc.Sample{ID: i + 1, Theta: theta, Y: read(theta).Y})
		}
		belief, err := esc.NewBelief(s, s.Start, samples, 0)
		if err != nil {
			t.Fatal(err)
		}
		for i, rise := range belief.Provable(s.Start, plane) {
			if theta := plane.At(float64(i%30), float64(i/30)); rise < 0 {
				if area++; publishedCost(theta) >= publishedCost(s.Start) {
					t.Errorf("%v is no better", theta)
				}
			}
		}
		return area
	}
	once, some, many, bounded := petal(esc.ErrorsRandom, 1), petal(esc.ErrorsRandom, 9), petal(esc.ErrorsRandom, 81), petal(esc.ErrorsBounded, 81)
	if !(once < some && some < many && bounded < many) {
		t.Errorf("the petal has %d, %d and %d points, and %d under a hard bound", once, some, many, bounded)
	}
}

func TestResultNamesTheBestAndTheIdleStirrer(t *testing.T) {
	for _, kind := range []string{esc.ErrorsRandom, esc.ErrorsBounded} {
		s := esc.Auto([]float64{150, 10, 0}, []float64{250, 40, 600})
		s.Errors, s.Maximize, s.Start = kind, true, []float64{170, 30, 100}
		c := newController(t, s)
		if c.Result() != nil {
			t.Error("there is a result without a reading")
		}
		r := drive(t, c, 60, scattering(oven, 0.05, 3)).Result()
		holds := func(e esc.Estimate, truth float64) bool { return e.Low <= truth && truth <= e.High && e.High-e.Low < 2 }
		if oven(r.Theta) < 71.9 || !holds(r.Output, oven(r.Theta)) || !holds(r.Gain, oven(r.Theta)-oven(s.Start)) {
			t.Errorf("%s: %v gives %.4g, but it says %+v and %+v", kind, r.Theta, oven(r.Theta), r.Output, r.Gain)
		}
		heat, stirrer := r.Inputs[0], r.Inputs[2]
		if heat.Idle || r.Inputs[1].Idle || !stirrer.Idle || stirrer.Span != [2]float64{0, 600} {
			t.Errorf("%s: idle %v, %v and %v, over %v", kind, heat.Idle, r.Inputs[1].Idle, stirrer.Idle, stirrer.Span)
		}
		for _, end := range heat.Span {
			if loss := oven(r.Theta) - oven([]float64{end, r.Theta[1]}); math.Abs(loss-r.Near) > r.Near/2 {
				t.Errorf("%s: at %v it loses %.3g, not about %.3g", kind, end, loss, r.Near)
			}
		}
	}
}

func TestAnInputThatMayBeIdleIsTriedAtItsFarEnd(t *testing.T) {
	s := esc.Auto([]float64{150, 10, 0}, []float64{250, 40, 600})
	s.Errors, s.Maximize, s.Start = esc.ErrorsRandom, true, []float64{170, 30, 100}
	for _, c := range []struct {
		scatter float64
		seed    uint64
	}{{0.05, 6}, {0.5, 9}, {0.5, 15}} {
		if r := drive(t, newController(t, s), 60, scattering(oven, c.scatter, c.seed)).Result(); !r.Inputs[2].Idle {
			t.Errorf("%+v: the stirrer has an effect of %.3g", c, r.Inputs[2].Effect)
		}
	}
}

func TestReadingsThatAreAlikeEstablishNothing(t *testing.T) {
	for _, kind := range []string{esc.ErrorsRandom, esc.ErrorsBounded} {
		s := esc.Auto([]float64{0}, []float64{1})
		s.Errors = kind
		r := drive(t, newController(t, s), 200, func([]float64) esc.Reading { return esc.Reading{Y: 3} })
		result := r.Result()
		if r.stop == nil || r.stop.Remaining != nil || !result.Alike || result.Theta[0] != 0.5 || result.Gain != (esc.Estimate{}) || result.Inputs[0].Idle {
			t.Errorf("%s: %+v, %+v", kind, r.stop, result)
		}
	}
}

func TestTheReadingsAreTheWholeState(t *testing.T) {
	s := randomOven()
	r := drive(t, newController(t, s), 25, scattering(oven, 0.5, 4))
	for _, count := range []int{1, 4, 10, 17} {
		fresh := newController(t, s, r.Samples()[:count]...)
		request := fresh.Ask()
		for request.Update != nil {
			request = fresh.Ask()
		}
		if !slices.Equal(request.Measure, r.asked[count]) {
			t.Errorf("from %d rows it asks for %v, not %v", count, request.Measure, r.asked[count])
		}
	}
}

func TestItSaysWhyItStopsAndGoesOnIfAsked(t *testing.T) {
	s, read := randomOven(), scattering(oven, 0.1, 5)
	r := drive(t, newController(t, s), 200, read)
	if r.stop == nil || r.stop.Cause != "settled" || !strings.Contains(r.stop.Message, "worth taking") {
		t.Fatalf("after %d readings: %+v", r.Measurements(), r.stop)
	}
	for _, u := range r.updates {
		if moved := u.Kind == esc.KernelUpdate; u.Method != esc.MethodBayes || moved != (u.Probable != nil) || u.DecreaseCertificate != nil {
			t.Errorf("update %d: %+v", u.Number, u.Decision)
		}
	}
	s.MinReadings = r.Measurements() + 7
	if err := r.Configure(s); err != nil {
		t.Fatal(err)
	}
	if drive(t, r.Controller, 200, read); r.Measurements() < s.MinReadings {
		t.Errorf("it stops at %d readings of %d", r.Measurements(), s.MinReadings)
	}
}

func TestNextToALimitItAsksOrUsesTheSlope(t *testing.T) {
	load := func(theta []float64) float64 { return (theta[0]-150)/20 + theta[1]/10 }
	for name, c := range map[string]struct {
		start []float64
		slope esc.LengthScales
		moves bool
	}{"no slope": {[]float64{195, 21}, nil, false}, "slope": {[]float64{195, 21}, []float64{0.05, 0.1}, true}, "room": {[]float64{160, 24}, nil, true}} {
		s := randomOven()
		s.Start, s.Resolution, s.Constraints = c.start, []float64{5, 1}, []esc.Constraint{{AtMost: new(4.5), Slope: c.slope}}
		r := drive(t, newController(t, s), 80, withOutputs(oven, 0, 1, load))
		if i := slices.IndexFunc(r.asked, func(theta []float64) bool { return load(theta) > 4.5+1e-12 }); i >= 0 {
			t.Errorf("%s: it asks for %v", name, r.asked[i])
		}
		if r.stop == nil || c.moves != (oven(r.Result().Theta) > oven(c.start)) || !c.moves && r.stop.Cause != "limit" {
			t.Errorf("%s: it ends at %v: %+v", name, r.Result().Theta, r.stop)
		}
		if last := r.updates[len(r.updates)-1]; (c.slope != nil) != (len(last.Safety) == 1 && last.Safety[0].BySlope) {
			t.Errorf("%s: the proofs are %+v", name, last.Safety)
		}
	}
}

func TestOnACoarseGridItReachesALimitFromAnySide(t *testing.T) {
	yield := func(theta []float64) float64 { return 70 - math.Pow(theta[0]-210, 2)/200 - math.Pow(theta[1]-25, 2)/10 }
	soot := func(theta []float64) float64 { return (theta[0]-150)/20 + theta[1]/10 }
	for _, c := range [][3]float64{{5, 160, 30}, {5, 200, 12}, {10, 170, 15}} {
		s := randomOven()
		s.Start, s.Resolution, s.Constraints = []float64{c[1], c[2]}, []float64{c[0], 1}, []esc.Constraint{{AtMost: new(4.5)}}
		r := drive(t, newController(t, s), 60, withOutputs(yield, 0, 1, soot))
		result := r.Result()
		if yield(result.Theta) < 67.5 || slices.ContainsFunc(r.asked, func(theta []float64) bool { return soot(theta) > 4.5 }) {
			t.Errorf("%v: it asks for %v, and ends at %v", c, r.asked, result.Theta)
		}
		heat := result.Inputs[0].Slice
		for i, at := range heat.At {
			if beyond := soot([]float64{at, result.Theta[1]}) - 4.5; beyond > 0 && !heat.Barred[i] || beyond < -0.2 && at > 170 && heat.Barred[i] {
				t.Errorf("%v: %v is %.3g beyond the limit, and barred: %v", c, at, beyond, heat.Barred[i])
			}
		}
	}
}

func TestUnderAHardBoundTooAStepThatMayCrossIsNotTaken(t *testing.T) {
	s := ovenSettings(esc.Probing, 0)
	s.Start, s.Resolution, s.Constraints = []float64{195, 21}, []float64{5, 1}, []esc.Constraint{{AtMost: new(4.5), Delta: new(0.0)}}
	r := drive(t, newController(t, s), 20, withOutputs(oven, 0, 1, func(theta []float64) float64 { return (theta[0]-150)/20 + theta[1]/10 }))
	if r.stop == nil || !strings.Contains(r.stop.Message, "limit 1") || slices.ContainsFunc(r.asked, func(theta []float64) bool { return !slices.Equal(theta, s.Start) }) {
		t.Errorf("it asks for %v, and stops with %+v", r.asked, r.stop)
	}
}

func TestAFittedBeliefShowsWhatTheControllerBelieves(t *testing.T) {
	r := drive(t, newController(t, randomOven()), 25, scattering(oven, 0.3, 6))
	belief, err := r.Belief()
	if err != nil {
		t.Fatal(err)
	}
	best, start := r.Result(), randomOven().Start
	if lower, upper := belief.Band(best.Theta); math.Abs(belief.At(best.Theta)-best.Output.Estimate) > 1e-9 || lower < best.Output.Low || upper > best.Output.High || upper-lower < (best.Output.High-best.Output.Low)/2 {
		t.Errorf("it has %v within %v to %v, but the result is %+v", belief.At(best.Theta), lower, upper, best.Output)
	}
	petal := belief.Provable(start, esc.Plane{Corner: []float64{150, 40}, Across: []float64{130, -42}, Down: []float64{0, 0}, Columns: 3, Rows: 1})
	if belief.Decrease(start, best.Theta).Value >= 0 || belief.Decrease(best.Theta, start).Value <= 0 || petal[0] <= 0 || petal[1] >= 0 {
		t.Errorf("its bounds do not follow the cost: %v", petal)
	}
}

func TestSettingsOfRandomErrors(t *testing.T) {
	given := randomOven()
	given.Scatter, given.Risk = 0, 0.01
	for _, s := range []esc.Settings{randomOven(), given, esc.Defaults()} {
		text, _ := json.Marshal(s)
		var back esc.Settings
		if err := json.Unmarshal(text, &back); err != nil || !reflect.DeepEqual(back, s) || strings.Contains(string(text), "risk") != (s.Errors == esc.ErrorsRandom) {
			t.Errorf("%s gives %+v: %v", text, back, err)
		}
	}
	for field, spoil := range map[string]func(*esc.Settings){
		"controller.errors":                 func(s *esc.Settings) { s.Errors = "gaussian" },
		"controller.scatter":                func(s *esc.Settings) { s.Scatter = -1 },
		"controller.risk":                   func(s *esc.Settings) { s.Risk = 0 },
		"controller.constraints[0].slope":   func(s *esc.Settings) { s.Constraints = []esc.Constraint{{AtMost: new(1.0), Slope: []float64{1, 2, 3}}} },
		"controller.constraints[0].scatter": func(s *esc.Settings) { s.Constraints = []esc.Constraint{{AtMost: new(1.0), Scatter: new(-1.0)}} },
	} {
		s := randomOven()
		spoil(&s)
		if fault, ok := errors.AsType[*esc.FieldError](s.Validate()); !ok || fault.Field != field {
			t.Errorf("%s: %v", field, fault)
		}
	}
}
