package bayes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/posterior"
)

func logged(f func([]float64) float64, points ...[]float64) Problem {
	p := cube(len(points[0]))
	for _, x := range points {
		p.Readings = append(p.Readings, posterior.Reading{X: x, Y: f(x)})
	}
	return p
}

// A slope that runs down to a cliff: the one reading beyond its edge looks like an outlier.
func TestAPointThatReadBadlyIsReadAgainAndNeverTheBest(t *testing.T) {
	read := scattered(func(x []float64) float64 { return x[0] }, 0.01, 1)
	p := logged(func([]float64) float64 { return 10 }, []float64{0})
	for i := range 23 {
		x := []float64{0.2 + float64(i)/30}
		p.Readings = append(p.Readings, posterior.Reading{X: x, Y: read(x)})
	}
	p.Readings[0], p.Readings[10] = p.Readings[10], p.Readings[0]
	s := New(p)
	if !slices.Contains(s.Model.Outliers(), 10) {
		t.Fatal("the cliff is not discounted, so this tests nothing")
	}
	if probe := s.Probe(); probe.Why != Repeat || probe.X[0] != 0 {
		t.Errorf("it asks for %+v", probe)
	}
	if s.Recommend(p.Readings[0].X); s.Best[0] < 0.1 {
		t.Errorf("it recommends %v", s.Best)
	}
}

func TestItDoesNotMoveToAFloorThatNoReadingHasApproached(t *testing.T) {
	var walls [][]float64
	for i := range 12 {
		walls = append(walls, []float64{0.3 - 0.025*float64(i)}, []float64{0.7 + 0.025*float64(i)})
	}
	s := New(logged(func(x []float64) float64 { return math.Pow(x[0]-0.5, 2) }, walls...))
	if to := s.Move(walls[0]); math.Abs(s.Best[0]-0.5) > 0.05 || to != nil && math.Abs(to[0]-0.5) < 0.19 {
		t.Errorf("with the best estimate at %v it moves to %v", s.Best, to)
	}
}

func TestCloseUpItMovesFromAPointThatWasNeverRead(t *testing.T) {
	p := cube(2)
	p.Persist = true
	s, _ := run(p, []float64{0.9, 0.2}, 100, bowl, func(s *Search) bool { return s.close() && s.Prior.Extent < 0.05 })
	if to := s.Move([]float64{0.45, 0.6}); !s.close() || !slices.Equal(to, s.Read) {
		t.Errorf("close up, %v, it moves to %v", s.close(), to)
	}
}

func TestTheStartIsReadTwiceUnlessReadingsAreExact(t *testing.T) {
	start := []float64{0.9, 0.2}
	if s, _ := run(cube(2), start, 20, scattered(bowl, 0.03, 1), nil); s.timesRead(start) != 2 {
		t.Errorf("under scatter it is read %d times", s.timesRead(start))
	}
	p := logged(bowl, start, []float64{0.5, 0.5}, []float64{0.5, 0.5})
	if s, _ := run(p, []float64{0.5, 0.7}, 20, bowl, nil); s.timesRead(start) != 1 {
		t.Errorf("on exact readings it is read %d times", s.timesRead(start))
	}
}

func TestHavingGainedNothingItLooksFurtherBeforeItStops(t *testing.T) {
	wells := func(x []float64) float64 {
		return 1 - math.Exp(-math.Pow((x[0]-0.2)/0.2, 2)) - 2*math.Exp(-math.Pow((x[0]-0.8)/0.08, 2))
	}
	for seed := range uint64(5) {
		if s, _ := run(cube(1), []float64{0.2}, 100, scattered(wells, 0.03, seed), nil); wells(s.Best) > -0.5 {
			t.Errorf("seed %d: after %d readings it ends at %.3g", seed, len(s.Readings), s.Best)
		}
	}
}

func TestFromAGoodStartItSoonHasLookedFarEnough(t *testing.T) {
	for seed := range uint64(3) {
		if s, last := run(cube(2), []float64{0.3, 0.6}, 100, scattered(bowl, 0.01, seed), nil); last.Why != Settled || len(s.Readings) > 50 {
			t.Errorf("seed %d: it takes %d readings", seed, len(s.Readings))
		}
	}
}

func TestManyZerosDoNotMakeTheOtherReadingsAlike(t *testing.T) {
	for _, c := range [][2]int{{2, 120}, {6, 400}} {
		p, random := cube(c[0]), rand.New(rand.NewPCG(1, 2))
		for range c[1] {
			x := make([]float64, c[0])
			for i := range x {
				x[i] = random.Float64()
			}
			y := max(x[0]-0.4, 0) * 1000 * math.Exp(0.3*random.NormFloat64())
			if random.Float64() < 0.2 {
				y = 0
			}
			p.Readings = append(p.Readings, posterior.Reading{X: x, Y: y})
		}
		if s := New(p); s.Flat() {
			t.Errorf("%d readings from 0 to 600 are called alike", c[1])
		} else if x := []float64{1, 0.5}; len(x) == c[0] && s.Cost(x).Estimate < 200 {
			t.Errorf("it expects %.3g where readings are about 500", s.Cost(x))
		}
	}
}

func TestTheBestCostIsNoSurerThanItsOwnReadingsAllow(t *testing.T) {
	cone := func(x []float64) float64 { return math.Sqrt(bowl(x) + 0.01) }
	held := 0
	for seed := range uint64(10) {
		s, _ := run(cube(2), []float64{0.9, 0.2}, 50, scattered(cone, 0.05, seed), nil)
		if cost := s.BestCost(); cost.Low < cone(s.Best) && cone(s.Best) < cost.High {
			held++
		}
	}
	if held < 8 {
		t.Errorf("the interval holds a blunt tip in %d of 10 runs", held)
	}
}

func TestItSlidesAlongALimit(t *testing.T) {
	load := func(x []float64) float64 { return x[0] + 2*x[1] }
	cost := scattered(func(x []float64) float64 { return -x[0] * x[1] }, 0.001, 1)
	p, x := cube(2), []float64{0.1, 0.34}
	p.Outputs = []Output{{Most: 0.8}}
	var s *Search
	for ; x != nil && len(p.Readings) < 30; x = s.Probe().X {
		p.Readings = append(p.Readings, posterior.Reading{X: x, Y: cost(x)})
		p.Outputs[0].Readings = append(p.Outputs[0].Readings, posterior.Reading{X: x, Y: load(x)})
		s = New(p)
	}
	if load(s.Best) > 0.8 || s.Best[0]*s.Best[1] < 0.078 {
		t.Errorf("it ends at %.3f, and the best is at 0.4, 0.2", s.Best)
	}
}
