package engine

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestARestoredControllerGoesOnAlike(t *testing.T) {
	for _, settings := range []string{`"auto":true,"lower":[0,0],"upper":[4,4]`, `"kind":"kernel","start":[1,1],"driftRate":1e-5`, `"kind":"standard","start":[1,1]`} {
		var e Engine
		call := func(id int, method, fields string, reply any) {
			t.Helper()
			answer, _ := e.Call("controller."+method, fmt.Appendf(nil, `{"controller":%d%s}`, id, fields), nil)
			result := envelope{Value: reply}
			if err := json.Unmarshal(answer, &result); err != nil || result.Error != nil {
				t.Fatalf("%s: %s: %s", settings, method, answer)
			}
		}
		next := func(id int) []float64 {
			for {
				var request askReply
				if call(id, "ask", "", &request); request.Update == nil {
					return request.Measure
				}
			}
		}
		call(1, "create", `,"scenario":{"plant":{"kind":"manual"},"controller":{`+settings+`},"data":[{"theta":[4,4],"y":7}]}`, nil)
		call(1, "correct", `,"sample":1,"y":-0.53526`, nil)
		call(1, "add", `,"theta":[0,4],"failed":true,"wait":100`, nil)
		for k := range 9 {
			theta := next(1)
			call(1, "tell", fmt.Sprintf(`,"y":%v,"wait":%d`, -math.Exp(-(math.Pow(theta[0]-3, 2)+math.Pow(theta[1]-1, 2))/16), k), nil)

			var saved struct{ Scenario json.RawMessage }
			var before, after stateReply
			call(1, "state", `,"whole":true`, &saved)
			call(2, "create", `,"scenario":`+string(saved.Scenario), nil)
			want, got := next(1), next(2)
			call(1, "state", "", &before)
			call(2, "state", "", &after)
			if !slices.Equal(got, want) || fmt.Sprint(before) != fmt.Sprint(after) || !strings.Contains(string(saved.Scenario), `"time":100,"wait":100`) {
				t.Fatalf("%s: after %d it asks for %v, not %v, and has\n%v, not\n%v", settings, k+1, got, want, after, before)
			}
		}
	}
}
