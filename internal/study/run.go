package study

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kbesc/kbesc/internal/compare"
)

// A Result scores one run. It has the fields of [compare.Result], and a number that does not exist is nil.
type Result struct {
	Reached bool `json:"reached"`
	// Measurements is nil for a controller that takes none that can be counted, and for a run that could not start.
	Measurements      *int     `json:"measurements,omitempty"`
	PlantTime         *float64 `json:"plantTime,omitempty"`
	CostIncurred      *float64 `json:"costIncurred,omitempty"`
	FalseCertificates int      `json:"falseCertificates"`
	FinalGap          *float64 `json:"finalGap,omitempty"`
	Floor             *float64 `json:"floor,omitempty"`
	Failure           string   `json:"failure"`
	StartGap          *float64 `json:"startGap,omitempty"`
	CertifiedSteps    int      `json:"certifiedSteps"`
	Violations        int      `json:"violations"`
	WorstExcess       float64  `json:"worstExcess"`
}

// Run makes the run of a row. One that cannot be made has a failure as its result, and spoils no other.
func (s *Study) Run(row int) (result Result) {
	defer func() {
		if cause := recover(); cause != nil {
			result = Result{Failure: fmt.Sprint("The run crashed: ", cause)}
		}
	}()
	c := s.Cell(row)
	problem := s.problem(c, s.ignored[c.Controller])
	problem.FindGoal = s.goals.find
	r, err := compare.Run(problem, s.Controllers[c.Controller], s.Tolerance)
	if err != nil {
		return Result{Failure: err.Error()}
	}
	var measurements *int
	if r.Counted() {
		measurements = &r.Measurements
	}
	return Result{
		Reached: r.Reached, Measurements: measurements, PlantTime: ifFinite(r.Time), CostIncurred: ifFinite(r.Incurred),
		FalseCertificates: r.FalseCertificates, FinalGap: ifFinite(r.Gap), Floor: ifFinite(r.Floor), Failure: r.Failure, StartGap: ifFinite(r.StartGap),
		CertifiedSteps: r.CertifiedSteps, Violations: r.Violations, WorstExcess: min(r.WorstExcess, math.MaxFloat64),
	}
}

func ifFinite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}

// A Table holds the results of a study, which may be unfinished.
type Table struct {
	*Study
	results []*Result // by source row
}

// NewTable returns a table without results.
func NewTable(s *Study) *Table { return &Table{s, make([]*Result, s.Rows())} }

// Set records the result of a row of [Study.Runs].
func (t *Table) Set(row int, r Result) { t.results[row] = &r }

// Result returns that of any row, or nil if it is not known yet.
func (t *Table) Result(row int) *Result { return t.results[t.Source(row)] }

// RunAll runs the study on so many goroutines, which call progress after each run.
func (s *Study) RunAll(workers int, progress func(done, of int)) *Table {
	table, runs := NewTable(s), slices.Concat(s.Runs()...)
	var (
		taken, done atomic.Int64
		group       sync.WaitGroup
	)
	for range max(workers, 1) {
		group.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(runs); i = int(taken.Add(1)) - 1 {
				table.Set(runs[i], s.Run(runs[i]))
				progress(int(done.Add(1)), len(runs))
			}
		})
	}
	group.Wait()
	return table
}
