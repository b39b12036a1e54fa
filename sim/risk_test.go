//go:build !js

package sim_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// riskOf runs one bump of norm 1, with a limit in every fourth run. It counts the certified
// steps, the runs in which any certificate is false, and those in which any error bound is.
func riskOf(t *testing.T, runs int, promised float64) (steps, falseRuns, brokenRuns int) {
	for seed := range runs {
		controller := []string{`"kind":"kernel","dither":1.5`, `"kind":"kernel","dither":0.5,"step":"simultaneous"`, `"kind":"probing"`, fmt.Sprintf(
			`"kind":"probing","constraints":[{"atMost":0.8,"scatter":%v,"gamma":1.05,"kernel":{"sigma":5}}]`, promised)}[seed%4]
		loop, err := sim.Start(parse(t, fmt.Sprintf(`{
			"plant":{"kind":"formula","output":"-exp(-((a-3)^2+(b-1)^2)/50)","scatter":0.01,"seed":%d,"constrained":[{"output":"exp(-((a-5)^2+(b-2)^2)/50)","scatter":0.01}]},
			"controller":{"errors":"random","scatter":%v,"delta":0,"forget":"never",%s},"measurements":30}`, seed, promised, controller)))
		if err != nil {
			t.Fatal(err)
		}
		for loop.Step() {
		}
		updates := loop.Trace().Updates
		for _, u := range updates {
			if u.Kind == esc.KernelUpdate {
				steps++
			}
		}
		if slices.ContainsFunc(updates, func(u sim.Update) bool { return u.Audit.FalseCertificate || len(u.Audit.Violations) > 0 }) {
			falseRuns++
		}
		if slices.ContainsFunc(updates, func(u sim.Update) bool { return !u.Audit.ErrorsWithinBound }) {
			brokenRuns++
		}
	}
	return steps, falseRuns, brokenRuns
}

func TestAWholeRunHoldsButForItsRisk(t *testing.T) {
	runs := 1000
	if testing.Short() {
		runs = 40
	}
	steps, falseRuns, brokenRuns := riskOf(t, runs, 0.01)
	t.Logf("%d runs: %d certified steps, %d runs with a false certificate, %d with a broken error bound", runs, steps, falseRuns, brokenRuns)
	if steps < runs || 20*max(falseRuns, brokenRuns) > runs {
		t.Error("too few steps, or too many false")
	}
	if _, falseRuns, brokenRuns = riskOf(t, 40, 0.0005); falseRuns == 0 || brokenRuns < 40 {
		t.Errorf("with a twentieth of the scatter promised, only %d runs of 40 are false and %d broken", falseRuns, brokenRuns)
	}
}
