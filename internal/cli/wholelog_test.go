package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

const ovenRanges = " --range temp=150:250,time=10:40 "

func ovenYield(temp, time float64) float64 {
	return 70 - math.Pow(temp-210, 2)/200 - math.Pow(time-25, 2)/10
}

func traceOf(t *testing.T, log, args string) (trace sim.Trace) {
	t.Helper()
	_, out, errs := runMain(log, strings.Fields("run --json "+args)...)
	if err := json.Unmarshal([]byte(out), &trace); err != nil {
		t.Fatal(args, errs)
	}
	return trace
}

// Each run knows only the log, to which the last reading has been added.
func TestALogIsTheWholeState(t *testing.T) {
	const header, disagreeing = "temp,time,yield\n", "180,20,63\n200,25,69.5\n220,30,67\n240,20,63\n190,32,63.1\n200,25,67\n"
	for name, c := range map[string]struct {
		rows, flags  string
		scatter, off float64
	}{
		"repeats beyond a hard bound":              {disagreeing, "--delta 0.5", 0, 0},
		"scatter":                                  {disagreeing, "", 0.5, 0},
		"settings achieved":                        {disagreeing, "", 0.1, 0.003},
		"settings achieved, and bound":             {disagreeing, "--delta 0.5", 0, 0.003},
		"a header, and a bound":                    {"", "--delta 0.5", 0.1, 0},
		"a header, a bound, and settings achieved": {"", "--delta 0.5", 0.1, 0.003},
		"a header, and settings achieved":          {"", "", 0.5, 0.003},
		"a header alone":                           {"", "", 0.1, 0},
	} {
		random, log := rand.New(rand.NewPCG(1, 2)), header+c.rows
		var trace sim.Trace
		var last []float64
		for count, repeats := 0, 0; count < 40; count++ {
			if trace = traceOf(t, log, "--data -"+ovenRanges+c.flags); trace.End.Next == nil {
				break
			}
			if repeats++; !slices.Equal(trace.End.Next, last) {
				last, repeats = trace.End.Next, 1
			} else if repeats > 5 {
				t.Errorf("%s: it keeps asking for %v", name, last)
				break
			}
			temp, time := last[0]+100*c.off*(2*random.Float64()-1), last[1]+30*c.off*(2*random.Float64()-1)
			log += fmt.Sprintf("%.6g,%.6g,%.2f\n", temp, time, ovenYield(temp, time)+c.scatter*random.NormFloat64())
		}
		if best := trace.End.Result.Theta; ovenYield(best[0], best[1]) < 69.7 {
			t.Errorf("%s: it ends at %v, from\n%s", name, best, log)
		}
	}
}

func TestFlagsChooseTheKindOfError(t *testing.T) {
	const log, limit = "temp,time,yield,soot\n180,20,63,3.5\n", "--limit soot<=4.5 "
	for flags, wants := range map[string][]string{
		"":                                        {`"errors":"random"`, `"risk":0.05`},
		"--scatter 0.5 --risk 0.01":               {`"errors":"random","scatter":0.5,"risk":0.01`},
		"--delta 0.1 --scatter yield=0.5":         {`"errors":"random","scatter":0.5`, `"delta":0.1`},
		"--measurements 30":                       {`"minReadings":30`},
		limit + "--delta soot=0.01":               {`"errors":"random"`, `{"atMost":4.5,"delta":0.01}`},
		limit + "--slope time=0.1,temp=0.05":      {`"slope":[0.05,0.1]`},
		limit + "--slope soot:1 --scatter soot=0": {`"scatter":0,"slope":[1,1]`},
	} {
		settings, _ := json.Marshal(traceOf(t, log, "--data -"+ovenRanges+flags).Scenario.Controller)
		for _, want := range wants {
			if !strings.Contains(string(settings), want) {
				t.Errorf("%s: no %s in %s", flags, want, settings)
			}
		}
	}
	if c := traceOf(t, log, "--data - --delta 0.5").Scenario.Controller; c.Errors == esc.ErrorsRandom || c.Delta != 0.5 {
		t.Errorf("a hard bound gives %q and %v", c.Errors, c.Delta)
	}
	for flags, want := range map[string]string{
		"--delta 1 --risk 0.1": "leave out --delta", "--risk 5": "at most 0.5", "--scatter tar=1": "neither the output",
		"--slope 1": "has a --limit", limit + "--slope temp=1": "along time too",
	} {
		if status, _, errs := runMain(log, strings.Fields("run --data -"+ovenRanges+flags)...); status != statusBadInput || !strings.Contains(errs, want) {
			t.Errorf("%s: status %d, %q", flags, status, errs)
		}
	}
}

func TestTheResultIsInTheUsersNames(t *testing.T) {
	settings := esc.Auto([]float64{150, 0, 3}, []float64{250, 900, 3})
	settings.Start, settings.Constraints = []float64{180.00000001, 450, 3}, nil
	settings.Maximize = true
	plant := sim.PlantInfo{Inputs: []sim.Quantity{{Name: "temp", Unit: "°C"}, {Name: "stirrer"}, {Name: "lid"}}, Output: sim.Quantity{Name: "yield", Unit: "%"}}
	var out strings.Builder
	printResult(&out, &esc.Result{
		Theta: []float64{210.3456, 412.345, 3}, Readings: 24, Near: 0.31234,
		Output: esc.Estimate{Estimate: 69.9312, Low: 69.6789, High: 70.2123}, Gain: esc.Estimate{Estimate: 7.012, Low: 6.19, High: 7.81},
		Inputs: []esc.InputEffect{{Effect: 18.23, Span: [2]float64{202.456, 218.123}}, {Idle: true, Span: [2]float64{0, 900}}, {Span: [2]float64{3, 3}}},
	}, plant, settings)
	const want = `Best setting for the highest yield, from 24 readings:
  temp = 210 °C   good from 202 to 218; its range moves yield by 18 %
  stirrer = 412   makes no difference that matters
  lid = 3         held fixed
There, yield is 69.9 % (69.6 to 70.3).
The gain is 7 % (6.1 to 7.9) over the start, temp = 180 °C, stirrer = 450, lid = 3.
Brackets are 95% intervals from a fitted model, and prove nothing. Good means within 0.31 % of the best.
`
	if out.String() != want {
		t.Error(out.String())
	}
}
