package esc_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc"
)

// A run is what a controller did with a plant.
type run struct {
	*esc.Controller
	updates []*esc.Update
	asked   [][]float64
	stop    *esc.Conclusion
}

// drive answers a controller until it stops or has made this many measurements.
func drive(t testing.TB, c *esc.Controller, measurements int, read func([]float64) esc.Reading) (r run) {
	t.Helper()
	for r.Controller = c; len(r.updates) < 5000; {
		request := c.Ask()
		update := request.Update
		if r.stop = request.Stop; r.stop != nil || request.Measure != nil && c.Measurements() >= measurements {
			return r
		}
		if request.Measure != nil {
			var err error
			r.asked = append(r.asked, request.Measure)
			if update, err = c.TellReading(read(request.Measure), 1); err != nil {
				t.Fatal(err)
			}
		}
		if update != nil {
			r.updates = append(r.updates, update)
		}
	}
	t.Fatal("the controller neither measures nor stops")
	return r
}

func noisy(cost func([]float64) float64, noise float64, seed uint64) func([]float64) esc.Reading {
	random := rand.New(rand.NewPCG(seed, 1))
	return func(theta []float64) esc.Reading {
		y := cost(theta)
		return esc.Reading{Y: y + noise*(2*random.Float64()-1), Failed: math.IsNaN(y)}
	}
}

func oven(theta []float64) float64 {
	heat, time := theta[0]-215, theta[1]-19
	return 72 - 0.004*heat*heat - 0.05*time*time - 0.01*heat*time
}

func ovenSettings(kind esc.Kind, delta float64) esc.Settings {
	s := esc.Auto([]float64{150, 10}, []float64{250, 40})
	s.Kind, s.Maximize, s.Delta = kind, true, delta
	return s
}

func TestEveryPointIsOnTheGrid(t *testing.T) {
	for _, kind := range esc.Kinds() {
		published := esc.Defaults()
		published.Kind, published.Resolution, published.Start = kind, []float64{0.1, 0.25}, []float64{-2.03, -4.1}
		baking := ovenSettings(kind, 0.05)
		baking.Resolution, baking.Lower = []float64{5, 1}, []float64{152, 10}
		for name, c := range map[string]struct {
			settings esc.Settings
			cost     func([]float64) float64
			best, by float64
		}{"given": {published, publishedCost, -1, 0.02}, "auto": {baking, oven, 72, 0.25}} {
			r := drive(t, newController(t, c.settings), 120, noisy(c.cost, 0, 1))
			visited := r.asked
			for _, u := range r.updates {
				visited = append(visited, u.Theta)
				if rise := c.cost(u.Theta) - c.cost(u.From); u.Kind == esc.KernelUpdate && rise > 0 != c.settings.Maximize {
					t.Errorf("%s, %s: update %d is certified, and changes the cost by %g", kind, name, u.Number, rise)
				}
			}
			for _, theta := range visited {
				for i, x := range theta {
					// Dividing by the reciprocal gives the decimal that a person would type.
					if per := 1 / c.settings.Resolution[i]; x != math.Round(x*per)/per {
						t.Fatalf("%s, %s: %v is not on the grid", kind, name, theta)
					}
				}
			}
			if got := c.cost(r.Theta()); math.Abs(got-c.best) > c.by {
				t.Errorf("%s, %s: ends at %v with %g", kind, name, r.Theta(), got)
			}
		}
	}
}

func TestResolutionNeedsAMultipleWithinTheLimits(t *testing.T) {
	s := ovenSettings(esc.Probing, 0)
	s.Resolution = []float64{0, 50}
	if _, err := esc.New(s, nil); err == nil {
		t.Error("accepted")
	}
}

func TestFindsAnOptimumNextToAFailingRegion(t *testing.T) {
	const problems = 8
	for _, kind := range esc.Kinds() {
		for _, auto := range []bool{true, false} {
			found, failures, measured := 0, 0, 0
			for seed := range uint64(problems) {
				// Readings fail beyond a line that passes just by the optimum. The valley
				// leads into that region, although the straight way from the start does not.
				random := rand.New(rand.NewPCG(seed, 2))
				angle, clearance := 1.9+0.4*random.Float64(), 0.1+0.4*random.Float64()
				cost := func(theta []float64) float64 {
					if (theta[0]-3)*math.Cos(angle)+(theta[1]-1)*math.Sin(angle) > clearance {
						return math.NaN()
					}
					return -math.Exp(-math.Pow(theta[0]-3, 2)/128 - math.Pow(theta[1]-1, 2)/32)
				}
				s := esc.Defaults()
				s.Kernel.Sigma, s.Gain, s.Dither = esc.LengthScales{8, 4}, 12, 0.2
				if auto {
					s = esc.Auto([]float64{-10, -10}, []float64{10, 10})
					s.Start, s.Delta = []float64{-2, -4}, 0
				}
				s.Kind = kind
				r := drive(t, newController(t, s), 120, noisy(cost, 0, seed))
				for i, theta := range r.asked {
					if math.IsNaN(cost(theta)) && slices.ContainsFunc(r.asked[i+1:], func(later []float64) bool { return slices.Equal(later, theta) }) {
						t.Fatalf("%s asks again at %v, which failed", kind, theta)
					}
				}
				if cost(r.Theta()) < -0.995 {
					found++
				}
				failures, measured = failures+len(r.Failures()), measured+r.Measurements()
			}
			t.Logf("%s, auto %v: found %d of %d; %d of %d readings failed", kind, auto, found, problems, failures, measured)
			if found < problems || failures == 0 || failures > measured/3 {
				t.Errorf("%s, auto %v: found %d of %d; %d of %d readings failed", kind, auto, found, problems, failures, measured)
			}
		}
	}
}

func TestLeavesAStartThatFails(t *testing.T) {
	cost := func(theta []float64) float64 {
		if theta[0] < 205 {
			return math.NaN()
		}
		return oven(theta)
	}
	for _, kind := range esc.Kinds() {
		if r := drive(t, newController(t, ovenSettings(kind, 0)), 150, noisy(cost, 0, 1)); !(cost(r.Theta()) > 71.9) {
			t.Errorf("%s ends at %v", kind, r.Theta())
		}
		r := drive(t, newController(t, ovenSettings(kind, 0)), 150, func([]float64) esc.Reading { return esc.Reading{Failed: true} })
		if r.stop == nil || len(r.Samples()) > 0 {
			t.Errorf("%s goes on although every reading fails", kind)
		}
	}
}

func TestAFailureElsewhereLeavesTheStart(t *testing.T) {
	c := newController(t, ovenSettings(esc.Probing, 0), esc.Sample{Theta: []float64{150, 10}, Failed: true})
	if request := c.Ask(); !slices.Equal(request.Measure, []float64{200, 25}) {
		t.Errorf("%+v", request)
	}
}
