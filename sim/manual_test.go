package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kbesc/kbesc/sim"
)

// typeBack answers a manual run with the points that it prints.
func typeBack(t *testing.T, controller string, readings int) sim.Trace {
	var typed []string
	for {
		trace := run(t, `{"plant":{"kind":"manual","readings":[`+strings.Join(typed, ",")+`]},"controller":{`+controller+`}}`)
		if len(typed) == readings || trace.End.Reason != sim.Waiting {
			return trace
		}
		point := strings.TrimSuffix(strings.TrimPrefix(trace.End.Message, "Waiting for a reading at "), ".")
		typed = append(typed, fmt.Sprintf(`{"theta":%s,"y":%v}`, strings.ReplaceAll(point, " ", ","), -0.5-0.001*float64(len(typed))))
	}
}

func TestAPrintedPointIsAcceptedBack(t *testing.T) {
	check := func(fail func(string, ...any), controller string) {
		trace := typeBack(t, controller, 3)
		extra := len(trace.End.Extra)
		for _, u := range trace.Updates {
			extra += len(u.Extra)
		}
		if extra > 0 {
			fail("%s: %d readings were not taken as answers", controller, extra)
		}
	}
	check(t.Errorf, `"start":[12345.678949]`)
	rapid.Check(t, func(r *rapid.T) {
		power := func(label string, low, high int) float64 { return math.Pow10(rapid.IntRange(low, high).Draw(r, label)) }
		start := -1.2345678949876543 * power("size", -12, 20)
		width := -start * power("width", -9, 1)
		controller := fmt.Sprintf(`"kind":%q,"start":[%v],"lower":[%v],"upper":[%v],"auto":%v,"resolution":[%v]`,
			rapid.SampledFrom(kinds).Draw(r, "kind"), start, start-width, start+width, rapid.Bool().Draw(r, "auto"),
			rapid.SampledFrom([]float64{0, width / 7, width / 1e4}).Draw(r, "resolution"))
		check(r.Fatalf, controller)
	})
}

func TestTheOtherDitherPointIsNoAnswer(t *testing.T) {
	trace := run(t, `{"plant":{"kind":"manual","readings":[{"theta":[10000000.01],"y":0}]},"controller":{"start":[1e7]}}`)
	if len(trace.End.Extra) != 1 || trace.End.Message != "Waiting for a reading at [9999999.99]." {
		t.Errorf("%+v", trace.End)
	}
}

func TestAManualReadingCanFail(t *testing.T) {
	const controller = `"controller":{"auto":true,"lower":[150,10],"upper":[250,40],"resolution":[5,1],"start":[181,20.2]}`
	trace := run(t, `{"plant":{"kind":"manual","readings":[{"theta":[180,20],"failed":true}]},`+controller+`}`)
	if first := trace.Updates[0].Samples[0]; !first.Failed || first.ID != 1 || slices.Equal(trace.End.Next, first.Theta) {
		t.Errorf("after %+v: %+v", first, trace.End)
	}
	if saved := marshal(t, trace.Scenario.Plant.Readings); saved != `[{"failed":true,"theta":[180,20]}]` {
		t.Errorf("saved as %s", saved)
	}
}

func TestReadingsKeepTheirTimes(t *testing.T) {
	const readings = `[{"theta":[3],"y":1,"time":10},{"theta":[4],"y":2,"wait":2.5},{"failed":true,"theta":[5],"time":900,"wait":3},` +
		`{"theta":[6],"y":3,"time":20},{"theta":[7],"y":4}]`
	trace := run(t, `{"plant":{"kind":"manual","readings":`+readings+`},"controller":{"kind":"standard","start":[0],"wait":7}}`)
	var got [][2]float64
	for _, s := range trace.End.Extra {
		got = append(got, [2]float64{s.Time, s.Wait})
	}
	// The clock does not run backward for the fourth.
	if want := [][2]float64{{10, 10}, {12.5, 2.5}, {900, 3}, {900, 0}, {907, 7}}; !slices.Equal(got, want) {
		t.Errorf("times and waits are %v, want %v", got, want)
	}
	if saved := marshal(t, trace.Scenario.Plant.Readings); saved != readings {
		t.Errorf("saved as %s", saved)
	}

	asked := run(t, `{"plant":{"kind":"manual","readings":[{"theta":[0.5],"y":1,"time":60,"wait":5}]},"controller":{"auto":true,"lower":[0],"upper":[1]}}`)
	if s := asked.Updates[0].Samples[0]; s.Time != 60 || s.Wait != 5 {
		t.Errorf("an answer has %+v", s)
	}
	_, err := sim.Parse([]byte(`{"plant":{"kind":"manual","readings":[{"theta":[0],"y":1,"wait":-1}]},"controller":{"start":[0]}}`))
	if err == nil || !strings.Contains(err.Error(), "plant.readings[0].wait") {
		t.Errorf("a negative wait gives %v", err)
	}
}
