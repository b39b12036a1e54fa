package pooling

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// Each bound fails with a chance of 2·exp(−m·z²/2), and all of them together with less than the risk.
func TestChancesAddUpToTheRisk(t *testing.T) {
	const risk = 0.05
	sum := 0.0
	for output := range 21 {
		for id := 1; id <= 60; id++ {
			for count := 1; count <= 60; count++ {
				z := Deviations(Share(risk, output), id, count)
				sum += float64(len(radii)) * 2 * math.Exp(-float64(count)*z*z/2)
			}
		}
	}
	if sum > risk || sum < 0.9*risk {
		t.Errorf("the chances add up to %v", sum)
	}
}

// A reader who stops at the first mean that looks sure fools a normal quantile, but not this bound.
func TestBoundHoldsWheneverOneLooks(t *testing.T) {
	const runs, risk = 400, 0.2
	random, fooled, quantileFooled := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range runs {
		sum, worst, worstInDeviations := 0.0, 0.0, 0.0
		for m := 1.0; m <= 300; m++ {
			sum += random.NormFloat64()
			worst, worstInDeviations = max(worst, math.Abs(sum/m)/Deviations(risk, 1, int(m))), max(worstInDeviations, math.Abs(sum)/math.Sqrt(m))
		}
		if worst > 1 {
			fooled++
		}
		if worstInDeviations > 1.2816 {
			quantileFooled++
		}
	}
	if fooled > risk*runs || quantileFooled < runs/2 {
		t.Errorf("of %d runs, %d beat the bound and %d the quantile", runs, fooled, quantileFooled)
	}
}

func TestAPoolIsItsLeaderAndEachLaterNeighbour(t *testing.T) {
	points := [][]float64{{0}, {8}, {0.1}, {0}, {1.5}, {8}, {0.4}}
	list := func(lengths []float64) (text string) {
		for level, members := range Pools(points, lengths) {
			text += fmt.Sprint(level, members, " ")
		}
		return text
	}
	if got, want := list(nil), "1 [0 3] 1 [1 5] "; got != want {
		t.Errorf("repeats: %q, not %q", got, want)
	}
	if got, want := list([]float64{8}), "1 [0 3] 1 [1 5] 2 [0 2 3] 2 [1 5] 3 [0 2 3 6] 3 [1 5] 4 [0 2 3 4 6] 4 [1 5] "; got != want {
		t.Errorf("%q, not %q", got, want)
	}
}
