package cli

import (
	"strings"
	"testing"
)

func TestCommandsTakeTheSinusoid(t *testing.T) {
	const wheel = `{"plant":{"kind":"braking"},"controller":{"kind":"sinusoidal"},"updates":12}`
	for _, c := range []struct{ args, input, says string }{
		{"run -", wheel, "Plant time: 6. Cost incurred: 0.019"},
		{"run -", `{"plant":{"kind":"williamsOttoConstrained"},"controller":{"kind":"sinusoidal"},"updates":2}`, "no notice of limits"},
		{"run -", `{"plant":{"kind":"manual"},"controller":{"kind":"sinusoidal"}}`, "needs a simulated plant"},
		{"run --csv -", wheel, "the sinusoidal controller takes none"},
		{"figure --name loop -", wheel, "high-pass"},
		{"figure --name convergence --race -", wheel, "plant time (s)"},
		{"compare --csv --controllers kernel,sinusoidal -", wheel, ",sinusoidal,true,,4,"},
	} {
		if _, out, errs := runMain(c.input, strings.Fields(c.args)...); !strings.Contains(out+errs, c.says) {
			t.Errorf("%s does not say %q:\n%.2000s%s", c.args, c.says, out, errs)
		}
	}
	if _, out, _ := runMain(wheel, "compare", "-"); strings.Contains(out, "sinusoidal") {
		t.Errorf("it is compared unasked:\n%s", out)
	}
	for _, scenario := range []string{
		wheel,
		`{"plant":{"kind":"solar"},"controller":{"kind":"sinusoidal","auto":true,"resolution":[0.1]},"updates":3,"events":[{"afterUpdate":3,"measure":[9],"shove":[20]}]}`,
		`{"plant":{"kind":"formula","inputs":1,"output":"sqrt(theta1)"},"controller":{"kind":"sinusoidal","start":[2]},"updates":100}`,
	} {
		_, trace, _ := runMain(scenario, "run", "--json", "-")
		if status, out, errs := runMain(trace, "verify", "-"); status != 0 || !strings.Contains(out, "sinusoidal controller, which proves nothing") {
			t.Errorf("%s: %s%s", scenario, out, errs)
		}
	}
}
