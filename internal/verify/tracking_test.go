package verify_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/internal/verify"
	"github.com/kbesc/kbesc/sim"
)

func TestATrackerIsCheckedForClaimingNothing(t *testing.T) {
	const tracker = `"controller": {"auto": true, "errors": "random", "track": true, "lower": [5], "upper": [31], "resolution": [0.25]`
	for scenario, tracked := range map[string]int{
		`{"plant": {"kind": "solar", "motion": "glide", "scatter": 0.5}, ` + tracker + `, "keep": 9}, "updates": 20,
			"events": [{"afterUpdate": 12, "measure": [9], "delete": 11}]}`: 20,
		`{"plant": {"kind": "manual", "inputs": 1, "readings": [{"theta": [18], "y": 3}, {"theta": [7], "y": 1}]}, ` + tracker + `}}`: 1,
	} {
		s, err := sim.Parse([]byte(scenario))
		if err != nil {
			t.Fatal(err)
		}
		trace, _ := sim.Run(s)
		text, _ := json.Marshal(trace)
		if report, err := verify.Trace(text); err != nil || report.Tracked != tracked {
			t.Errorf("%+v, %v", report, err)
		}
		for _, claim := range []string{`"kind":"kernel"`, `"kind":"track","decreaseBound":-1`} {
			if _, err := verify.Trace([]byte(strings.Replace(string(text), `"kind":"track"`, claim, 1))); err == nil {
				t.Errorf("%s passes", claim)
			}
		}
	}
}
