package compare

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/kbesc/kbesc/internal/terse"
	"github.com/kbesc/kbesc/sim"
)

var terseRuns = flag.Int("terse-runs", 120, "how many scenarios to run both tersely and in full")

// drawScenario varies what bears on a line search, down to the scale of rounding.
func drawScenario(seed int) (text, method string) {
	random := rand.New(rand.NewPCG(uint64(seed), 21))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	if seed%10 == 0 {
		plant := pick("reactor", "solar", "braking", "valley", "wells", "williamsOttoConstrained")
		return fmt.Sprintf(`{"plant":{"kind":%q,"seed":%d},"controller":{%s},"measurements":20}`,
			plant, seed, pick(``, `"forget":"recheck"`, `"keep":8`)), pick(Choices...)
	}
	if seed%10 == 5 {
		return fmt.Sprintf(`{"plant":{"kind":"formula","output":"cosh(a-1)+b^2","noise":0.001,"seed":%d,"constrained":[{"name":"c","output":"2-a-b"}]},
			"controller":{"auto":true,"lower":[-3,-3],"upper":[3,3],"start":[2,2],"errors":%q,"constraints":[{"atMost":0.5}]},"measurements":20}`,
			seed, pick("bounded", "random")), pick("kernel", "probing")
	}
	delta := between(1e-13, 0.03)
	if seed%7 == 0 {
		delta = 0
	}
	plant := pick(`"kind":"paper"`, `"kind":"formula","output":"-exp(-((theta1-3)^2+(theta2-1)^2)/50)"`)
	return fmt.Sprintf(`{"plant":{%s,"noise":%g,"seed":%d},"controller":{"start":[%g,%g],"gamma":%g,"delta":%g,"c":%g,"wait":%g%s},"events":[%s],"measurements":%s}`,
		plant, delta*between(0.01, 2), seed, 14*random.Float64()-4, 14*random.Float64()-6, between(0.7, 30), delta, between(1e-5, 0.5), between(1, 100),
		pick(``, ``, `,"kernel":{"kind":"matern52"}`, `,"keep":12`, `,"resolution":[0.01,0.01]`, `,"muMin":1e-9`),
		pick(``, ``, `{"afterUpdate":6,"shove":[0,4]},{"afterUpdate":8,"set":{"controller":{"gamma":3}}}`), pick("40", "120")), "kernel"
}

func TestATerseRunIsTheSameRun(t *testing.T) {
	var certified, falsely, leftOut int
	for seed := range *terseRuns {
		text, method := drawScenario(seed)
		p := mustRead(t, text, nil)[0]
		run := func() ([]sim.Update, Result) {
			loop, start, err := play(p.Scenario, method)
			if err != nil {
				t.Fatal(text, err)
			}
			r := judge(loop, p, start, 0)
			r.countViolations(loop, start, method == Unconstrained)
			return loop.Trace().Updates, r
		}
		full, want := run()
		terse.Set(&p.Scenario.Controller)
		short, got := run()
		if fmt.Sprint(got) != fmt.Sprint(want) || len(short) != len(full) {
			t.Errorf("%s, %s:\n got %+v\nwant %+v", text, method, got, want)
			continue
		}
		for i, u := range full {
			if s := short[i]; s.Kind != u.Kind || !reflect.DeepEqual([]any{s.Theta, s.Samples, s.Audit.Violations}, []any{u.Theta, u.Samples, u.Audit.Violations}) {
				t.Errorf("%s, %s: update %d differs", text, method, u.Update)
				break
			}
			leftOut += len(u.Trials) - len(short[i].Trials)
		}
		certified, falsely = certified+want.CertifiedSteps, falsely+want.FalseCertificates
	}
	t.Logf("%d certified steps, %d of them false; %d trials left out", certified, falsely, leftOut)
	if certified == 0 || falsely == 0 || leftOut == 0 {
		t.Error("the scenarios show nothing")
	}
}
