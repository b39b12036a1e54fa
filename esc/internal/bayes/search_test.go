package bayes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/posterior"
)

func cube(inputs int) Problem {
	p := Problem{Box: Box{make([]float64, inputs), slices.Repeat([]float64{1}, inputs)}, Spacing: make([]float64, inputs)}
	p.Settle, p.Chance = func(x []float64) []float64 { return p.Clip(slices.Clone(x)) }, func([]float64) float64 { return 1 }
	return p
}

// run reads what the search asks for, until it stops or enough says so.
func run(p Problem, x []float64, most int, f func([]float64) float64, enough func(*Search) bool) (s *Search, last Probe) {
	for last.X = x; last.X != nil && len(p.Readings) < most && (s == nil || enough == nil || !enough(s)); last = s.Probe() {
		p.Readings = append(p.Readings, posterior.Reading{X: last.X, Y: f(last.X)})
		s = New(p)
	}
	return s, last
}

func bowl(x []float64) float64 { return (x[0]-0.3)*(x[0]-0.3) + 2*(x[1]-0.6)*(x[1]-0.6) }

func scattered(f func([]float64) float64, scatter float64, seed uint64) func([]float64) float64 {
	random := rand.New(rand.NewPCG(seed, 3))
	return func(x []float64) float64 { return f(x) + scatter*random.NormFloat64() }
}

func TestItFindsGainsFarBelowTheScatterAndStops(t *testing.T) {
	s, last := run(cube(2), []float64{0.9, 0.2}, 200, scattered(bowl, 0.03, 1), nil)
	if bowl(s.Best) > 0.003 || last.Why != Settled {
		t.Errorf("after %d readings it leaves %.3g, for the reason %v", len(s.Readings), bowl(s.Best), last.Why)
	}
	persisting := s.Problem
	if persisting.Persist = true; New(persisting).Probe().X == nil {
		t.Error("it does not go on when asked")
	}
}

// Chebyquad with 6 inputs, each x₀ ± 2, rises by twelve decades around a well a twentieth of the range wide.
func TestItLooksCloseUpIntoANarrowWell(t *testing.T) {
	chebyquad := func(x []float64) (sum float64) {
		means := make([]float64, len(x))
		for j, v := range x {
			u := 2*(float64(j+1)/7+4*(v-0.5)) - 1
			for i, a, b := 0, 1.0, u; i < len(x); i, a, b = i+1, b, 2*u*b-a {
				means[i] += b / float64(len(x))
			}
		}
		for i, mean := range means {
			if i%2 == 1 {
				mean += 1 / float64((i+1)*(i+1)-1)
			}
			sum += mean * mean
		}
		return sum
	}
	start := slices.Repeat([]float64{0.5}, 6)
	closed := func(s *Search) bool { return chebyquad(s.Best) < chebyquad(start)/10 }
	if s, _ := run(cube(6), start, 250, chebyquad, closed); !closed(s) {
		t.Errorf("after %d readings it leaves %.3g of %.3g", len(s.Readings), chebyquad(s.Best), chebyquad(start))
	}
}

func TestScatterAloneGivesNoMoveAndNoEffect(t *testing.T) {
	start := []float64{0.5}
	s, last := run(cube(1), start, 200, scattered(func([]float64) float64 { return 5 }, 1, 2), nil)
	effects, _ := s.Effects(s.Box, 0)
	if last.Why != Alike || s.Move(start) != nil || effects[0].Idle {
		t.Errorf("after %d readings: reason %v, a move to %v, idle %v", len(s.Readings), last.Why, s.Move(start), effects[0].Idle)
	}
}

func TestManyReadingsShowAnEffectBelowTheirScatter(t *testing.T) {
	p, read := cube(1), scattered(func(x []float64) float64 { return x[0] }, 1, 6)
	for i := range 1000 {
		x := []float64{float64(i%20) / 19}
		p.Readings = append(p.Readings, posterior.Reading{X: x, Y: read(x)})
	}
	if s := New(p); s.Flat() || s.Best[0] > 0.2 {
		t.Errorf("flat, %v, with the best at %v", s.Flat(), s.Best)
	}
}

func TestAMoveIsDownhillAndOnlyWhenSure(t *testing.T) {
	s, _ := run(cube(2), []float64{0.9, 0.2}, 25, scattered(bowl, 0.03, 3), nil)
	if to := s.Move([]float64{0.9, 0.2}); to == nil || bowl(to) > 0.03 {
		t.Errorf("from the start it moves to %v", to)
	}
	for _, offset := range [][2]float64{{0.01, 0}, {-0.01, 0}, {0, 0.01}, {0, -0.01}} {
		if to := s.Move([]float64{s.Best[0] + offset[0], s.Best[1] + offset[1]}); to != nil {
			t.Errorf("it moves by %v for a gain that no reading shows", offset)
		}
	}
}

func TestItLeavesAPointThatIsAnsweredAgainAndAgain(t *testing.T) {
	s, _ := run(cube(2), []float64{0.9, 0.2}, 12, scattered(bowl, 0.03, 4), nil)
	p, stuck := s.Problem, s.Probe().X
	for range longestRun {
		p.Readings = append(p.Readings, posterior.Reading{X: stuck, Y: bowl(stuck)})
	}
	if probe := New(p).Probe(); probe.Why != Explore || posterior.Same(probe.X, stuck) {
		t.Errorf("it asks for %+v", probe)
	}
}

func TestAMovedCostIsToldFromASpike(t *testing.T) {
	moved := func(x []float64) float64 { return bowl([]float64{x[0] - 0.3, x[1] + 0.3}) }
	before := cube(2)
	before.Persist = true
	settled, _ := run(before, []float64{0.9, 0.2}, 40, scattered(bowl, 0.003, 5), nil)
	for name, after := range map[string]func([]float64) float64{"spike": bowl, "moved": moved} {
		p, x, stale := settled.Problem, settled.Watch(), 0
		for y := moved(x); x != nil; {
			p.Readings = append(slices.Clip(p.Readings), posterior.Reading{X: x, Y: y})
			if stale, x = New(p).Moved(); x != nil {
				y = after(x)
			}
		}
		if want := map[string][2]int{"spike": {0, 42}, "moved": {40, 43}}[name]; [2]int{stale, len(p.Readings)} != want {
			t.Errorf("%s: %d of %d readings are stale", name, stale, len(p.Readings))
		}
	}
}

func TestALimitThatLiesLowAndThenRisesIsKept(t *testing.T) {
	load := func(x []float64) float64 { return math.Exp(10 * (0.55 - 0.6*x[0] - 0.8*(1-x[1]))) }
	p, x := cube(2), []float64{0.9, 0.2}
	p.Outputs = []Output{{Most: 1}}
	var s *Search
	for range 40 {
		if load(x) > 1.02 {
			t.Fatalf("reading %d has a load of %.3g", len(p.Readings)+1, load(x))
		}
		p.Readings = append(p.Readings, posterior.Reading{X: x, Y: bowl(x)})
		p.Outputs[0].Readings = append(p.Outputs[0].Readings, posterior.Reading{X: x, Y: load(x)})
		s = New(p)
		if x = s.Probe().X; x == nil {
			break
		}
	}
	if load(s.Best) < 0.9 || load(s.Best) > 1 || bowl(s.Best) > 0.005 {
		t.Errorf("it ends at %.3f, with a cost of %.3g and a load of %.3g", s.Best, bowl(s.Best), load(s.Best))
	}
}
