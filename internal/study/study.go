// Package study runs one scenario over a grid of values, seeds and controllers, and scores each
// run as package compare does, against one tolerance.
//
// A row's result depends on its own scenario alone, so the rows may be run in any order, by any
// number of workers.
package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/compare"
	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

// MaxRows is the most runs in a study. As many published runs take a core about five minutes.
const MaxRows = 250_000

// Options say what to study.
type Options struct {
	Vary []Variation `json:"vary"`
	// Seeds is the number of seeds, counted from the scenario's. 0 means 1.
	Seeds int `json:"seeds,omitempty"`
	// Controllers are among those that can be compared. None means all.
	Controllers []string `json:"controllers,omitempty"`
	// Tolerance is the gap that counts as reached. 0 means that of the scenario before anything is varied.
	Tolerance float64 `json:"tolerance,omitempty"`
}

// An Error names the option at fault: vary, seeds, controllers or tolerance.
type Error struct{ Option, Message string }

func (e *Error) Error() string { return e.Option + ": " + e.Message }

// A Study is a checked plan. Its rows run through the controllers fastest, then the seeds, then
// the last axis, and the first axis slowest. It is safe for concurrent use.
type Study struct {
	Axes        []Axis   `json:"axes"`
	Seeds       int      `json:"seeds"`
	Controllers []string `json:"controllers"`
	Tolerance   float64  `json:"tolerance"`

	base sim.Scenario
	sharing
	goals goals
}

// New checks a study without running it. Its error is an [*Error], or the scenario's.
func New(base sim.Scenario, o Options) (*Study, error) {
	if base.Plant.Kind == "manual" {
		return nil, errors.New("plant.kind: a manual plant cannot be simulated, so there is nothing to study")
	}
	s := &Study{base: base, Axes: []Axis{}, Seeds: cmp.Or(o.Seeds, 1), Tolerance: o.Tolerance}
	if err := cmp.Or(s.chooseControllers(o.Controllers), s.addAxes(o.Vary)); err != nil {
		return nil, err
	}
	if err := s.checkSize(); err != nil {
		return nil, err
	}
	if !(s.Tolerance >= 0) || math.IsInf(s.Tolerance, 0) {
		return nil, &Error{"tolerance", "must be a finite number, 0 or more"}
	}
	if s.Tolerance == 0 {
		loop, err := sim.Start(base)
		if err != nil {
			return nil, err
		}
		start := loop.Moment(1)
		if s.Tolerance = score.Tolerance(start, score.Find(start)); math.IsNaN(s.Tolerance) {
			s.Tolerance = 0 // there is no best, as each row will say
		}
	}
	s.sharing = newSharing(s)
	return s, nil
}

func (s *Study) chooseControllers(names []string) error {
	if len(names) == 0 {
		names = compare.Methods
	}
	for _, name := range names {
		if name = strings.ToLower(strings.TrimSpace(name)); !slices.Contains(compare.Choices, name) {
			return &Error{"controllers", fmt.Sprintf("%.40q is not one of %s", name, strings.Join(compare.Choices, ", "))}
		}
		if !slices.Contains(s.Controllers, name) {
			s.Controllers = append(s.Controllers, name)
		}
	}
	if len(s.base.Controller.Constraints) == 0 && slices.Contains(s.Controllers, string(esc.Probing)) {
		s.Controllers = slices.DeleteFunc(s.Controllers, func(name string) bool { return name == compare.Unconstrained })
	}
	return nil
}

func (s *Study) addAxes(variations []Variation) error {
	for _, v := range variations {
		f, err := findField(s.base, v.Path)
		var axis Axis
		if err == nil {
			axis, err = newAxis(v, f)
		}
		if err == nil && slices.ContainsFunc(s.Axes, f.overlaps) {
			err = errors.New("is varied twice")
		}
		if err != nil {
			return &Error{"vary", fmt.Sprintf("%.80s: %v", compare.Printable(v.Path), err)}
		}
		s.Axes = append(s.Axes, axis)
	}
	return nil
}

func (f field) overlaps(a Axis) bool {
	shared := min(len(f.steps), len(a.field.steps))
	return slices.Equal(f.steps[:shared], a.field.steps[:shared])
}

func (s *Study) checkSize() error {
	if s.Seeds < 1 {
		return &Error{"seeds", "must be 1 or more"}
	}
	if s.Seeds > 1 && slices.ContainsFunc(s.Axes, func(a Axis) bool { return a.Path == seedPath }) {
		return &Error{"seeds", "the seed is varied already"}
	}
	rows, option := float64(s.Seeds)*float64(len(s.Controllers)), "seeds"
	var factors []string
	for _, a := range s.Axes {
		rows, factors, option = rows*float64(len(a.Values)), append(factors, counted(len(a.Values), "value")), "vary"
	}
	if rows > MaxRows {
		factors = append(factors, counted(s.Seeds, "seed"), counted(len(s.Controllers), "controller"))
		return &Error{option, fmt.Sprintf("%s make %.12g runs, and a study may have %d", strings.Join(factors, " × "), rows, MaxRows)}
	}
	return nil
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Rows is the number of rows.
func (s *Study) Rows() int {
	rows := s.Seeds * len(s.Controllers)
	for _, a := range s.Axes {
		rows *= len(a.Values)
	}
	return rows
}

// A Cell places a row, by indices.
type Cell struct {
	At               []int // along each axis
	Seed, Controller int
}

// Cell returns the place of a row, and Row undoes that.
func (s *Study) Cell(row int) Cell {
	c := Cell{At: make([]int, len(s.Axes))}
	c.Controller, row = row%len(s.Controllers), row/len(s.Controllers)
	c.Seed, row = row%s.Seeds, row/s.Seeds
	for i, a := range slices.Backward(s.Axes) {
		c.At[i], row = row%len(a.Values), row/len(a.Values)
	}
	return c
}

func (s *Study) Row(c Cell) (row int) {
	for i, a := range s.Axes {
		row = row*len(a.Values) + c.At[i]
	}
	return (row*s.Seeds+c.Seed)*len(s.Controllers) + c.Controller
}

// Base returns the scenario before anything is varied.
func (s *Study) Base() sim.Scenario { return s.base }

// Scenario returns the one that a row runs, with the budget and the tolerance that all share. It has the
// row's controller, if that is a kind of controller.
func (s *Study) Scenario(row int) sim.Scenario {
	c := s.Cell(row)
	scenario := s.problem(c, nil).Scenario
	if kind := esc.Kind(s.Controllers[c.Controller]); slices.Contains(esc.Kinds(), kind) {
		return scenario.WithKind(kind)
	}
	return scenario
}

// problem leaves the axes that are to be skipped as the scenario has them.
func (s *Study) problem(c Cell, skipped []bool) compare.Problem {
	scenario := s.base
	for i, a := range s.Axes {
		if skipped == nil || !skipped[i] {
			_, _ = a.field.set(&scenario, a.Values[c.At[i]]) // New has tried the path
		}
	}
	scenario.Tolerance = s.Tolerance
	scenario.Plant.Seed += int64(c.Seed)
	return compare.Problem{Scenario: scenario}.WithBudget(1)
}
