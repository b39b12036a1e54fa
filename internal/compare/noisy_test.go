//go:build !js

package compare

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/kbesc/kbesc/esc"
)

func trySet(t *testing.T, set string, seeds uint64, pick func(Noisy) bool) (trials []Trial) {
	t.Helper()
	if testing.Short() {
		t.Skip("a whole set is not quick")
	}
	problems, err := ReadNoisy(set, Set(set))
	if err != nil || problems == nil {
		t.Fatalf("%s: %v", set, err)
	}
	for _, p := range problems {
		for seed := uint64(1); seed <= seeds && pick(p); seed++ {
			trial, err := p.Try(seed)
			if err != nil {
				t.Fatal(err)
			}
			trials = append(trials, trial)
		}
	}
	return trials
}

func TestScatteredReadingsLeaveLessThanBotorch(t *testing.T) {
	trials := trySet(t, "noisy", 3, func(Noisy) bool { return true })
	got, peer := tallyOf(trials), meanLeft(peerShares(trials, "botorch"))
	t.Logf("%+v", got)
	if got.left > 0.75*peer || 50*got.overHalf > got.runs || 20*got.falseMoves > got.moves || 10*min(got.outputs, got.gains) < 9*got.runs {
		t.Errorf("%+v, where BoTorch leaves %.3g", got, peer)
	}
}

func TestGrowingScatterAndOutliersDoLittleHarm(t *testing.T) {
	got := tallyOf(trySet(t, "noisy-hard", 3, func(p Noisy) bool { return len(p.Start) < 8 }))
	t.Logf("%+v", got)
	if got.left > 0.015 || got.overHalf > 1 || 20*got.falseMoves > got.moves || 10*min(got.outputs, got.gains) < 9*got.runs {
		t.Errorf("%+v", got)
	}
}

func withRandomErrors(p *Problem) bool {
	p.Scenario.Controller.Errors, p.Scenario.Controller.Delta = esc.ErrorsRandom, esc.Open
	return true
}

func TestExactReadingsNeedNotBeDeclared(t *testing.T) {
	results := runSet(t, "field", "probing", func(p *Problem) bool { return p.Scenario.Plant.Noise == 0 && withRandomErrors(p) })
	var ratios []float64
	for _, r := range results {
		ratios = append(ratios, r.count()/r.asPeer(yardstick).count())
	}
	solved, ratio := countIf(results, func(r Result) bool { return r.Reached }), stat.GeometricMean(ratios, nil)
	t.Logf("%d %.2f", solved, ratio)
	if solved < 23 || ratio > 0.8 {
		t.Errorf("%d of %d solved, with %.2f of the measurements", solved, len(results), ratio)
	}
}

func TestRandomErrorsKeepSteepLimits(t *testing.T) {
	crossed := map[string]int{}
	for _, r := range runSet(t, "steep", "probing", withRandomErrors) {
		shape, _, _ := strings.Cut(r.Problem, " ")
		if r.Violations > 0 {
			crossed[shape]++
		}
		if crossed[shape] > 2 || !(r.Gap < r.StartGap/20) {
			t.Errorf("%d cross; %+v", crossed[shape], r)
		}
	}
	reactor := runSet(t, "williams-otto", "probing", withRandomErrors)
	good := countIf(reactor, func(r Result) bool { return r.Reached && r.Measurements <= 30 && r.Violations == 0 })
	t.Log(crossed, good)
	if good < 19 {
		t.Errorf("%d of %d runs reach a profit of 70 within the limits", good, len(reactor))
	}
}

func TestNoisyProblemsAreToldFromOthers(t *testing.T) {
	if problems, err := ReadNoisy("field", Set("field")); problems != nil || err != nil {
		t.Errorf("the field problems are taken for noisy ones: %v", err)
	}
	_, err := ReadNoisy("mine", []byte(`[{"output":"theta1","lower":[0],"upper":[1],"start":[0.5],"scatter":1,"readings":9}]`))
	if err == nil || !strings.Contains(err.Error(), `mine[0]: needs a "gap"`) {
		t.Errorf("without a gap: %v", err)
	}
}
