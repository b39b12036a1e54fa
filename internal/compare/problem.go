package compare

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// A Problem is a scenario on which to compare the methods.
type Problem struct {
	Name     string
	Scenario sim.Scenario
	// Best is the best steady-state output at the start, if the file gave it.
	Best *float64
	// Tolerance is the gap that counts as reached, or 0 if the file gave none.
	Tolerance float64
	// Peers holds the recorded counts of other methods, nil for a miss.
	Peers map[string]*int
	// CobylaViolations is the recorded number of COBYLA's measurements that broke a limit.
	CobylaViolations *int
	// FindGoal, if not nil, stands in for [score.Find], so that many runs can share a goal.
	FindGoal func(start sim.Moment) score.Goal
}

// Limited reports whether the problem starts with a limit on an output.
func (p Problem) Limited() bool { return len(p.Scenario.Controller.Constraints) > 0 }

//go:embed problems
var sets embed.FS

// Set returns the file of the built-in problems with that name, or nil.
func Set(name string) []byte {
	content, _ := sets.ReadFile("problems/" + name + ".json")
	return content
}

// Changes are fields of a scenario that replace those of every problem.
type Changes map[string]any

// Gallery returns a problem for each built-in plant, with its defaults.
func Gallery(changes Changes) ([]Problem, error) {
	var problems []Problem
	for _, info := range sim.Gallery() {
		if info.View == nil { // formula and manual, which the user defines
			continue
		}
		p, err := newProblem(info.Kind, fmt.Appendf(nil, `{"plant":{"kind":%q}}`, info.Kind), changes)
		if err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	return problems, nil
}

// Read returns the problems in a file: a scenario, a trace, or a list. An item
// of a list is a scenario, or an object with one as "scenario" and perhaps a
// "name", the "best" (or "least") output, a "tolerance" and the counts of "peers".
func Read(name string, content []byte, changes Changes) ([]Problem, error) {
	text, err := textfile.Decode(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if !strings.HasPrefix(strings.TrimSpace(text), "[") {
		p, err := newProblem(name, []byte(text), changes)
		if err != nil {
			return nil, err
		}
		return []Problem{p}, nil
	}
	var items []json.RawMessage
	if err := json.Unmarshal([]byte(text), &items); err != nil {
		if e, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = fmt.Errorf("line %d: %w", 1+strings.Count(text[:max(e.Offset-1, 0)], "\n"), err)
		}
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(items) == 0 {
		return nil, fmt.Errorf("%s: the list holds no scenario", name)
	}
	problems := make([]Problem, len(items))
	for i, item := range items {
		if problems[i], err = readItem(fmt.Sprintf("%s[%d]", name, i), item, changes); err != nil {
			return nil, err
		}
	}
	numberNamesakes(problems)
	return problems, nil
}

// numberNamesakes tells apart the problems that share a name.
func numberNamesakes(problems []Problem) {
	total, seen := map[string]int{}, map[string]int{}
	for _, p := range problems {
		total[p.Name]++
	}
	for i, p := range problems {
		if seen[p.Name]++; total[p.Name] > 1 {
			problems[i].Name = fmt.Sprintf("%s #%d", p.Name, seen[p.Name])
		}
	}
}

func readItem(place string, item []byte, changes Changes) (Problem, error) {
	var wrapper struct {
		Name             string
		Scenario         json.RawMessage
		Best, Least      *float64
		Tolerance        float64
		Peers            map[string]*int
		CobylaViolations *int
	}
	err := json.Unmarshal(item, &wrapper)
	if wrapper.Scenario == nil {
		return newProblem(place, item, changes)
	}
	if err != nil || wrapper.Tolerance < 0 {
		return Problem{}, fmt.Errorf(`%s: "name" must be text, "best" or "least" a number, "tolerance" 0 or more, and "peers" names with counts`, place)
	}
	p, err := newProblem(place, wrapper.Scenario, changes)
	p.Name, p.Tolerance, p.Peers = cmp.Or(wrapper.Name, place), wrapper.Tolerance, wrapper.Peers
	p.CobylaViolations = wrapper.CobylaViolations
	if plant, _ := changes["plant"].(map[string]any); !reshapes(plant) {
		p.Best = cmp.Or(wrapper.Best, wrapper.Least)
	}
	return p, err
}

// reshapes reports whether changes to a plant may change its best output.
func reshapes(plant map[string]any) bool {
	for field := range plant {
		if field != "noise" && field != "seed" {
			return true
		}
	}
	return false
}

func newProblem(name string, text []byte, changes Changes) (Problem, error) {
	// The text is parsed as it stands first, so that errors refer to it.
	s, err := sim.Parse(text)
	if err == nil && len(changes) > 0 {
		if s, err = parseChanged(text, changes); err != nil {
			name += ", as changed"
		}
	}
	if err == nil && s.Plant.Kind == "manual" {
		err = errors.New("plant.kind: a manual plant cannot be simulated, so there is nothing to compare")
	}
	if err != nil {
		return Problem{}, fmt.Errorf("%s: %w", name, err)
	}
	return Problem{Name: name, Scenario: s}, nil
}

func parseChanged(text []byte, changes Changes) (sim.Scenario, error) {
	var tree map[string]any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&tree); err != nil {
		return sim.Scenario{}, err
	}
	if ofTrace, ok := tree["scenario"].(map[string]any); ok {
		tree = ofTrace
	}
	text, err := json.Marshal(merge(tree, changes))
	if err != nil {
		return sim.Scenario{}, err
	}
	return sim.Parse(text)
}

func merge(tree, changes map[string]any) map[string]any {
	if tree == nil {
		tree = map[string]any{}
	}
	for field, value := range changes {
		if inner, ok := value.(map[string]any); ok {
			old, _ := tree[field].(map[string]any)
			value = merge(old, inner)
		}
		tree[field] = value
	}
	return tree
}
