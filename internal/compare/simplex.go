package compare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

// A simplexStep is gonum's Nelder–Mead as the standard step of a controller, so
// that it meets the same plant, noise, waits and limits as the others. Each
// update measures one point, and the optimizer state is the best one measured.
type simplexStep struct {
	now    sim.Moment
	search *search
	frame  score.Frame
	next   []float64 // the inputs to measure
	best   []float64
	least  float64 // the cost measured there
	// untold says that the search still waits for the cost at next.
	untold bool
}

// prepare must precede each update. It starts a search at the first one, and
// again after a shove.
func (s *simplexStep) prepare(now sim.Moment) {
	if s.untold && len(now.Failures) > len(s.now.Failures) {
		s.tell(math.MaxFloat64)
	}
	s.now = now
	if s.search == nil || !floats.EqualApprox(now.Theta, s.best, 1e-9) {
		s.stop()
		s.search = startSearch(len(now.Theta), now.Controller.Reach)
		s.frame, s.best, s.least = score.NewFrame(&now.Controller, now.Theta), now.Theta, math.Inf(1)
	} else if s.untold {
		return
	}
	s.next, s.untold = s.best, true
	if x, ok := <-s.search.asked; ok {
		s.next = s.frame.Point(x)
	}
}

func (s *simplexStep) stop() {
	if s.search != nil {
		close(s.search.cancelled)
	}
}

// Dither implements esc.StandardStep.
func (s *simplexStep) Dither(_, _ int) [][]float64 { return [][]float64{s.offset(s.next)} }

// Move implements esc.StandardStep.
func (s *simplexStep) Move(_ [][]float64, costs []float64) []float64 {
	if costs[0] < s.least {
		s.best, s.least = s.next, costs[0]
	}
	s.tell(costs[0])
	return s.offset(s.best)
}

func (s *simplexStep) tell(cost float64) {
	s.untold = false
	select {
	case s.search.told <- cost:
	case <-s.search.ended:
	}
}

func (s *simplexStep) offset(to []float64) []float64 {
	log := decades.Inputs(s.now.Controller.Logarithmic)
	offset := floats.SubTo(make([]float64, len(to)), log.Inward(to), log.Inward(s.now.Theta))
	if scale := s.now.Controller.Scale; len(scale) > 0 {
		floats.Div(offset, scale)
	}
	return offset
}

// A search turns the method's tasks into asking and telling. optimize.Minimize would
// bring its other methods into the WebAssembly download. It closes asked and ended if it ends by itself.
type search struct {
	asked            chan []float64
	told             chan float64
	cancelled, ended chan struct{}
}

func startSearch(inputs int, size float64) *search {
	s := &search{make(chan []float64), make(chan float64), make(chan struct{}), make(chan struct{})}
	method, tasks, results := &optimize.NelderMead{SimplexSize: size}, make(chan optimize.Task), make(chan optimize.Task)
	method.Init(inputs, 1)
	go method.Run(tasks, results, []optimize.Task{{Location: &optimize.Location{X: make([]float64, inputs)}}})
	go func() {
		defer close(s.ended)
		defer close(s.asked)
		defer close(results)
		// The run's budget ends the search, and the step keeps the best point.
		for task := range tasks {
			if task.Op == optimize.FuncEvaluation {
				task.F = s.evaluate(task.X)
			}
			if task.Op == optimize.MethodDone || s.isCancelled() {
				task.Op = optimize.PostIteration
			}
			if results <- task; task.Op == optimize.PostIteration {
				return
			}
		}
	}()
	return s
}

func (s *search) evaluate(x []float64) float64 {
	select {
	case s.asked <- slices.Clone(x):
	case <-s.cancelled:
	}
	select {
	case cost := <-s.told:
		return cost
	case <-s.cancelled:
		return math.MaxFloat64
	}
}

func (s *search) isCancelled() bool {
	select {
	case <-s.cancelled:
		return true
	default:
		return false
	}
}
