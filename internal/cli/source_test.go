package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

const ovenLog = "Date,Temperature (°C),Time (min),Yield (%),Notes\n" +
	"2026-01-02,180,20,61,first\n2026-01-03,200,20,68,\n2026-01-04,190,30,70,\"good, crisp\"\n2026-01-05,240,35,failed,burnt\n"

func TestFlagsAndLogsMakeAScenario(t *testing.T) {
	oven := scratchFile(t, "oven.json", `{"plant":{"kind":"manual","names":{"inputs":[{"name":"Time"},{"name":"Temperature"}]}},
		"controller":{"auto":true,"lower":[10,150],"upper":[40,250]}}`)
	for _, c := range []struct{ args, table, want string }{
		{"--cost (b-1)^2+a^2 --range -5:5 --range b=0:2", "", "[a b] from [-5 0] to [5 2], higher false, data []"},
		{"--cost theta1 --range theta1=1:2 --maximize", "", "[θ₁] from [1] to [2], higher true, data []"},
		{"--data -", ovenLog, "[Temperature (°C) Time (min)] from [180 20] to [240 35], higher true, data [180 20] 61"},
		{"--data - --columns 3,yield --range time=10:40 --maximize=false", ovenLog, "[Time (min)] from [10] to [40], higher false, data [20] 61"},
		{"--data -", "Gas,Air,Soot\n1,2,30\n2,1,40\n", "[Gas Air] from [1 1] to [2 2], higher false, data [1 2] 30"},
		{"--data -", "theta1,theta2,y\n1,2,-0.9\n", "[θ₁ θ₂] from [] to [], higher false, data [1 2] -0.9"},
		{"--data -", "1,2,-0.9\n", "[θ₁ θ₂] from [] to [], higher false, data [1 2] -0.9"},
		{"--data -", "temp,time,yield\n180,20,0.6\n200,25,0.7\n", "[temp time] from [180 20] to [200 25], higher true, data [180 20] 0.6"},
		{"--data - --maximize", "theta1,theta2,y\n1,2,0.5\n2,3,0.6\n", "[theta1 theta2] from [1 2] to [2 3], higher true, data [1 2] 0.5"},
		{"--data -", "180,20,63\n200,25,69\n", "[column 1 column 2] from [180 20] to [200 25], higher false, data [180 20] 63"},
		{"--data - --range 2=0:9", "7,2,3,4\n5,6,7,8\n", "[column 1 column 2 column 3] from [5 0 3] to [7 9 7], higher false, data [7 2 3] 4"},
		{"--data - --range temp=150:250,time=25:25", "temp,time,yield\n", "[temp time] from [150 25] to [250 25], higher true, data []"},
		{"--data - --range score=0:9", "score,wear\n1,2\n", "[score] from [0] to [9], higher false, data [1] 2"},
		{"--data - --limit soot<=5", "gas,soot,heat\n1,2,30\n2,9,20\n", "[gas] from [1] to [2], higher false, data [1] 30"},
		{"--data - " + oven, ovenLog, "[Time Temperature] from [10 150] to [40 250], higher false, data [20 180] 61"},
	} {
		status, out, errs := runMain(c.table, append([]string{"run", "--json"}, strings.Fields(c.args)...)...)
		s, err := sim.Parse([]byte(out))
		if status != statusOK || err != nil {
			t.Errorf("%s: status %d, %v, %s", c.args, status, err, errs)
			continue
		}
		var names []string
		for _, input := range sim.Describe(s).Inputs {
			names = append(names, label(input))
		}
		data := "[]"
		if len(s.Data) > 0 {
			data = fmt.Sprint(s.Data[0].Theta, s.Data[0].Y)
		}
		if got := fmt.Sprintf("%v from %v to %v, higher %v, data %s", names, s.Controller.Lower, s.Controller.Upper, s.Controller.Maximize, data); got != c.want {
			t.Errorf("%s: %s, want %s", c.args, got, c.want)
		}
	}
}

func TestBadFlagsNameTheirCause(t *testing.T) {
	for args, want := range map[string]string{
		"--cost x+ --range 0:1":                     `--cost: a value is missing after "+"`,
		"--cost x+y --range x=0:1":                  "y needs one",
		"--cost x --range z=0:1":                    `"z" is not one of the inputs: x`,
		"--cost x --range 1:0":                      "must be below",
		"--cost x --range 0:NaN":                    "must be below",
		"--cost x --range 0,1":                      "write it as",
		"--cost x+y --range 0:1,2:3":                "two ranges",
		"--cost x --range 0:1 s.json":               "only one of them",
		"--data - --delta -1":                       "0 or more",
		"-":                                         "put --data before it",
		"--maximize":                                "go with --cost",
		"--columns a,b":                             "needs a table",
		"--json --csv":                              "cannot go with",
		"--data - --columns yield":                  "needs the inputs and then the output",
		"--data - --columns pressure,4":             "pressure",
		"--data - --columns 2,notes":                "line 2",
		"--cost x --range 0:1 --data - --columns 2": "needs 2 columns",
	} {
		status, out, errs := runMain(ovenLog, strings.Fields("run "+args)...)
		if status != statusBadInput || out != "" || !strings.Contains(errs, want) || strings.Count(errs, "\n") != 1 {
			t.Errorf("%s: status %d, message %q; want %q", args, status, errs, want)
		}
	}
}

