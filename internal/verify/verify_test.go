package verify_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/verify"
	"github.com/kbesc/kbesc/sim"
)

var scenarios = flag.Uint64("scenarios", 30, "number of random scenarios to verify")

func accept(t *testing.T, scenario object) verify.Report {
	t.Helper()
	trace := run(t, scenario)
	report, err := verify.Trace(encode(t, trace))
	var certified int
	for _, u := range trace.Updates {
		if u.Kind == "kernel" && u.Probable == nil {
			certified++
		}
	}
	if err != nil || report.Updates != len(trace.Updates) || report.CertifiedSteps != certified {
		t.Errorf("%s: %+v with error %v; want %d certified steps", encode(t, scenario), report, err, certified)
	}
	return report
}

func TestHonestTracesPass(t *testing.T) {
	if report := accept(t, object{}); report.CertifiedSteps != 4 {
		t.Errorf("the published run: %+v", report)
	}
	for _, kind := range []string{"kernel", "probing"} {
		for _, plant := range sim.Gallery() {
			if plant.Kind != "formula" && plant.Kind != "manual" {
				accept(t, object{"plant": object{"kind": plant.Kind}, "controller": object{"kind": kind}, "updates": 15})
			}
		}
		if report := accept(t, manualScenario(t, kind)); report.CertifiedSteps == 0 {
			t.Errorf("a manual plant under the %s controller: %+v", kind, report)
		}
	}
	var certified uint64
	for seed := range *scenarios {
		certified += uint64(accept(t, randomScenario(seed)).CertifiedSteps)
	}
	if certified < *scenarios {
		t.Errorf("only %d certified steps in %d scenarios", certified, *scenarios)
	}
}

// A place is one value in a decoded trace.
type place struct {
	path  string
	value any
	set   func(any)
}

func places(path string, value any, set func(any)) []place {
	found := []place{{path, value, set}}
	switch v := value.(type) {
	case object:
		for _, name := range slices.Sorted(maps.Keys(v)) {
			found = append(found, places(path+"."+name, v[name], func(x any) { v[name] = x })...)
		}
	case []any:
		for i := range v {
			step := fmt.Sprintf("[%d]", i)
			if i == len(v)-1 {
				step = "[last]"
			}
			found = append(found, places(path+step, v[i], func(x any) { v[i] = x })...)
		}
	}
	return found
}

func decode(t *testing.T, text []byte) (tree object) {
	t.Helper()
	if err := json.Unmarshal(text, &tree); err != nil {
		t.Fatal(err)
	}
	return tree
}

// unseen matches what docs/how-it-works/solver.md says that no check can see: the audit, and
// the bounds and notes that decided nothing.
var unseen = regexp.MustCompile(`\.audit\.|\.error$|^end\.result\.|\.probable\.|\.trials\[\d+\]\.armijoBound|\.candidates|\.probe\.(score|target)|established\.(remaining|output)`)

// Each number of each update is moved a little, up and down, one at a time.
func TestEveryAlteredNumberFails(t *testing.T) {
	for name, scenario := range map[string]object{
		"published": {"updates": 5, "controller": object{"rho": 0.5}},
		"probing":   manualScenario(t, "probing"),
		"scaled": {"updates": 6, "controller": object{
			"kernel": object{"kind": "matern52", "sigma": []float64{9, 8}}, "gamma": 1.5, "scale": []float64{1.1, 0.9}, "step": "simultaneous",
			"dither": 1, "driftRate": 1e-5, "offset": 0.01, "rho": 0.2,
		}},
		"conflict": {"controller": object{"forget": "never", "rho": 0.5}, "updates": 5, "events": []object{{"afterUpdate": 3, "corrupt": object{"sample": 8, "by": 0.5}}}},
	} {
		tree := decode(t, encode(t, run(t, scenario)))
		if report, err := verify.Trace(encode(t, tree)); err != nil || report.CertifiedSteps == 0 {
			t.Fatalf("%s: %+v, error %v", name, report, err)
		}
		for _, p := range append(places("updates", tree["updates"], nil), places("end", tree["end"], nil)...) {
			number, isNumber := p.value.(float64)
			if !isNumber || unseen.MatchString(p.path) {
				continue
			}
			nudge := 1e-4 * math.Abs(number)
			if number == math.Round(number) {
				nudge = 1
			} else if name == "probing" && strings.Contains(p.path, ".probe.theta") {
				nudge = max(nudge, 2e-4) // a manual plant's reading may lie half that far from its probe
			}
			for _, altered := range []float64{number - nudge, number + nudge} {
				p.set(altered)
				if _, err := verify.Trace(encode(t, tree)); !errors.As(err, new(*verify.Failure)) {
					t.Errorf("%s: %s from %v to %v: error %v", name, p.path, number, altered, err)
				}
			}
			p.set(number)
		}
	}
}

