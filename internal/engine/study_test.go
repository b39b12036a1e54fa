package engine

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/internal/study"
)

const someStudy = `{"scenario":{},"options":{"controllers":["kernel","standard"],"vary":[
	{"path":"controller.delta","values":"0.0005,0.01"},{"path":"controller.start[0]","values":"-2:6:9"}]}}`

func callStudy[Reply any](t *testing.T, e *Engine, method, format string, args ...any) (Reply, *Failure) {
	t.Helper()
	var reply struct {
		Value Reply
		Error *Failure
	}
	answer, _ := e.Call(method, fmt.Appendf(nil, format, args...), nil)
	if err := json.Unmarshal(answer, &reply); err != nil {
		t.Fatal(err)
	}
	return reply.Value, reply.Error
}

func inJSON(value any) string {
	text, _ := json.Marshal(value)
	return string(text)
}

func TestAStudyIsRunByWorkersAndDrawnByAnother(t *testing.T) {
	var worker, drawer Engine
	plan, _ := callStudy[struct{ Passes [][]int }](t, &drawer, "study.plan", "%s", someStudy)
	var delivered []rowResult
	for _, pass := range plan.Passes {
		results, _ := callStudy[[]study.Result](t, &worker, "study.run", `{"study":%s,"rows":%s,"milliseconds":100000}`, someStudy, inJSON(pass))
		for i, row := range pass {
			delivered = append(delivered, rowResult{row, results[i]})
		}
	}
	draw := func(known, to int) (studySceneReply, *Failure) {
		return callStudy[studySceneReply](t, &drawer, "study.scene", `{"delivery":{"study":%s,"known":%d,"results":%s},"view":{"box":{"w":400,"h":400}},
			"pointer":{"at":[1,1]},"slots":[{"name":"map","box":{"x":400,"w":300,"h":300}}],"svg":{"width":700,"height":400}}`, someStudy, known, inJSON(delivered[known:to]))
	}
	coarse := len(plan.Passes[0])
	if _, failure := draw(coarse, len(delivered)); failure == nil || !failure.Lost {
		t.Errorf("a gap in the results gave %v", failure)
	}
	if reply, failure := draw(0, coarse); failure != nil || !slices.Equal(reply.Pointed.Pointer.At, []int{1, 0}) {
		t.Fatalf("the coarse map: %v, %+v", failure, reply.Pointed)
	}
	reply, failure := draw(coarse, len(delivered))
	if failure != nil || !slices.Equal(reply.Pointed.Record.Varied, []float64{0.01, -1}) || reply.Totals[1].Known != 18 || !strings.Contains(reply.SVG, ">optimum<") {
		t.Fatalf("the whole map: %v, %+v, %+v", failure, reply.Pointed, reply.Totals)
	}
}
