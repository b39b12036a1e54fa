package sim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

func TestAPromiseBrokenInMidRunIsNamedAndMended(t *testing.T) {
	for _, c := range []struct {
		controller, set string
		cause           sim.Cause
		says            string
	}{
		{`"forget":"recheck"`, `"plant":{"noise":0.01}`, sim.Noisy, "noise exceeds the error bound δ̄ = 0.0025"},
		{`"forget":"recheck","kind":"probing"`, `"plant":{"noise":0.01}`, sim.Noisy, "noise exceeds"},
		{`"forget":"never"`, `"plant":{"scatter":0.01}`, sim.Noisy, "noise exceeds"},
		{`"errors":"random"`, `"plant":{"scatter":0.02}`, sim.Noisy, "exceeds the scatter of 0.001"},
		{`"auto":true,"delta":0.0025,"lower":[-5,-6],"upper":[9,6]`, `"plant":{"noise":0.03}`, sim.Noisy, "noise exceeds"},
		{`"forget":"recheck"`, `"controller":{"delta":1e-7}`, sim.Unsettled, "wait of 10"},
		{`"forget":"recheck"`, `"plant":{"drift":[0.002,0]}`, sim.Drifting, "keeps moving"},
		{`"forget":"recheck"`, `"controller":{"gamma":0.3}`, sim.Conflicted, "From update 6 "},
	} {
		scenario := fmt.Sprintf(`{"controller":{%s},"events":[{"afterUpdate":5,"set":{%s}}%%s]%%s}`, c.controller, c.set)
		advice := run(t, fmt.Sprintf(scenario, "", "")).End.Advice
		if advice == nil || advice.Cause != c.cause || !strings.Contains(advice.Message, c.says) {
			t.Errorf("%s: advice %+v", scenario, advice)
			continue
		}
		mended := run(t, fmt.Sprintf(scenario, `,{"afterUpdate":5,"set":`+marshal(t, advice.Set)+`}`, `,"updates":60`))
		if gap := *last(mended).Audit.V; gap > 0.02 || mended.End.Advice != nil {
			t.Errorf("%s: with the remedy %g is left, and the advice is %+v", scenario, gap, mended.End.Advice)
		}
	}
}

func TestADriftIsNotBlamedOnThePromises(t *testing.T) {
	if advice := run(t, `{"plant":{"drift":[-0.01,0]}}`).End.Advice; advice == nil || advice.Cause != sim.Drifting {
		t.Errorf("advice %+v", advice)
	}
}

func TestTheFirstReadingsAreHeldToTheFirstSettings(t *testing.T) {
	advice := run(t, `{"events":[{"afterUpdate":12,"set":{"controller":{"gamma":0.1}}}]}`).End.Advice
	if advice == nil || !strings.HasPrefix(advice.Message, "From update 13 ") {
		t.Errorf("advice %+v", advice)
	}
	for _, mended := range []string{
		`{"controller":{"gamma":0.1},"events":[{"afterUpdate":3,"set":{"controller":{"gamma":1.05}}}]}`,
		`{"plant":{"noise":0.01},"events":[{"afterUpdate":5,"set":{"controller":{"delta":0.0125}}}]}`,
	} {
		if advice := run(t, mended).End.Advice; advice != nil {
			t.Errorf("%s: %s", mended, advice.Message)
		}
	}
}
