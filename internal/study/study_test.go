package study

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/internal/compare"
	"github.com/kbesc/kbesc/sim"
)

func plan(scenario string, o Options, vary ...string) (*Study, error) {
	base, err := sim.Parse([]byte(scenario))
	if err != nil {
		return nil, err
	}
	for _, v := range vary {
		path, values, _ := strings.Cut(v, "=")
		o.Vary = append(o.Vary, Variation{path, values})
	}
	return New(base, o)
}

func mustPlan(t *testing.T, scenario string, o Options, vary ...string) *Study {
	t.Helper()
	s, err := plan(scenario, o, vary...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func quietly(int, int) {}

func csvOf(t *testing.T, table *Table) string {
	t.Helper()
	var text strings.Builder
	if err := table.WriteCSV(&text, "test"); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestValues(t *testing.T) {
	for vary, want := range map[string][]float64{
		"controller.gamma=5, 1.05,5":          {5, 1.05},
		"controller.start[1]=-0.3:0.3:7":      {-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3},
		"controller.wait=0.1:100:4:log":       {0.1, 1, 10, 100},
		"controller.wait=1:10:3:log":          {1, 3.1623, 10},
		"controller.offset=2400.001:2400:3":   {2400.001, 2400.0005, 2400},
		"controller.keep=1:3:9":               {1, 2, 3},
		"seed=3:1:3":                          {3, 2, 1},
		"controller.offset=-1e30:1e30:3":      {-1e30, 0, 1e30},
		"controller.gamma=1e-30:1e30:3:log":   {1e-30, 1, 1e30},
		"controller.kernel.sigma[1]=2:2:1000": {2},
	} {
		if got := mustPlan(t, "{}", Options{}, vary).Axes[0].Values; !slices.Equal(got, want) {
			t.Errorf("%s gives %v, not %v", vary, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for vary, want := range map[string]string{
		"controller.gama=1":              `"gamma"`,
		"controller.gamma=":              "not a finite number",
		"controller.gamma=1,NaN":         "not a finite number",
		"controller.gamma=-1,1":          "must be at least",
		"controller.gamma=1:2":           "FROM:TO:COUNT",
		"controller.gamma=1:2:2.5":       "whole count",
		"controller.gamma=1:2:1e15":      "too many",
		"controller.delta=0:1:5:log":     "above 0",
		"controller.start=1,2":           "controller.start[0] to controller.start[1]",
		"controller.start[2]=1":          "from 0 to 1",
		"controller.lower[0]=1":          "has none",
		"controller.keep=1.5":            "whole number",
		"controller.maximize=0,1":        "not a number",
		"controller.kernel=1":            "not a number",
		"controller.gamma[0]=1":          "no such part",
		"plant.cloud=0,0.5":              "the paper plant has none",
		"plant.inputs=1,2":               "plant.inputs",
		"=1":                             "needs a path",
		"updates=1 updates=2":            "twice",
		"seed=1:999:999 updates=1:99:99": "999 values × 99 values",
	} {
		_, err := plan("{}", Options{}, strings.Fields(vary)...)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %q", vary, err, want)
		}
	}
}

func TestAnyNumberCanBeVariedAndTheBaseStaysAsItWas(t *testing.T) {
	const scenario = `{"plant":{"kind":"williamsOttoConstrained"},"events":[{"afterUpdate":2,"set":{"plant":{"noise":0.1}}}]}`
	for path, want := range map[string]string{
		"controller.start[1]":              `,0.75]`,
		"controller.kernel.sigma":          `"sigma":0.75`,
		"plant.drift[1]":                   `"drift":[0,0.75]`,
		"controller.constraints[1].atMost": `"atMost":0.75`,
		"controller.constraints.0.gamma":   `"gamma":0.75`,
		"events[0].set.plant.noise":        `{"noise":0.75}`,
	} {
		s := mustPlan(t, scenario, Options{Tolerance: 1}, path+"=0.75")
		before, _ := json.Marshal(s.Base())
		varied, _ := json.Marshal(s.Scenario(0))
		after, _ := json.Marshal(s.Base())
		if !strings.Contains(string(varied), want) || strings.Contains(string(before), want) || string(before) != string(after) {
			t.Errorf("%s: %s\nfrom %s", path, varied, after)
		}
	}
}

// alone scores a row as kbesc compare would, from its scenario's text and with nothing shared.
func alone(t *testing.T, s *Study, row int) map[string]string {
	t.Helper()
	text, _ := json.Marshal(s.Scenario(row))
	problems, err := compare.Read("test", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	result, err := compare.Run(problems[0], s.Controllers[s.Cell(row).Controller], s.Tolerance)
	var out strings.Builder
	if err != nil || compare.WriteCSV(&out, []compare.Result{result}) != nil {
		t.Fatal(err)
	}
	return records(t, out.String())[0]
}

func records(t *testing.T, text string) (all []map[string]string) {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range lines[1:] {
		record := map[string]string{}
		for i, name := range lines[0] {
			record[name] = line[i]
		}
		all = append(all, record)
	}
	return all
}

func checkAgainstCompare(t *testing.T, s *Study) {
	t.Helper()
	for row, got := range records(t, csvOf(t, s.RunAll(2, quietly))) {
		for column, want := range alone(t, s, row) {
			if value, has := got[column]; !has || value != want {
				t.Errorf("%v, row %d, %s: %q, but compare gives %q", s.Axes[0].Path, row, column, value, want)
			}
		}
	}
}

func TestSharedRunsAreThoseOfCompare(t *testing.T) {
	shared := 0
	for _, p := range sim.Parameters() {
		if p.Type != "number" && p.Type != "integer" || len(p.Controllers) == 0 && p.Path != seedPath {
			continue
		}
		s, err := plan(`{"measurements":12}`, Options{}, fmt.Sprintf("%s=%v,%v", p.Path, p.SliderMin, p.SliderMax))
		if err != nil {
			t.Fatal(err)
		}
		if slices.ContainsFunc([]int{0, s.Rows() - 1}, func(row int) bool { _, err := sim.Start(s.Scenario(row)); return err != nil }) {
			continue // an end of the slider contradicts another setting
		}
		checkAgainstCompare(t, s)
		shared += s.Rows() - len(slices.Concat(s.Runs()...))
	}
	if shared < 15 {
		t.Errorf("only %d runs were shared", shared)
	}
	for _, scenario := range []string{
		`{"measurements":12,"controller":{"variableWait":true}}`,
		`{"measurements":12,"controller":{"auto":true,"lower":[-5,-5],"upper":[5,5]}}`,
		`{"measurements":12,"events":[{"afterUpdate":1,"set":{"controller":{"variableWait":true}}}]}`,
		`{"measurements":12,"events":[{"afterUpdate":1,"set":{"plant":{"noise":0.001}}}]}`,
		`{"measurements":12,"plant":{"noise":0.001}}`,
		`{"measurements":12,"plant":{"motion":"weather"}}`,
	} {
		checkAgainstCompare(t, mustPlan(t, scenario, Options{Seeds: 2, Controllers: []string{"standard", "kernel"}}, "controller.delta=0.002,0.1"))
	}
}

func TestNumbersDoNotDependOnTheWorkers(t *testing.T) {
	const typed = `{"plant":{"kind":"formula","inputs":1,"output":"(x1-1)^2","states":[{"rate":"u1-x1"}],"noise":0.001},"measurements":10}`
	once := func(workers int) string {
		return csvOf(t, mustPlan(t, typed, Options{Seeds: 2}, "controller.start=-1:2:3", "controller.gain=0.1,0.3").RunAll(workers, quietly))
	}
	if one, many := once(1), once(7); one != many {
		t.Errorf("one worker:\n%s\nseven:\n%s", one, many)
	}
}

func TestABadCellLosesNoOther(t *testing.T) {
	const unstable = `{"plant":{"kind":"formula","inputs":1,"output":"(x1-1)^2","states":[{"rate":"x1^2*max(u1-5,0)+u1-x1"}]},"controller":{"gain":0.3}}`
	table := mustPlan(t, unstable, Options{Controllers: []string{"kernel"}}, "controller.muMin=100,0.1", "controller.start=0,9").RunAll(1, quietly)
	invalid, good, blown := table.Result(0), table.Result(2), table.Result(3)
	if !strings.Contains(invalid.Failure, "controller.muM") || invalid.Measurements != nil || good.Failure != "" || *good.FinalGap >= *good.StartGap || blown.Failure == "" || blown.Reached {
		t.Error(csvOf(t, table))
	}
}

func TestCoarseRunsComeFirst(t *testing.T) {
	s := mustPlan(t, "{}", Options{Controllers: []string{"kernel", "standard"}}, "controller.gamma=1:2:25", "controller.delta=0:1:25")
	var sizes []int
	for _, pass := range s.Runs() {
		sizes = append(sizes, len(pass))
	}
	if want := []int{5*5 + 1, 9*9 - 5*5, 17*17 - 9*9, 25*25 - 17*17}; !slices.Equal(sizes, want) {
		t.Errorf("passes of %v runs, not %v", sizes, want)
	}
}

func TestSpreadRanksAMissLastAndSkipsARunWithoutACount(t *testing.T) {
	table := NewTable(mustPlan(t, `{"plant":{"noise":1}}`, Options{Seeds: 5, Controllers: []string{"kernel", "standard"}}))
	for seed, r := range []Result{
		{Measurements: new(8)}, {Reached: true, Measurements: new(30), FalseCertificates: 2}, {Reached: true, Measurements: new(10)}, {Reached: true},
	} {
		table.Set(2*seed, r)
		table.Set(2*seed+1, Result{Reached: true, Measurements: new(40)})
	}
	for m, want := range map[Measure]Spread{
		Measurements: {Median: 30, Best: 10, Worst: math.Inf(1), Middle: 2, Known: 4, Reached: 3, Falsified: 1},
		Saving:       {Median: 0.25, Best: 0.75, Worst: math.Inf(-1), Middle: 2, Known: 4, Reached: 3, Falsified: 1},
	} {
		if got := table.Spread(table.RowsOf(0), m); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v, not %+v", m, got, want)
		}
	}
}

func TestAGoodCostBeyondALimitIsNoSmallGap(t *testing.T) {
	table := NewTable(mustPlan(t, "{}", Options{Controllers: []string{"kernel"}}))
	table.Set(0, Result{FinalGap: new(0.0), Violations: 4})
	if gap, _ := table.Value(0, FinalGap); !math.IsInf(gap, 1) {
		t.Errorf("the gap counts as %v", gap)
	}
}

func TestATypedPlantsConstantCanBeVaried(t *testing.T) {
	const typed = `{"plant":{"kind":"formula","inputs":1,"output":"k*(u1-1)^2","constants":{"k":1}},"controller":{"start":[0],"gain":0.1},"measurements":4}`
	s := mustPlan(t, typed, Options{Controllers: []string{"standard"}}, "plant.constants.k=2,3")
	table := s.RunAll(2, quietly)
	if a, b := *table.Result(0).StartGap, *table.Result(1).StartGap; math.Abs(a-2) > 1e-9 || math.Abs(b-3) > 1e-9 || s.Axes[0].Label != "k" {
		t.Errorf("%q gives gaps of %v and %v", s.Axes[0].Label, a, b)
	}
	if _, err := plan(typed, Options{}, "plant.constants.q=1"); err == nil || !strings.Contains(err.Error(), "it has k") {
		t.Error(err)
	}
}
