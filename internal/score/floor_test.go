package score

import (
	"math"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

func TestOnlyALevelWHasAFloor(t *testing.T) {
	for name, c := range map[string]struct {
		updates int
		w       func(k float64) float64
		want    float64
	}{
		"level":     {40, func(k float64) float64 { return max(10-k, 1+math.Mod(k, 2)/2) }, 1.5},
		"falling":   {40, func(k float64) float64 { return math.Pow(0.8, k) }, math.NaN()},
		"rising":    {40, func(k float64) float64 { return math.Pow(1.2, k) }, math.NaN()},
		"too short": {8, func(float64) float64 { return 1 }, math.NaN()},
	} {
		updates := make([]sim.Update, c.updates)
		for k := range updates {
			updates[k].Audit = &sim.Audit{W: new(c.w(float64(k)))}
		}
		if got := Floor(updates); got != c.want && !(math.IsNaN(got) && math.IsNaN(c.want)) {
			t.Errorf("%s: %v", name, got)
		}
	}
}
