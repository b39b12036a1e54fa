package tracker

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// A chase is a well of depth 1 whose bottom is at optimum(k), read with scatter.
type chase struct {
	Config
	readings int
	scatter  float64
	width    float64
	optimum  func(k int) []float64
	level    func(k int) float64
	excess   func(k int, x []float64) float64
	fails    func(k int, x []float64) bool

	asked  [][]float64
	gaps   []float64
	events map[Event][]int
}

func (c *chase) gap(k int, x []float64) float64 {
	return 1 - math.Exp(-squaredDistance(x, c.optimum(k))/(c.width*c.width))
}

func (c *chase) run(seed uint64) *Tracker {
	if c.width == 0 {
		c.width = .35
	}
	t, random := New(c.Config), rand.New(rand.NewPCG(seed, 0))
	c.asked, c.gaps, c.events = nil, nil, map[Event][]int{}
	for k := range c.readings {
		x := t.Next()
		c.asked, c.gaps = append(c.asked, x), append(c.gaps, c.gap(k, x))
		if c.fails != nil && c.fails(k, x) {
			t.Fail(x)
			continue
		}
		y := c.gaps[k] + c.scatter*random.NormFloat64()
		if c.level != nil {
			y += c.level(k)
		}
		var excess []float64
		if c.excess != nil {
			excess = []float64{c.excess(k, x) + c.scatter*random.NormFloat64()/4}
		}
		if t.Tell(x, y, excess); t.Ready() && t.Status().Event != Nothing {
			c.events[t.Status().Event] = append(c.events[t.Status().Event], k)
		}
	}
	return t
}

// loss is the mean gap from a reading on.
func (c *chase) loss(from int) float64 { return floats.Sum(c.gaps[from:]) / float64(c.readings-from) }

func fixed(x ...float64) func(int) []float64 { return func(int) []float64 { return x } }

func circling(n int) func(int) []float64 {
	return func(k int) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = .5 + .2/math.Sqrt(float64(n))*math.Sin(float64(k)/float64(30*n)+2*float64(i))
		}
		return x
	}
}

func jumping(at int, from, to []float64) func(int) []float64 {
	return func(k int) []float64 {
		if k < at {
			return from
		}
		return to
	}
}

func from(start ...float64) Config { return Config{Start: start} }

func TestStaysNearTheOptimum(t *testing.T) {
	for name, test := range map[string]struct {
		chase
		most float64
	}{
		"still":          {chase{Config: from(.2, .3), scatter: .02, optimum: fixed(.6, .5)}, .005},
		"gliding":        {chase{Config: from(.9), scatter: .02, optimum: circling(1)}, .025},
		"exact":          {chase{Config: from(.2, .3), optimum: circling(2)}, .01},
		"five inputs":    {chase{Config: from(.3, .3, .4, .7, .6), scatter: .01, width: .5, optimum: circling(5)}, .025},
		"plateau":        {chase{Config: from(.05, .05), scatter: .01, width: .15, optimum: fixed(.7, .6)}, .03},
		"carried off":    {chase{Config: from(.3, .3), scatter: .01, width: .15, optimum: jumping(70, []float64{.2, .2}, []float64{.8, .7})}, .25},
		"exact plateau":  {chase{Config: from(0), width: .04, optimum: fixed(.8)}, .03},
		"drifting level": {chase{Config: from(.2, .3), scatter: .02, optimum: circling(2), level: func(k int) float64 { return 1e6 + math.Sin(float64(k)/40)/2 }}, .04},
		"early spike": {chase{Config: from(.2, .3), scatter: .02, optimum: fixed(.6, .5), level: func(k int) float64 {
			return -30 * math.Exp(-1e3*math.Abs(float64(k-3)))
		}}, .03},
	} {
		test.readings = 300
		for seed := range uint64(2) {
			test.run(seed)
			loss := test.loss(100)
			if !(loss < test.most) {
				t.Errorf("%s, seed %d: loses %.3g, want under %g", name, seed, loss, test.most)
			}
		}
	}
}

