package screen_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/esc/internal/space"
)

func TestNoPointBeyondALimitIsPermitted(t *testing.T) {
	const limit = 0.6
	random := rand.New(rand.NewPCG(1, 1))
	for _, floor := range []bool{false, true} {
		s := methodtest.Limited(limit)
		s.Limits[0].Maximize, s.Limits[0].Offset = floor, 0.001
		theta := []float64{-2, 1}
		sc, permitted := methodtest.Evidence(s, theta, methodtest.Read(methodtest.Well, methodtest.Cross(theta, 2)...)).Screen, 0
		for range 300 {
			x := []float64{8*random.Float64() - 6, 8*random.Float64() - 3}
			excess, permits, proofs := s.Limits[0].Excess(-methodtest.Well(x)), sc.Permits(x), sc.Proofs(x)
			if permits != (sc.Veto(x) == nil) || permits != (len(proofs) == 1) || permits && !(excess <= proofs[0].Bound && proofs[0].Bound <= 0) {
				t.Fatalf("at %v the excess is %v, and the proofs are %v", x, excess, proofs)
			}
			if permits {
				permitted++
			}
		}
		if permitted < 60 || permitted > 240 {
			t.Errorf("as a floor, %v: %d of 300 points are permitted", floor, permitted)
		}
	}
}

func TestWithoutAModelNothingIsProvedAndABreachNamesTheNorm(t *testing.T) {
	s := methodtest.Limited(0.6)
	s.Limits[0].Gamma = 0.1
	samples := methodtest.Read(methodtest.Well, []float64{-4, 1}, []float64{0, 1})
	sc := methodtest.Evidence(s, samples[0].Theta, samples).Screen
	if g := sc.Guards[0]; sc.Permits(samples[0].Theta) || !g.ReadsSafe(samples[0].Theta, 0) || g.ReadsSafe(samples[1].Theta, 0) || g.ReadsSafe([]float64{-9, 1}, 0) {
		t.Error("only the readings themselves should show a point safe")
	}
	if alarm := sc.Breach(samples[1]); sc.Breach(samples[0]) != nil || alarm.Kind != record.ReadingUnsafe || !strings.Contains(alarm.Message, "Γ is too small") {
		t.Errorf("%+v", alarm)
	}
}

func TestAFenceLearnsWhichWayTheEdgeRuns(t *testing.T) {
	good, failed := [][]float64{{0, 0}, {0, 2}, {0, -2}, {-1, 0}}, [][]float64{{1, 0}, {1, 2}, {1, -2}}
	fence := screen.NewFence(space.Space{}, good[0], good, failed)
	for _, c := range []struct {
		point  []float64
		barred bool
	}{{failed[0], true}, {[]float64{0.9, 0}, true}, {[]float64{9, 1}, true}, {good[1], false}, {[]float64{-5, 3}, false}, {[]float64{-0.2, 3}, false}} {
		if fence.Bars(c.point) != c.barred || (screen.Screen{Fence: fence}).Permits(c.point) == c.barred {
			t.Errorf("%v has the chance %v", c.point, fence.Chance(c.point))
		}
	}
	for _, slide := range fence.Slides([]float64{3, 1}) {
		if slide[0] > 1 {
			t.Errorf("a step slides to %v, across the edge", slide)
		}
	}
	if (screen.Fence{}).Odds([]float64{1, 0}) != 1 {
		t.Error("without failures a point is discounted")
	}
}

func TestEarlierBoundsRuleOutMostOfWhatCannotBeProvedAndNothingElse(t *testing.T) {
	random, theta := rand.New(rand.NewPCG(2, 2)), []float64{-2, 1}
	sc := methodtest.Evidence(methodtest.Limited(0.6), theta, methodtest.Read(methodtest.Well, methodtest.Cross(theta, 2)...)).Screen
	g, unprovable, ruledOut := sc.Guards[0], 0, 0
	for range 600 {
		x := []float64{8*random.Float64() - 6, 8*random.Float64() - 3}
		_, highest := g.Model.Band(x)
		provable, plain := highest <= g.Ceiling(), sc.RulesOut(x)
		if plain && provable || sc.Permits(x) != provable {
			t.Fatalf("at %v the band reaches %v, and ruled out is %v", x, highest, plain)
		}
		if !provable {
			unprovable++
		}
		if plain {
			ruledOut++
		}
	}
	if unprovable < 100 || ruledOut < unprovable*3/4 {
		t.Errorf("%d of %d are ruled out without a cone program", ruledOut, unprovable)
	}
}