// The claims of a certified step, and the samples of any step, in every setting.
func TestAlteredRandomTracesFail(t *testing.T) {
	claim := regexp.MustCompile(`^updates\[\w+\]\.(descentBound|decreaseBound|trials\[last\]\.armijoBound|mu|theta\[\w+\]|samples\[\w+\]\.theta\[\w+\])$`)
	for seed := range *scenarios {
		random := rand.New(rand.NewPCG(seed, 1))
		tree := decode(t, encode(t, run(t, randomScenario(seed))))
		claims := slices.DeleteFunc(places("updates", tree["updates"], nil), func(p place) bool { return !claim.MatchString(p.path) })
		for range min(3, len(claims)) {
			p := pick(random, claims...)
			altered := p.value.(float64) + pick(random, -1e-3, 1e-3)
			p.set(altered)
			if _, err := verify.Trace(encode(t, tree)); !errors.As(err, new(*verify.Failure)) {
				t.Errorf("seed %d: %s from %v to %v: error %v", seed, p.path, p.value, altered, err)
			}
			p.set(p.value)
		}
	}
}

func TestForgeriesFailForTheRightReason(t *testing.T) {
	// Under the probing controller no standard step gives a sample away.
	probing := object{"controller": object{"kind": "probing"}, "data": []object{
		{"theta": []float64{0, 0}, "y": -0.8187}, {"theta": []float64{0, 0}, "y": -0.8177}, {"theta": []float64{0, 0}, "y": -0.8197},
	}}
	contradicted := object{"controller": object{"forget": "never"}, "updates": 1, "data": []object{{"theta": []float64{0, 0}, "y": -0.8}, {"theta": []float64{0, 0}, "y": -0.7}}}
	stopping := object{"controller": object{"auto": true, "lower": []float64{-8, -8}, "upper": []float64{8, 8}, "delta": 0.01}, "measurements": 60}
	proving := object{"controller": object{"kind": "probing"}, "updates": 8}
	corrupted := object{"controller": object{"forget": "never"}, "updates": 3, "events": []object{{"afterUpdate": 1, "corrupt": object{"sample": 1, "by": 0.5}}}}
	for _, c := range []struct {
		scenario object
		forge    func(*sim.Trace)
		want     string
	}{
		{object{}, func(t *sim.Trace) { *t.Updates[2].DescentBound *= 1 + 1e-8 }, "update 3: the descent bound is stronger"},
		{object{}, func(t *sim.Trace) { *t.Updates[2].DescentBound *= 1 - 1e-8 }, "update 3: the descent bound is weaker"},
		{object{}, func(t *sim.Trace) { t.Scenario.Controller.Gamma = 1.06 }, "descent bound is stronger"},
		{object{}, func(t *sim.Trace) { t.Scenario.Controller.Delta = 0.003 }, "model is not the least"},
		{object{}, func(t *sim.Trace) { t.Updates[24].Samples[3].Y += 1e-12 }, "update 25: the standard step"},
		{object{}, func(t *sim.Trace) { t.Updates[2].ArmijoCertificate = nil }, "Armijo bound has no certificate"},
		{object{}, func(t *sim.Trace) { t.Updates[2].ArmijoCertificate.Multipliers[0].Weight = 1e30 }, "too large to check"},
		{object{}, func(t *sim.Trace) { t.Updates[2].Trials = nil }, "without a trial"},
		{object{}, func(t *sim.Trace) { t.Updates[2].Kind = "standard" }, "neither plainly"},
		{object{}, func(t *sim.Trace) { t.Updates = slices.Delete(t.Updates, 1, 2) }, "update 2: it is numbered 3"},
		{object{}, func(t *sim.Trace) { // a longer step, with all that refers to it
			u := &t.Updates[2]
			u.Trials = u.Trials[:1]
			u.Trials[0].ArmijoBound, u.Mu, u.Theta = -0.01, u.Trials[0].Mu, u.Trials[0].Theta
		}, "update 3: the Armijo bound is stronger"},
		{probing, func(t *sim.Trace) { t.Scenario.Data[0].Y += 0.006 }, "misses sample 1"},
		{corrupted, func(t *sim.Trace) { t.Scenario.Events[0].Corrupt.By = 0 }, "not shown to conflict"},
		{corrupted, func(t *sim.Trace) { *t.Updates[1].ModelNorm *= 100 }, "update 2: the norm of its conflict"},
		{contradicted, func(t *sim.Trace) { *t.Updates[0].ModelNorm *= 100 }, "update 1: the norm of its conflict"},
		{corrupted, func(t *sim.Trace) { t.Updates[0].ModelNorm = new(0.5) }, "no weights"},
		{corrupted, func(t *sim.Trace) { t.Updates[1].Rejection = "noData" }, "reason for rejection"},
		{object{}, func(t *sim.Trace) { t.Updates[2].Trials[0].ArmijoBound *= 100 }, "more than Γ alone allows"},
		{object{}, func(t *sim.Trace) { t.Updates[2].Method = "prove" }, "do not call for the method"},
		{object{}, func(t *sim.Trace) { t.Updates[2].Veto = &esc.Veto{Theta: []float64{0, 0}} }, "no constraint 0"},
		{object{}, func(t *sim.Trace) { t.Updates = t.Updates[:20] }, "at the end, it has 20 updates, not 25"},
		{stopping, func(t *sim.Trace) { t.Updates[0].Method = "prove" }, "do not call for the method"},
		{stopping, func(t *sim.Trace) { t.End.Established.Theta = []float64{0, 0} }, "at the end, its conclusion is not about"},
		{stopping, func(t *sim.Trace) { t.End.Established.Reach *= 2 }, "at the end, its conclusion is not about"},
		{stopping, func(t *sim.Trace) { t.End.Established.Estimates.Delta /= 2 }, "at the end, its delta"},
		{stopping, func(t *sim.Trace) { t.End.Established.Output[0] += 1e-6 }, "at the end, its output"},
		{stopping, func(t *sim.Trace) { *t.End.Established.Remaining = -1e-9 }, "at the end, its readings show more to gain"},
		{proving, func(t *sim.Trace) { rejectedCandidate(t).Bound = -10 }, "less than the model itself"},
		{corrupted, func(t *sim.Trace) { t.Scenario.Events = nil }, "events[0] is recorded, but is not due"},
	} {
		trace := run(t, c.scenario)
		if _, err := verify.Trace(encode(t, trace)); err != nil {
			t.Errorf("before the forgery for %q: %v", c.want, err)
		}
		c.forge(&trace)
		if _, err := verify.Trace(encode(t, trace)); !errors.As(err, new(*verify.Failure)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want one with %q", err, c.want)
		}
	}
}