func TestTellsWhatHappened(t *testing.T) {
	c := chase{Config: from(.2, .3), readings: 260, scatter: .02, optimum: jumping(200, []float64{.6, .5}, []float64{.45, .65}),
		level: func(k int) float64 {
			switch {
			case k == 100:
				return .5
			case k >= 150:
				return .3
			}
			return 0
		}}
	tracker := c.run(1)
	for event, at := range map[Event]int{Spike: 100, LevelChanged: 150, Moved: 200} {
		if got := c.events[event]; len(got) != 1 || got[0] < at || got[0] > at+10 {
			t.Errorf("event %d of reading %d was found at %v", event, at, got)
		}
	}
	if now := tracker.Cost(tracker.Best()); math.Abs(now.Mean-.3) > 3*now.Deviation+.01 || now.Deviation > .03 {
		t.Errorf("the output is now 0.3, not %v", now)
	}
	gain, want := tracker.Difference(c.Start, tracker.Best()), c.gap(260, c.Start)
	if math.Abs(gain.Mean-want) > 3*gain.Deviation {
		t.Errorf("the start is now worse by %.3g, not %v", want, gain)
	}
}

func TestLearnsScatterThatGrows(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	c := chase{Config: from(.2, .3), readings: 500, scatter: .005, optimum: fixed(.6, .5), level: func(k int) float64 {
		return .1 * float64(min(k/150, 1)) * random.NormFloat64()
	}}
	if s := c.run(1).Status(); s.Scatter < .07 || s.Scatter > .13 || c.loss(350) > .05 {
		t.Errorf("scatter %.3g, want 0.1; loss %.3g", s.Scatter, c.loss(350))
	}
}

func TestFollowsAlongABound(t *testing.T) {
	c := chase{Config: from(.5, .2), readings: 300, scatter: .01, optimum: func(k int) []float64 { return []float64{1.1, .3 + float64(k)/800} }}
	if best := c.run(1).Best(); best[0] != 1 || math.Abs(best[1]-.675) > .05 {
		t.Errorf("ends at %.3g, want [1 0.675]", best)
	}
	for _, x := range c.asked {
		if floats.Min(x) < 0 || floats.Max(x) > 1 {
			t.Fatalf("asked for %v", x)
		}
	}
}

func TestKeepsToAGrid(t *testing.T) {
	snap := func(x []float64) []float64 {
		x[0] = math.Round(x[0]*10) / 10
		return x
	}
	c := chase{Config: Config{Start: []float64{.2, .3}, Snap: snap, Cell: []float64{.1, 0}}, readings: 400, scatter: .01, optimum: circling(2)}
	best := c.run(1).Best()
	for _, x := range append(c.asked, best) {
		if !slices.Equal(x, snap(slices.Clone(x))) {
			t.Fatalf("%v is off the grid", x)
		}
	}
	loss := c.loss(100)
	if loss > .035 {
		t.Errorf("loses %.3g", loss)
	}
}

func TestKeepsALimitThatMoves(t *testing.T) {
	edge := func(k int) float64 { return .5 + .08*math.Sin(float64(k)/60) }
	for name, excess := range map[string]func(int, []float64) float64{
		"plane":       func(k int, x []float64) float64 { return x[0] - edge(k) },
		"exponential": func(k int, x []float64) float64 { return (math.Exp(8*(x[0]-edge(k))) - 1) / 8 },
	} {
		for seed := range uint64(2) {
			c := chase{Config: Config{Start: []float64{.2, .3}, Limits: []Limit{{}}}, readings: 300, scatter: .01, width: .5, excess: excess,
				optimum: func(k int) []float64 { return []float64{.7, .5 + float64(k)/2000} }}
			c.run(seed)
			over, worst, lost := 0, 0.0, 0.0
			for k, x := range c.asked {
				if e := excess(k, x); e > 0 {
					over, worst = over+1, max(worst, e)
				}
				if k >= 100 {
					lost += (c.gaps[k] - c.gap(k, []float64{edge(k), c.optimum(k)[1]})) / 200
				}
			}
			if over > 3 || worst > .005 || lost > .04 {
				t.Errorf("%s, seed %d: %d readings over, by up to %.3g; loses %.3g", name, seed, over, worst, lost)
			}
		}
	}
}

