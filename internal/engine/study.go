package engine

import (
	"encoding/json"
	"fmt"
	"reflect"
	"runtime"
	"time"

	"github.com/kbesc/kbesc/internal/study"
	"github.com/kbesc/kbesc/sim"
)

var studyMethods = map[string]Method{
	"sweep":      with(sweep),
	"study.plan": with((*Engine).planStudy),
	"study.run":  with((*Engine).runStudy),

	"study.scene":    with((*Engine).studyScene),
	"study.scenario": with((*Engine).studyScenario),
	"study.csv":      with((*Engine).studyCSV),
}

// A studyRequest states a study whole, so that any worker can take any part of it.
type studyRequest struct {
	Scenario json.RawMessage `jsonschema_extras:"tsType=Scenario"`
	Options  study.Options
}

func (c studyRequest) plan() (*study.Study, error) {
	s, err := sim.Parse(c.Scenario)
	if err != nil {
		return nil, err
	}
	return study.New(s, c.Options)
}

// A heldStudy is the last that was asked for.
type heldStudy struct {
	request studyRequest
	*study.Table
	known int // results
	drawn drawnStudy
	// race is that of the row last pointed at.
	race    *race
	raceRow int
}

func (e *Engine) holdStudy(c studyRequest) (*heldStudy, error) {
	if held := e.study; held != nil && reflect.DeepEqual(held.request, c) {
		return held, nil
	}
	plan, err := c.plan()
	if err != nil {
		return nil, err
	}
	e.study = &heldStudy{request: c, Table: study.NewTable(plan)}
	return e.study, nil
}

func (h *heldStudy) checkRow(row int) error {
	if row < 0 || row >= h.Rows() {
		return fmt.Errorf("the study has no row %d", row)
	}
	return nil
}

type sweepReply struct {
	Paths   []string       `json:"paths"`
	Records []study.Record `json:"records"`
}

func sweep(_ *Engine, c studyRequest) (sweepReply, error) {
	plan, err := c.plan()
	if err != nil {
		return sweepReply{}, err
	}
	table, reply := plan.RunAll(1, func(int, int) {}), sweepReply{Paths: []string{}}
	for _, a := range plan.Axes {
		reply.Paths = append(reply.Paths, a.Column())
	}
	for row := range plan.Rows() {
		reply.Records = append(reply.Records, plan.Record(row, *table.Result(row)))
	}
	return reply, nil
}

type planReply struct {
	Study *study.Study `json:"study"`
	// Passes list the rows to run, from a coarse grid to the whole.
	Passes [][]int `json:"passes"`
}

func (e *Engine) planStudy(c studyRequest) (planReply, error) {
	held, err := e.holdStudy(c)
	if err != nil {
		return planReply{}, err
	}
	return planReply{held.Study, held.Runs()}, nil
}

type runStudyRequest struct {
	Study        studyRequest
	Rows         []int
	Milliseconds int
}

// runStudy runs the first of the rows, and more of them until the time is up.
func (e *Engine) runStudy(c runStudyRequest) ([]study.Result, error) {
	deadline := time.Now().Add(time.Duration(c.Milliseconds) * time.Millisecond)
	held, err := e.holdStudy(c.Study)
	if err != nil {
		return nil, err
	}
	// Between runs next to nothing is live, so a collection now is quick, and spares the runs one of
	// their own, during which each write of a pointer is slow.
	defer runtime.GC()
	results := []study.Result{}
	for _, row := range c.Rows {
		if err := held.checkRow(row); err != nil {
			return nil, err
		}
		if results = append(results, held.Run(row)); time.Now().After(deadline) {
			break
		}
	}
	return results, nil
}
