package cli

import (
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

func TestAnIntervalHasTheDigitsThatMatter(t *testing.T) {
	for want, e := range map[string]esc.Estimate{
		"10000000.2 (9999999.7 to 10000000.6)": {Estimate: 1e7 + 0.21, Low: 1e7 - 0.22, High: 1e7 + 0.55},
		"52.03057 (52.03057 to 52.03058)":      {Estimate: 52.030571, Low: 52.0305709, High: 52.0305711},
	} {
		if got := withInterval(e, sim.Quantity{}, 0.5); got != want {
			t.Errorf("%s, not %s", got, want)
		}
	}
}