func TestComesBackWithinALimit(t *testing.T) {
	c := chase{Config: Config{Start: []float64{.7, .3}, Limits: []Limit{{}}}, readings: 60, scatter: .01, optimum: fixed(.7, .5),
		excess: func(_ int, x []float64) float64 { return x[0] - .4 }}
	if best := c.run(1).Best(); best[0] > .4 || best[0] < .35 {
		t.Errorf("ends at %.3g, want just under 0.4", best)
	}
}

func TestFailedReadings(t *testing.T) {
	wall := chase{Config: from(.2, .3), readings: 300, scatter: .01, optimum: fixed(.7, .6), fails: func(_ int, x []float64) bool { return x[0] > .55 }}
	wall.run(1)
	failures := 0
	for _, x := range wall.asked {
		if wall.fails(0, x) {
			failures++
		}
	}
	lost := wall.loss(100) - wall.gap(0, []float64{.55, .6})
	if failures > 45 || lost > .06 {
		t.Errorf("at a wall %d readings fail, and it loses %.3g", failures, lost)
	}
	dropouts := chase{Config: from(.9), readings: 400, scatter: .01, optimum: circling(1), fails: func(k int, _ []float64) bool { return k%17 == 0 }}
	dropouts.run(1)
	if dropouts.loss(100) > .04 {
		t.Errorf("with dropouts it loses %.3g", dropouts.loss(100))
	}
}

func TestTheReadingsAreTheWholeState(t *testing.T) {
	c := chase{Config: from(.2, .3), readings: 120, optimum: jumping(80, []float64{.6, .5}, []float64{.45, .65})}
	live, replayed := c.run(1), New(c.Config)
	for k, x := range c.asked {
		replayed.Tell(x, c.gaps[k], nil)
	}
	live.Cost(c.Start)
	if a, b := live.Next(), replayed.Next(); !slices.Equal(a, b) || !slices.Equal(a, live.Next()) {
		t.Errorf("it asks for %v, and after a replay for %v", a, b)
	}
}

func TestOddReadingsGiveUsablePoints(t *testing.T) {
	for name, y := range map[string]func(k int) float64{
		"zeros": func(int) float64 { return 0 },
		"tiny":  func(k int) float64 { return 1e-100 * float64(k%3) },
		"wild":  func(k int) float64 { return math.Pow(-10, float64(k*7%101)) },
		"leap":  func(k int) float64 { return 1e100 * float64(k/70) },
	} {
		tracker := New(from(.5, 1))
		for k := range 100 {
			x := tracker.Next()
			if !(floats.Min(x) >= 0 && floats.Max(x) <= 1 && finite(floats.Sum(x))) {
				t.Fatalf("%s: asks for %v", name, x)
			}
			tracker.Tell(x, y(k), nil)
		}
		if e := tracker.Cost(tracker.Best()); !finite(e.Mean + e.Deviation) {
			t.Errorf("%s: estimates %v", name, e)
		}
	}
}

func TestALongRunStaysSound(t *testing.T) {
	c := chase{Config: from(.9), readings: 5000, scatter: .02, optimum: circling(1)}
	c.run(1)
	if early, late := floats.Sum(c.gaps[100:1100])/1000, c.loss(4000); late > 1.3*early {
		t.Errorf("loses %.3g at first, and %.3g at last", early, late)
	}
}
