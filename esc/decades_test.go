package esc_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
)

// overDecades has a logarithmic input beside a plain one.
func overDecades(kind esc.Kind, lower, upper float64) esc.Settings {
	s := esc.Auto([]float64{lower, 0}, []float64{upper, 4})
	s.Kind, s.Delta, s.Logarithmic, s.Start = kind, 0, []bool{true, false}, []float64{upper / 10, 2}
	return s
}

// tuneOverDecades returns where a controller measured, and every request and update as JSON.
func tuneOverDecades(t *testing.T, s esc.Settings, read func(theta []float64) esc.Reading) (c *esc.Controller, asked [][]float64, records []any) {
	t.Helper()
	c, err := esc.New(s, nil)
	if err != nil {
		t.Fatal(err)
	}
	for range 150 {
		request := c.Ask()
		if records = append(records, request); request.Stop != nil {
			break
		}
		if request.Measure != nil {
			update, err := c.TellReading(read(request.Measure), 1)
			if err != nil {
				t.Fatal(err)
			}
			asked, records = append(asked, request.Measure), append(records, update)
		}
	}
	return c, asked, append(records, c.Samples(), c.Failures())
}

func TestALogarithmicInputIsSearchedAsItsLogarithmWouldBe(t *testing.T) {
	cost := func(u, y float64) esc.Reading { return esc.Reading{Y: (u+4)*(u+4) + (y-1)*(y-1)} }
	for _, kind := range esc.Kinds() {
		s := overDecades(kind, 1e-6, 1)
		c, asked, _ := tuneOverDecades(t, s, func(theta []float64) esc.Reading { return cost(math.Log10(theta[0]), theta[1]) })
		s.Logarithmic, s.Lower[0], s.Upper[0], s.Start[0] = nil, -6, 0, -1
		_, byHand, _ := tuneOverDecades(t, s, func(theta []float64) esc.Reading { return cost(theta[0], theta[1]) })
		for i := range 5 { // later, the twelfth digit may tip a choice
			if math.Abs(math.Log10(asked[i][0])-byHand[i][0])+math.Abs(asked[i][1]-byHand[i][1]) > 1e-4 {
				t.Errorf("%s: reading %d is at %v, and by hand at %v", kind, i+1, asked[i], byHand[i])
			}
		}
		if theta := c.Theta(); math.Abs(theta[0]/1e-4-1) > 0.05 {
			t.Errorf("%s ends at %v", kind, theta)
		}
	}
}

// In decades a point of this range would be between 3 and 9, and so far outside it.
func TestEveryPointThatLeavesAControllerIsInTheCallersUnits(t *testing.T) {
	for _, kind := range esc.Kinds() {
		s := overDecades(kind, 1000.0/3, 1e9)
		s.Constraints = []esc.Constraint{{AtLeast: new(4.0), Delta: new(0.0)}}
		c, asked, records := tuneOverDecades(t, s, func(theta []float64) esc.Reading {
			u := math.Log10(theta[0])
			return esc.Reading{Y: u + (theta[1]-1)*(theta[1]-1), Constrained: []float64{u}, Failed: theta[1] < 0.7}
		})
		text, _ := json.Marshal(records)
		var tree any
		_ = json.Unmarshal(text, &tree)
		seen := map[string]bool{}
		var walk func(path string, node any)
		walk = func(path string, node any) {
			name := strings.ToLower(path[strings.LastIndex(path, ".")+1:])
			switch node := node.(type) {
			case map[string]any:
				for key, child := range node {
					walk(path+"."+key, child)
				}
			case []any:
				if slices.Contains([]string{"theta", "from", "target", "measure"}, name) {
					if seen[path] = true; node[0].(float64) < s.Lower[0] || node[0].(float64) > s.Upper[0] {
						t.Fatalf("%s: %s is %v", kind, path, node)
					}
				}
				for _, child := range node {
					walk(path, child)
				}
			}
		}
		if walk("", tree); len(seen) < 4 {
			t.Errorf("%s: only %v were checked", kind, seen)
		}
		for _, sample := range slices.Concat(c.Samples(), c.Failures()) {
			if !slices.Equal(sample.Theta, asked[sample.ID-1]) {
				t.Fatalf("%s: sample %d was asked for at %v, and is kept at %v", kind, sample.ID, asked[sample.ID-1], sample.Theta)
			}
		}
		if stop := c.Ask().Stop; stop != nil && strings.Contains(stop.Message, "θ =") && !strings.Contains(stop.Message, fmt.Sprintf("%.5g", c.Theta())) {
			t.Errorf("at %v it says %q", c.Theta(), stop.Message)
		}
	}
}

func TestAGridHoldsInTheCallersUnits(t *testing.T) {
	for _, kind := range esc.Kinds() {
		s := overDecades(kind, 1, 1e5)
		s.Resolution = []float64{2, 0}
		c, asked, _ := tuneOverDecades(t, s, func(theta []float64) esc.Reading {
			return esc.Reading{Y: math.Pow(math.Log10(theta[0]/6), 2) + (theta[1]-1)*(theta[1]-1)}
		})
		for _, theta := range asked {
			if math.Mod(theta[0], 2) != 0 || theta[0] < 2 {
				t.Fatalf("%s measures at %v", kind, theta)
			}
		}
		if c.Theta()[0] != 6 {
			t.Errorf("%s ends at %v", kind, c.Theta())
		}
	}
}

func TestABeliefOverDecadesTakesTheCallersPoints(t *testing.T) {
	cost := func(theta []float64) float64 { return math.Pow(math.Log10(theta[0])+4, 2) + theta[1] }
	c, asked, _ := tuneOverDecades(t, overDecades(esc.Probing, 1e-6, 1), func(theta []float64) esc.Reading { return esc.Reading{Y: cost(theta)} })
	belief, err := c.Belief()
	if err != nil {
		t.Fatal(err)
	}
	from, to := asked[0], c.Theta()
	lower, upper := belief.Band(from)
	move := belief.Decrease(from, to)
	for what, miss := range map[string]float64{
		"the model": belief.At(from) - cost(from), "the band": (lower+upper)/2 - cost(from), "the worst function": move.Worst(from) - cost(from),
		"the decrease": move.Value - cost(to) + cost(from), "the move's end": move.To[0]/to[0] - 1, "a sample": belief.Samples()[0].Theta[0] - from[0],
	} {
		if !(math.Abs(miss) < 0.05) {
			t.Errorf("%s is off by %v", what, miss)
		}
	}
}

func TestWhatHasNoLogarithmIsRefused(t *testing.T) {
	good := overDecades(esc.Probing, 1e-6, 1)
	c, _ := esc.New(good, nil)
	plain, short := good.Clone(), good.Clone()
	plain.Logarithmic, short.Logarithmic = nil, []bool{true}
	_, dataErr := esc.New(good, []esc.Sample{{Theta: []float64{0, 1}}})
	for want, err := range map[string]error{
		"controller.logarithmic[0]: needs a positive range": overDecades(esc.Probing, 0, 1).Validate(),
		"controller.logarithmic: needs true or false":       short.Validate(),
		"controller.logarithmic: cannot change":             c.Configure(plain),
		"data[0].theta[0]: must be above 0":                 dataErr,
		"theta[0]: must be above 0":                         c.Add([]float64{-1, 1}, 0, 1),
	} {
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	if err := c.Shove([]float64{-1, 1}); err != nil || c.Theta()[0] != 1e-6 {
		t.Errorf("a shove below the range ends at %v: %v", c.Theta(), err)
	}
}
