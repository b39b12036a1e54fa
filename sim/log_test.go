package sim_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

// Each run begins afresh from the rows so far, and is answered by one more row.
func TestALogIsTheWholeState(t *testing.T) {
	yield := func(x []float64) float64 { return 70 - (x[0]-210)*(x[0]-210)/200 - (x[1]-25)*(x[1]-25)/10 }
	const rows = `{"theta":[180,20],"y":63},{"theta":[200,25],"y":69.5},{"theta":[220,30],"y":67},
		{"theta":[240,20],"y":63},{"theta":[190,32],"y":63.1},{"theta":[200,25],"y":67}`
	for name, c := range map[string]struct {
		settings, data string
		scatter, off   float64
	}{
		"a hard bound":      {`"delta":0.5`, rows, 0, 0},
		"scatter":           {`"errors":"random"`, rows, 0.5, 0},
		"settings achieved": {`"errors":"random"`, rows, 0.1, 0.003},
		"no rows":           {`"errors":"random"`, "", 0.1, 0},
	} {
		s := parse(t, `{"plant":{"kind":"manual"},"controller":{"auto":true,"maximize":true,"lower":[150,10],"upper":[250,40],`+c.settings+`},"data":[`+c.data+`]}`)
		random, running := rand.New(rand.NewPCG(1, 2)), 0
		var end *sim.End
		for last := []float64(nil); len(s.Data) < 30; last = end.Next {
			trace, err := sim.Run(s)
			if err != nil {
				t.Fatal(err)
			}
			if end = trace.End; end.Next == nil {
				break
			}
			if running++; !slices.Equal(last, end.Next) {
				running = 1
			} else if running > 5 {
				t.Fatalf("%s: it keeps asking for %v", name, last)
			}
			at := []float64{end.Next[0] + 100*c.off*(2*random.Float64()-1), end.Next[1] + 30*c.off*(2*random.Float64()-1)}
			s.Data = append(s.Data, sim.Reading{Theta: at, Y: yield(at) + c.scatter*random.NormFloat64()})
		}
		if best := end.Result.Theta; yield(best) < 69.7 {
			t.Errorf("%s: after %d rows it recommends %.4g, which yields %.4g", name, len(s.Data), best, yield(best))
		}
	}
}
