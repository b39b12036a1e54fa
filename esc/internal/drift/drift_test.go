package drift

import (
	"math"
	"math/rand/v2"
	"testing"
)

// search closes in on the bottom of a bent valley, as a controller does, and never repeats a point.
func search(seed uint64, readings int, scatter float64, level func(k float64) float64) (points [][]float64, y []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	for k := range readings {
		radius := .4 * math.Pow(.9, float64(k))
		u, v := radius*(1+random.NormFloat64()), radius*random.NormFloat64()
		points = append(points, []float64{.5 + u, .5 + v})
		y = append(y, math.Log(1+4*u*u+9*(v-u*u)*(v-u*u))+level(float64(k))+scatter*random.NormFloat64())
	}
	return points, y
}

func TestFindsATrend(t *testing.T) {
	for _, c := range []struct {
		readings      int
		scatter, rate float64
	}{{30, 0, .002}, {30, 0, -.002}, {60, .005, -.002}, {200, .05, .01}} {
		points, y := search(1, c.readings, c.scatter, func(k float64) float64 { return 70 + c.rate*k })
		if trend := Find(points, y, 0); trend == nil || math.Abs(trend.Rate/c.rate-1) > .25 {
			t.Errorf("%+v: found %+v", c, trend)
		}
		if trend := Find(points, y, 1); trend != nil {
			t.Errorf("%+v: a change of less than 1 is reported", c)
		}
	}
}

func TestAStillPlantRaisesNoAlarm(t *testing.T) {
	for seed := range uint64(90) {
		spike := func(k float64) float64 { return float64(seed%2) * math.Exp(-99*math.Abs(k-float64(seed/2))) }
		points, y := search(seed, 10+int(seed/2), []float64{0, .001, .1}[seed%3], spike)
		if trend := Find(points, y, .001); trend != nil {
			t.Errorf("seed %d: found %+v", seed, trend)
		}
	}
}

func TestThreeRepeatsInLineShowATrendUnlessRounded(t *testing.T) {
	points := [][]float64{{.5}, {.5}, {.5}}
	if trend := Find(points, []float64{math.Pi, math.Pi + .01, math.Pi + .02}, 0); trend == nil || math.Abs(trend.Rate-.01) > 1e-9 {
		t.Errorf("found %+v", trend)
	}
	if trend := Find(points, []float64{63.1, 63.2, 63.3}, 0); trend != nil {
		t.Errorf("found %+v in rounded readings", trend)
	}
}

func TestAnOrderlyLogIsNoDrift(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, reading := range map[string]func(k float64) ([]float64, float64){
		"sweep":    func(k float64) ([]float64, float64) { return []float64{k / 36}, k },
		"dilution": func(k float64) ([]float64, float64) { return []float64{math.Pow(.8, k)}, k },
		"raster":   func(k float64) ([]float64, float64) { return []float64{math.Floor(k/6) / 5, math.Mod(k, 6) / 5}, k },
		"doubled":  func(k float64) ([]float64, float64) { return []float64{math.Floor(k/2) / 18}, math.Floor(k / 2) },
	} {
		for _, scatter := range []float64{0, .01, 1} {
			var points [][]float64
			var y []float64
			for k := range 36 {
				x, output := reading(float64(k))
				points, y = append(points, x), append(y, output+scatter*random.NormFloat64())
			}
			if trend := Find(points, y, 0); trend != nil {
				t.Errorf("%s, scatter %v: found %+v", name, scatter, trend)
			}
		}
	}
}
