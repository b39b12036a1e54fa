//go:build unix

package cli

import (
	"fmt"
	"strings"
	"testing"
)

// fadingOven is a script whose yield falls by 0.3 at each reading, and by 20 more from the 45th on.
const fadingOven = `echo >> calls; awk -v t="$1" -v m="$2" 'END { print 70 - (t-210)^2/200 - (m-25)^2/10 - 0.3*NR - 20*(NR>=45) + 0.1*sin(NR*NR) }' calls`

func TestTuneOffersToTrackADeviceThatFades(t *testing.T) {
	onBench(t)
	status, out, errs := withScript(tuneOven+"--delta 0.1 --measurements 30", fadingOven)
	if status != statusOK || !strings.Contains(out, "drifting") || !strings.Contains(out, "--track") || strings.Contains(out+errs, "error bound") || strings.Contains(out, "θ") {
		t.Fatal(status, out, errs)
	}
	status, out, errs = withScript(tuneOven+"--track --measurements 70", fadingOven)
	var low, high float64
	_, interval, _ := strings.Cut(out, "output is now")
	fmt.Sscanf(interval, "%g (%g to %g)", new(float64), &low, &high)
	if now := 70 - .3*71 - 20; status != statusOK || low > now || high < now-.5 || high-low > 3 || !strings.Contains(errs, "level has probably changed") {
		t.Errorf("the best yield is now %v: %s%s", now, out, errs)
	}
	if status, _, errs := withScript(tuneOven+"--track --delta 1", fadingOven); status == statusOK || !strings.Contains(errs, "leave out --delta") {
		t.Error(status, errs)
	}
}