func TestReadingsAsCSVKeepNamesAsText(t *testing.T) {
	_, out, errs := runMain("=cmd (°C),Yield (%)\n1,2\n3,failed\n", "run", "--csv", "--data", "-", "--columns", "1,2")
	if want := "'=cmd (°C),Yield (%)\n1,2\n3,failed\n"; out != want {
		t.Errorf("%q, want %q; %s", out, want, errs)
	}
}

func TestReadingsAsCSVKeepTheirTimes(t *testing.T) {
	const want = "heat,wear,timestamp\n1,2,\n0.5,3,60\n0.7,failed,90\n"
	_, out, errs := runMain(`{"plant":{"kind":"manual","names":{"inputs":[{"name":"heat"}],"output":{"name":"wear"}},
		"readings":[{"theta":[0.5],"y":3,"time":60},{"theta":[0.7],"failed":true,"wait":30}]},"data":[{"theta":[1],"y":2}]}`, "run", "--csv", "-")
	if _, again, _ := runMain(out, "run", "--csv", "--data", "-"); out != want || again != want {
		t.Errorf("%q and then %q, want %q; %s", out, again, want, errs)
	}
}

func TestWhatIsGuessedIsSaid(t *testing.T) {
	const limited = `{"plant":{"kind":"manual"},"controller":{"auto":true,"lower":[150],"upper":[250],"resolution":[5],"constraints":[{"atMost":4}]`
	for _, c := range []struct{ args, stdin, want string }{
		{"--data -", "catalyst,heat,ton,yld\nP1,30,1,2\nP2,40,3,4\n", `Leaving out "ton", and the text in "catalyst"`},
		{"--data -", "catalyst,heat,yld\nP1,30,2\nP2,40,4\n", `Leaving out the text in "catalyst".`},
		{"--data -", "catalyst,heat,yld\nP1,30,2\nP2,30,4\n", "rows that differ only there count as repeats"},
		{"--data - --range 150:250", "heat,yld\n2000,2\n255,3\n200,4\n", "heat is far outside its range in 1 row, as at 2000."},
		{"--data -", "a,b,wear\n0,1,1\n0.33,0.66,2\n0.5,0.5,3\n0.8,0.2,4\n1,0,5\n", "add up to"},
		{"--data -", "heat,yld,soot,timestamp\n30,2,1,0\n40,4,2,9\n", "If soot has a limit"},
		{"--data -", "1,2,-0.9\n", "samples of the published example"},
		{"--cost x^2 --range 0:10 --step 2 --start 4.6", "", "Starting from the nearest step, x = 4."},
		{"--cost (x-E)^2 --range 0:5", "", "E stands for Euler's number"},
		{"--cost (x-E)^2 --range x=0:5 --range E=1:2", "", ""},
		{"-", limited + `,"start":[193]}}`, "begins at [195], which is not known to keep the limits"},
		{"-", limited + `}}`, "controller.start is not given"},
		{"-", limited + `,"start":[200]}}`, ""},
	} {
		status, _, errs := runMain(c.stdin, strings.Fields("run "+c.args)...)
		if status != statusOK || !strings.Contains(errs, c.want) || c.want == "" && errs != "" {
			t.Errorf("%s %s: status %d, %q; want %q", c.args, c.stdin, status, errs, c.want)
		}
	}
}

func TestAFormulaKeepsItsLimit(t *testing.T) {
	_, out, errs := runMain("", strings.Fields("run --json --cost w*h --maximize --range 0:10 --limit w+2*h<=8 --start 1")...)
	var trace sim.Trace
	if err := json.Unmarshal([]byte(out), &trace); err != nil {
		t.Fatal(errs)
	}
	if end := trace.Updates[len(trace.Updates)-1].Theta; end[0]*end[1] < 7.5 || end[1]+2*end[0] > 8.01 {
		t.Errorf("ends at %v, and the best is h = 2, w = 4", end)
	}
}