func rejectedCandidate(t *sim.Trace) *esc.Candidate {
	i := slices.IndexFunc(t.Updates, func(u sim.Update) bool { return u.Kind == esc.ProbeUpdate && len(u.Candidates) > 0 })
	return &t.Updates[i].Candidates[0]
}

func TestReadingsWithTheirOwnTimesPass(t *testing.T) {
	readings := []object{
		{"theta": []float64{0.5}, "y": 1, "time": 60, "wait": 5}, {"theta": []float64{0.5}, "y": 1, "wait": 2.5},
		{"theta": []float64{0.1}, "y": 2, "time": 900}, {"theta": []float64{0.9}, "y": 3, "time": 20}, {"theta": []float64{0.7}, "y": 2},
	}
	scenario := object{"plant": object{"kind": "manual", "readings": readings}, "controller": object{"auto": true, "lower": []float64{0}, "upper": []float64{1}}}
	accept(t, scenario)
	trace := run(t, scenario)
	*trace.Scenario.Plant.Readings[2].Time++
	if _, err := verify.Trace(encode(t, trace)); err == nil || !strings.Contains(err.Error(), "time of sample 3") {
		t.Errorf("an altered time gives %v", err)
	}
}

func TestDamagedTracesCauseNoPanic(t *testing.T) {
	damages := []any{nil, 0, -1, 1.7e308, -1.7e308, 5e-324, "", true, []any{}, []any{1}, object{}}
	var refused int
	for seed := range *scenarios {
		random := rand.New(rand.NewPCG(seed, 2))
		scenario := pick(random, randomScenario, benchScenario)(seed)
		scenario["updates"] = 4
		tree := decode(t, encode(t, run(t, scenario)))
		for _, part := range []string{"scenario", "updates", "end"} {
			all := places(part, tree[part], func(x any) { tree[part] = x })
			for range 10 {
				p := pick(random, all...)
				p.set(pick(random, damages...))
				if _, err := verify.Trace(encode(t, tree)); err != nil {
					refused++
				}
				p.set(p.value)
			}
		}
	}
	if refused < 5*int(*scenarios) {
		t.Errorf("only %d damaged traces were refused", refused)
	}
}

func TestWhatIsNotATraceIsNoFailure(t *testing.T) {
	published := string(encode(t, run(t, object{"updates": 1})))
	for _, c := range [][2]string{
		{"", "line 1"},
		{"{\n\n]", "line 3"},
		{"[]", "not a trace"},
		{`{"updates": 25}`, "not a trace"},
		{`{"version": 1, "updates": []}`, "not a trace"},
		{strings.Replace(published, `"version":1`, `"version":2`, 1), "version: is 2"},
		{strings.Replace(published, `"gamma":1.05`, `"gamma":"big"`, 1), "scenario.controller.gamma: unexpected string"},
		{strings.Replace(published, `"sigma":5`, `"sigma":0`, 1), "kernel.sigma must be positive"},
		{strings.Replace(published, "squaredExponential", "cubic", 1), `unknown kernel.kind "cubic"`},
	} {
		if _, err := verify.Trace([]byte(c[0])); err == nil || errors.As(err, new(*verify.Failure)) || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("error %v, want one with %q", err, c[1])
		}
	}
}
