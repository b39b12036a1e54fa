package inforce

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/kernel"
)

// The cost −κ(·, 0) has norm 1, and near 0 it bends nearly as much as that allows. The
// readings are exact, so all that a pool's interval must cover is that bend.
func TestAPoolHoldsTheCostAtItsCentroid(t *testing.T) {
	for _, kind := range kernel.Kinds() {
		k := kernel.Kernel{Kind: kind, Sigma: []float64{2}, Alpha: 2}
		o := &Output{Widths: []float64{1, 1}, Kernel: k, Gamma: 1, Scatter: 1e-9, Risk: 0.05}
		cost := func(x []float64) float64 { return -k.At(x, []float64{0, 0}) }
		random := rand.New(rand.NewPCG(1, 1))
		var samples []record.Sample
		for id := 1; id <= 200; id++ {
			x := []float64{0.1 * random.NormFloat64(), 0.1 * random.NormFloat64()}
			samples = append(samples, record.Sample{ID: id, Theta: x, Y: cost(x)})
		}
		members := make([]int, len(samples))
		for i := range members {
			members[i] = i
		}
		pool := o.pool(samples, members, o.LengthScales(), 0)
		if miss := math.Abs(pool.Y - cost(pool.Theta)); miss > pool.Delta || miss < pool.Delta/4 {
			t.Errorf("%s: it is off by %.3g, with a bound of %.3g", kind, miss, pool.Delta)
		}
	}
}

func TestRepeatsNarrowTheScatterButNotABias(t *testing.T) {
	o := &Output{Widths: []float64{1}, Kernel: kernel.Kernel{Kind: kernel.SquaredExponential, Sigma: []float64{1}}, Gamma: 1, Delta: 0.1, DriftRate: 0.01, Scatter: 1, Risk: 0.05}
	var samples []record.Sample
	for id := 1; id <= 100; id++ {
		samples = append(samples, record.Sample{ID: id, Theta: []float64{3}, Y: float64(id % 2), Time: 10})
	}
	intervals := o.Intervals(samples, 30)
	want := 0.1 + 0.01*20 + math.Sqrt(2*math.Log(2*4*2*100*101/0.05)/100)
	if pool := intervals[len(intervals)-1]; len(intervals) != 101 || pool.Name != (Name{1, 1}) || pool.Y != 0.5 || math.Abs(pool.Delta-want) > 1e-8 {
		t.Errorf("%d intervals, the last %+v, not within %v", len(intervals), pool, want)
	}
	if want := 0.3 + math.Sqrt(2*math.Log(2*4*7*8*2/0.05)); math.Abs(intervals[6].Delta-want) > 1e-8 {
		t.Errorf("the seventh alone is within %v, not %v", intervals[6].Delta, want)
	}
	if o.Scatter = 0; len(o.Intervals(samples, 30)) != 100 {
		t.Error("bounded errors are pooled")
	}
}
