//go:build unix || js

// Solver is the half of the solver's benchmark that is written in Go. bench.mjs
// builds it natively and as WebAssembly, sends it requests and times them.
package main

import (
	"encoding/json"
	"runtime"

	"gonum.org/v1/gonum/stat"
)

// request asks for a workload on a problem, Repeat times over.
type request struct {
	Workload string
	Samples  int
	Seed     uint64
	// Trials are the indices of the gains for the workload "cold".
	Trials []int
	Repeat int
	// OnPath takes a petal's samples from a run, in place of scattered ones.
	OnPath bool
	// Inputs and Limited describe the plant of the workloads "randomUpdate" and "boundedUpdate".
	Inputs  int
	Limited bool
}

type reply struct {
	// Operations is the number of bounds, updates, pictures or runs done.
	Operations int
	// Milliseconds is processor time, and Bytes all that was allocated.
	Milliseconds float64
	Bytes        uint64
	// Answer is the last result, which must be the same on both platforms.
	Answer  float64
	LowRank *lowRank `json:",omitempty"`
}

var problems = map[[2]uint64]*problem{}

func (r request) problem() *problem {
	key := [2]uint64{uint64(r.Samples), r.Seed}
	if problems[key] == nil {
		problems[key] = newProblem(r.Samples, r.Seed)
	}
	return problems[key]
}

// prepare does what is not to be timed, and returns what is.
func (r request) prepare() (work func() (operations int, answer float64)) {
	switch r.Workload {
	case "run":
		return publishedRun
	case "autoUpdate":
		return autoUpdate(r.Samples, r.Seed)
	case "randomUpdate":
		return bench{r.Inputs, r.Samples, r.Limited}.update()
	case "boundedUpdate":
		return bench{r.Inputs, r.Samples, r.Limited}.boundedUpdate()
	case "petal", "petalByPoints":
		return r.petal()
	}
	p := r.problem()
	switch r.Workload {
	case "cold": // from the bare samples, so the fit is counted too
		return func() (_ int, bound float64) {
			for _, k := range r.Trials {
				bound = upper(p.fit(), p.armijo(p.gains[k]))
			}
			return len(r.Trials), bound
		}
	case "warm": // from where the descent bound leaves the solver
		model := p.fit()
		upper(model, p.descent())
		return func() (int, float64) { return len(p.gains), p.search(model.Clone())[0] }
	case "update":
		return func() (int, float64) {
			model := p.fit()
			upper(model, p.descent())
			return 1, p.search(model)[0]
		}
	case "widths":
		model := p.fit()
		return func() (int, float64) { return 1, stat.Mean(model.Widths(square(side)), nil) }
	case "band", "freshBand":
		model := p.fit()
		return func() (int, float64) { return 1, picture(model.Clone(), r.Workload == "freshBand") }
	}
	panic("unknown workload " + r.Workload)
}

func publishedRun() (int, float64) {
	trace := mustRun("{}")
	return 1, trace.Updates[len(trace.Updates)-1].Theta[0]
}

func (r request) serve() (result reply) {
	if r.Workload == "lowRank" {
		form := r.problem().lowRank()
		return reply{LowRank: &form}
	}
	work := r.prepare()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := processorMilliseconds()
	for range r.Repeat {
		operations, answer := work()
		result.Operations, result.Answer = result.Operations+operations, answer
	}
	result.Milliseconds = processorMilliseconds() - start
	runtime.ReadMemStats(&after)
	result.Bytes = after.TotalAlloc - before.TotalAlloc
	return result
}

// respond turns a request in JSON into a reply in JSON.
func respond(text string) string {
	var r request
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		panic(err)
	}
	encoded, err := json.Marshal(r.serve())
	if err != nil {
		panic(err)
	}
	return string(encoded)
}
