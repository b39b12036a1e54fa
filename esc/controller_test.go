package esc_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc"
)

func publishedCost(theta []float64) float64 {
	return -math.Exp(-(math.Pow(theta[0]-3, 2) + math.Pow(theta[1]-1, 2)) / 50)
}

func newController(t testing.TB, settings esc.Settings, data ...esc.Sample) *esc.Controller {
	t.Helper()
	c, err := esc.New(settings, data)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// nextUpdate answers requests from cost until an update is complete.
func nextUpdate(t testing.TB, c *esc.Controller, cost func([]float64) float64) *esc.Update {
	t.Helper()
	for {
		request := c.Ask()
		if request.Update != nil {
			return request.Update
		}
		if request.Stop != nil {
			t.Fatal(request.Stop.Message)
		}
		update, err := c.Tell(cost(request.Measure))
		if err != nil {
			t.Fatal(err)
		}
		if update != nil {
			return update
		}
	}
}

func TestMisuseChangesNothing(t *testing.T) {
	c := newController(t, esc.Defaults())
	if _, err := c.Tell(1); !errors.Is(err, esc.ErrNotAsked) {
		t.Errorf("Tell before Ask: %v", err)
	}
	asked := c.Ask().Measure
	wider := esc.Defaults()
	wider.Start = []float64{0, 0, 0}
	_, notANumber := c.Tell(math.NaN())
	_, infinite := c.Tell(math.Inf(1))
	_, backwards := c.TellAfter(0, -1)
	for name, err := range map[string]error{
		"NaN": notANumber, "infinity": infinite, "negative wait": backwards,
		"short point":    c.Add([]float64{0}, 0, 1),
		"shove to NaN":   c.Shove([]float64{0, math.NaN()}),
		"absent sample":  c.Correct(7, 0),
		"more inputs":    c.Configure(wider),
		"empty settings": c.Configure(esc.Settings{}),
	} {
		if err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	if !slices.Equal(c.Ask().Measure, asked) || c.Measurements() != 0 || c.Time() != 0 {
		t.Errorf("the controller changed: it asks for %v after %d measurements", c.Ask().Measure, c.Measurements())
	}
	if _, err := c.Tell(0); err != nil {
		t.Fatal(err)
	}
	if _, err := esc.New(esc.Defaults(), []esc.Sample{{Theta: []float64{0, 0}, Y: math.NaN()}}); err == nil {
		t.Error("data with NaN were accepted")
	}
}

func TestControllerOwnsItsMemory(t *testing.T) {
	settings, point := esc.Defaults(), []float64{0, 0}
	c := newController(t, settings, esc.Sample{Theta: point, Y: -0.8})
	settings.Start[0], point[0] = 99, 99
	held := c.Samples()
	if err := c.Correct(1, -0.7); err != nil {
		t.Fatal(err)
	}
	if c.Theta()[0] != -2 || held[0].Theta[0] != 0 || held[0].Y != -0.8 || c.Samples()[0].Y != -0.7 {
		t.Errorf("θ = %v, samples were %v and are %v", c.Theta(), held, c.Samples())
	}
}

func TestWithdrawnRequestForgetsNothing(t *testing.T) {
	at := []float64{-2, -4}
	c := newController(t, esc.Defaults(), esc.Sample{Theta: at, Y: -0.37}, esc.Sample{Theta: at, Y: -0.73})
	if forgotten := c.Ask().Decision.Forgotten; !slices.Equal(forgotten, []int{1}) {
		t.Fatalf("it would forget %v", forgotten)
	}
	if err := c.Correct(2, -0.37); err != nil {
		t.Fatal(err)
	}
	if u := nextUpdate(t, c, publishedCost); u.Forgotten != nil || c.Samples()[0].ID != 1 {
		t.Errorf("it forgot %v after the mistake was corrected", u.Forgotten)
	}
}

func TestEachRejectionHasItsCause(t *testing.T) {
	var cross []esc.Sample
	for _, theta := range [][]float64{{-3, -4}, {-1, -4}, {-2, -5}, {-2, -3}} {
		cross = append(cross, esc.Sample{Theta: theta, Y: publishedCost(theta)})
	}
	for want, c := range map[esc.Rejection]struct {
		data   []esc.Sample
		change func(*esc.Settings)
	}{
		"":               {data: cross},
		esc.NoData:       {},
		esc.ZeroGradient: {data: []esc.Sample{{Theta: []float64{0, 0}, Y: 0}}},
		esc.NoDescent:    {data: cross[:1]},
		esc.Conflict:     {data: []esc.Sample{{Theta: []float64{0, 0}, Y: 2}}},
		esc.NoGain:       {cross, func(s *esc.Settings) { s.MuMin, s.MuMax = 500, 1000 }},
		esc.AtLimit:      {cross, func(s *esc.Settings) { s.Upper = s.Start }},
	} {
		settings := esc.Defaults()
		if c.change != nil {
			c.change(&settings)
		}
		u := nextUpdate(t, newController(t, settings, c.data...), publishedCost)
		if u.Rejection != want || (u.Kind == esc.KernelUpdate) != (want == "") {
			t.Errorf("a %s update with rejection %q, want %q", u.Kind, u.Rejection, want)
		}
		if slices.ContainsFunc(u.Trials, func(trial esc.Trial) bool { return trial.Mu < settings.MuMin }) {
			t.Errorf("%q: a gain below muMin was tried", want)
		}
	}
}
