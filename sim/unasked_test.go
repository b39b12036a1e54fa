package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

func bowlReading(x float64) string {
	return fmt.Sprintf(`{"theta":[%v],"y":%v}`, x, 100*(x-0.3)*(x-0.3))
}

// descendingLog begins at the start, and each of its rows is lower than the last, so
// that every decision in it shows as a move.
func descendingLog(rows int) (readings []string) {
	for i := range rows {
		readings = append(readings, bowlReading(1-0.5*math.Sqrt(float64(i)/float64(rows))))
	}
	return readings
}

func experimentWith(readings []string) string {
	return `{"plant":{"kind":"manual","readings":[` + strings.Join(readings, ",") + `]},"controller":{"auto":true,"lower":[0],"upper":[1],"start":[1],"delta":0}}`
}

func TestALongLogTakesFewDecisions(t *testing.T) {
	var decidedAt []int
	trace := run(t, experimentWith(descendingLog(200)))
	for _, u := range trace.Updates {
		decidedAt = append(decidedAt, u.Measurements)
	}
	long := slices.Compact(slices.DeleteFunc(decidedAt, func(readings int) bool { return readings <= 33 }))
	if want := []int{65, 129, 198, 199, 200}; !slices.Equal(long, want) || trace.End.Reason != sim.Waiting {
		t.Errorf("it moved after %v readings, want %v; it ended with %q", long, want, trace.End.Message)
	}
}

func TestAnswersCountAfterALongLog(t *testing.T) {
	readings := descendingLog(40)
	trace := run(t, experimentWith(readings))
	for ; trace.End.Reason == sim.Waiting && len(readings) < 60; trace = run(t, experimentWith(readings)) {
		if len(readings) > 40 && !slices.ContainsFunc(trace.Updates, func(u sim.Update) bool { return u.Kind == esc.ProbeUpdate && u.Measurements == len(readings) }) {
			t.Errorf("reading %d was asked for, but is taken as extra", len(readings))
		}
		readings = append(readings, bowlReading(trace.End.Next[0]))
	}
	if stop := trace.End.Established; stop == nil || math.Abs(stop.Theta[0]-0.3) > 1e-3 {
		t.Errorf("after %d readings: %s", len(readings), trace.End.Message)
	}
}
