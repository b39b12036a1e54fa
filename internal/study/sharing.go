package study

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"
	"sync"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

// sharing knows which rows must have the same result, so that one run serves them all.
type sharing struct {
	// ignored says, for each controller and axis, that the axis cannot affect its result.
	ignored [][]bool
	// exact says that nothing is random, so that the seed is of no account.
	exact bool
}

// randomness has the names of the fields that draw on the seed, wherever they stand.
var randomness = []string{"noise", "scatter", "motion"}

// isRandom reports whether decoded JSON holds randomness that is not 0.
func isRandom(tree any) bool {
	switch tree := tree.(type) {
	case []any:
		return slices.ContainsFunc(tree, isRandom)
	case map[string]any:
		for name, value := range tree {
			if slices.Contains(randomness, name) && value != 0.0 || isRandom(value) {
				return true
			}
		}
	}
	return false
}

func newSharing(s *Study) (shared sharing) {
	var tree any
	text, _ := json.Marshal([]any{s.base.Plant, s.base.Events})
	variesRandomness := func(a Axis) bool { return slices.Contains(randomness, a.field.steps[len(a.field.steps)-1]) }
	shared.exact = json.Unmarshal(text, &tree) == nil && !isRandom(tree) && !slices.ContainsFunc(s.Axes, variesRandomness)
	for _, controller := range s.Controllers {
		ignored := make([]bool, len(s.Axes))
		for i, a := range s.Axes {
			ignored[i] = a.Path == seedPath && shared.exact || ignores(s.base, esc.Kind(controller), a.field)
		}
		shared.ignored = append(shared.ignored, ignored)
	}
	return shared
}

// felt has the settings that reach the last digits of every result: the offset through rounding,
// and the reach through the search for the goal.
var felt = []string{"controller.offset", "controller.reach"}

// ignores goes by the parameter table, except where one setting can stand in for another: under auto,
// and in waiting until settled, which uses δ̄.
func ignores(s sim.Scenario, kind esc.Kind, f field) bool {
	reconfigures := func(e sim.Event) bool { return e.Set != nil && len(e.Set.Controller) > 0 }
	if f.parameter == nil || slices.Contains(felt, f.path) || s.Controller.Auto || s.Controller.VariableWait || slices.ContainsFunc(s.Events, reconfigures) {
		return false
	}
	users := f.parameter.Controllers
	return slices.Contains(esc.Kinds(), kind) && len(users) > 0 && !slices.Contains(users, kind)
}

// Source returns the row whose run serves this one. It may be the row itself.
func (s *Study) Source(row int) int {
	c := s.Cell(row)
	for i, ignored := range s.ignored[c.Controller] {
		if ignored {
			c.At[i] = 0
		}
	}
	if s.exact {
		c.Seed = 0
	}
	return s.Row(c)
}

// goals remembers the goal of each problem, which takes hundreds of steady states to find.
type goals struct{ found sync.Map }

// find keys a goal by all that [score.Find] reads, so it is the same whichever row asks first.
func (g *goals) find(start sim.Moment) score.Goal {
	c := &start.Controller
	text := []byte(start.PlantID)
	for _, numbers := range [][]float64{start.Theta, {c.Reach}, c.Scale, c.Lower, c.Upper, c.Resolution} {
		text = append(text, byte(len(numbers)))
		for _, x := range numbers {
			text = binary.LittleEndian.AppendUint64(text, math.Float64bits(x))
		}
	}
	if c.Maximize || len(c.Logarithmic)+len(c.Constraints) > 0 {
		rest, _ := json.Marshal([]any{c.Maximize, c.Logarithmic, c.Constraints})
		text = append(text, rest...)
	}
	key := string(text)
	if goal, ok := g.found.Load(key); ok {
		return goal.(score.Goal)
	}
	goal := score.Find(start)
	g.found.Store(key, goal)
	return goal
}
