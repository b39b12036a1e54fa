package sim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

const (
	bioreactor = `"plant":{"kind":"formula","output":"D*x1","states":[{"rate":"x1*(x2/(0.1+x2+x2^2/2) - D)","initial":0.5},
		{"rate":"D*(1-x2) - x1*x2/(0.1+x2+x2^2/2)","initial":0.2}]},"controller":{"auto":true,"maximize":true,"lower":[0.1],"upper":[0.9],"start":[0.3],`
	slowOven = `"plant":{"kind":"formula","output":"(T-180)^2","states":[{"name":"T","rate":"(u-T)/900","initial":20}]},
		"controller":{"auto":true,"lower":[100],"upper":[250],"start":[120],`
	ringing = `"plant":{"kind":"formula","output":"(x1-1)^2","noise":0.01,"states":[{"rate":"x2"},{"rate":"u-x1-0.2*x2"}]},"measurements":25,
		"controller":{"auto":true,"errors":"random","lower":[-3],"upper":[3],"start":[-2],`
)

func advised(t *testing.T, scenario string) sim.Trace {
	t.Helper()
	trace, err := sim.Run(parse(t, scenario))
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func TestTheSuggestedWaitCuresTheRun(t *testing.T) {
	for _, c := range []struct {
		scenario  string
		wait      float64
		best, gap float64
	}{
		{`"controller":{"kind":"probing",`, 10, -1, 0.0025},
		{`"controller":{`, 0.1, -1, 0.0025},
		{`"controller":{"kind":"standard",`, 0.1, -1, 0.0025},
		{`"plant":{"kind":"reactor"},"controller":{`, 0.02, 18.92, 0.02},
		{bioreactor, 60, 0.5, 1e-4},
		{slowOven, 10, 0, 1},
		{ringing, 1, 0, 0.05},
	} {
		with := func(wait any) sim.Trace { return advised(t, fmt.Sprintf(`{%s"wait":%v}}`, c.scenario, wait)) }
		advice := with(c.wait).End.Advice
		if advice == nil || advice.Cause != sim.Unsettled || !strings.Contains(advice.Message, fmt.Sprintf("wait of %v is too short", c.wait)) {
			t.Errorf("%s: advice %+v", c.scenario, advice)
			continue
		}
		t.Log(advice.Message)
		cured := with(advice.Set.Controller["wait"])
		if gap := *last(cured).Audit.Cost - c.best; max(gap, -gap) > c.gap || cured.End.Advice != nil {
			t.Errorf("%s: after %q the gap is %g, and the advice %+v", c.scenario, advice.Message, gap, cured.End.Advice)
		}
		for _, u := range cured.Updates {
			if u.Audit.FalseCertificate && u.Probable == nil {
				t.Errorf("%s: after %q update %d is falsely certified", c.scenario, advice.Message, u.Update)
			}
		}
	}
}

func TestAWaitThatIsLongEnoughDrawsNoAdvice(t *testing.T) {
	for _, scenario := range []string{
		`{}`,
		`{` + bioreactor + `"wait":300}}`,
		`{` + slowOven + `"wait":20000}}`,
		`{` + ringing + `"wait":100}}`,
		`{"controller":{"wait":0.1},"events":[{"afterUpdate":1,"set":{"controller":{"wait":50,"forget":"recheck"}}}]}`,
	} {
		if advice := advised(t, scenario).End.Advice; advice != nil {
			t.Errorf("%s: %s", scenario, advice.Message)
		}
	}
}