func TestRangesOfDecadesAndStepsFromTheirEnd(t *testing.T) {
	for _, c := range []struct {
		args, log   string
		logarithmic bool
		want        float64 // at the end, unless 0
	}{
		{"--cost (log10(c)+4)^2 --range c=1e-6:1", "", true, 1e-4},
		{"--cost (n-4.4)^2 --range 1:7 --step 2", "", false, 5},
		{"--cost (x-y)^2 --range x=0:9,y=3:3", "", false, 3},
		{"--data -", "c,wear\n0.0001,3\n0.001,2\n0.01,1\n0.1,2\n1,3\n", true, 0},
		{"--data -", "c,wear\n0.0001,3\n0.3,2\n0.5,1\n0.7,2\n1,3\n", false, 0},
		{"--data - --range 1e-4:1", "c,wear\n0,3\n0.3,2\n", false, 0},
	} {
		_, out, errs := runMain(c.log, strings.Fields("run --json "+c.args)...)
		var trace sim.Trace
		if err := json.Unmarshal([]byte(out), &trace); err != nil {
			t.Fatal(c.args, errs)
		}
		if said := strings.Contains(errs, "logarithmic"); said != c.logarithmic || said != (trace.Scenario.Controller.Logarithmic != nil) {
			t.Errorf("%s %q: %v, %s", c.args, c.log, trace.Scenario.Controller.Logarithmic, errs)
		}
		if c.want != 0 && math.Abs(trace.Updates[len(trace.Updates)-1].Theta[0]/c.want-1) > 0.05 {
			t.Errorf("%s ends at %v, not %v", c.args, trace.Updates[len(trace.Updates)-1].Theta, c.want)
		}
		if status, _, errs := runMain(out, "verify", "-"); status != statusOK {
			t.Errorf("%s does not verify: %s", c.args, errs)
		}
	}
}

func TestThePrintedRemedyWorks(t *testing.T) {
	const plant = `{"plant":{"kind":"formula","output":"theta1^2+theta2^2"}`
	_, out, _ := runMain(plant+"}", "run", "-")
	_, remedy, _ := strings.Cut(out, "does that: ")
	_, out, errs := runMain(plant+`,"events":[`+remedy+"]}", "run", "--json", "-")
	var trace sim.Trace
	if err := json.Unmarshal([]byte(out), &trace); err != nil || *trace.Updates[len(trace.Updates)-1].Audit.Cost > 0.01 {
		t.Errorf("the remedy %q: %v, %s", remedy, err, errs)
	}
}

// Each run knows only the log, to which the last reading has been added.
func TestALogLeadsToTheOptimum(t *testing.T) {
	log, best := "Temperature (°C),Time (min),Yield (%)\n", 0.0
	for next, readings := []float64{180, 20}, 0; next != nil && readings < 20; readings++ {
		yield := 75 - math.Pow(next[0]-212, 2)/200 - math.Pow(next[1]-27, 2)/10
		log, best = log+fmt.Sprintf("%.1f,%.1f,%.1f\n", next[0], next[1], yield), max(best, yield)
		_, out, errs := runMain(log, strings.Fields("run --json --data - --range temperature=150:250,time=10:40 --delta 0.1")...)
		var trace sim.Trace
		if err := json.Unmarshal([]byte(out), &trace); err != nil {
			t.Fatal(errs)
		}
		next = trace.End.Next
	}
	if best < 74.7 {
		t.Errorf("the best is 75, but the log is\n%s", log)
	}
}

func TestTheTableShowsWhatAutoAndLimitsAdd(t *testing.T) {
	const limited = `{"plant":{"kind":"formula","output":"(x-3)^2","constrained":[{"name":"heat","unit":"K","output":"x"}]},
		"controller":{"auto":true,"lower":[0],"upper":[4],"constraints":[{"atMost":1}]}}`
	for args, wants := range map[string][]string{
		"--cost (x-1)^2+y^2 --range -5:4":              {"probably gains", "Best setting for the lowest output", "\n  x = 1 "},
		"--cost (x-1)^2+y^2 --range -5:4 --delta 0":    {"measurements  x ", "needs no Γ", "In force at the end: norm bound Γ", "so it is no promise"},
		"--cost x^2+0*sqrt(1-x) --range -2:4":          {"failed", "Failed readings: "},
		"--data " + scratchFile(t, "log.csv", ovenLog): {"over the start, Temperature = 180 °C", "Waiting for a reading", "That reading is for a likely improvement."},
		"-": {"true heat (K)", "ALARM on heat", "VIOLATION of heat by 1 at [2]", "Violations of a limit: ", "not in the transient", "rests on an estimated Γ"},
	} {
		_, out, errs := runMain(limited, strings.Fields("run "+args)...)
		for _, want := range wants {
			if !strings.Contains(out, want) {
				t.Errorf("%s: no %q in\n%s%s", args, want, out, errs)
			}
		}
	}
}
