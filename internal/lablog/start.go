package lablog

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// IsSafe reports whether a reading kept every limit, at a setting that can be set again.
func IsSafe(r sim.Reading, c esc.Settings) bool {
	if r.Failed || len(r.Constrained) < len(c.Constraints) {
		return false
	}
	for i, constraint := range c.Constraints {
		if constraint.Excess(r.Constrained[i]) > 0 {
			return false
		}
	}
	return slices.Equal(c.Clip(r.Theta), r.Theta)
}

// BestSafe returns the inputs of the best reading that is safe, or nil.
func BestSafe(readings []sim.Reading, c esc.Settings) []float64 {
	return best(slices.DeleteFunc(slices.Clone(readings), func(r sim.Reading) bool { return !IsSafe(r, c) }), c.Maximize)
}

// StartWarning is a sentence if a scenario with limits begins at a point that neither
// its text nor a reading shows to keep them, and otherwise empty. A plant from the
// gallery has a safe start of its own.
func StartWarning(s sim.Scenario, content []byte) string {
	c := s.Controller
	first := c.Clip(c.Start)
	shown := slices.ContainsFunc(slices.Concat(s.Data, s.Plant.Readings), func(r sim.Reading) bool {
		return slices.Equal(r.Theta, first) && IsSafe(r, c)
	})
	var given struct {
		Controller struct{ Start []float64 }
		Scenario   *struct{} // of a trace, which has every field
	}
	switch {
	case len(c.Constraints) == 0 || shown:
		return ""
	case !slices.Equal(first, c.Start):
		return fmt.Sprintf("controller.start, %v, is between two steps. The run begins at %v, which is not known to keep the limits.", c.Start, first)
	case s.Plant.Kind != "manual" && s.Plant.Kind != "formula":
		return ""
	}
	text, _ := textfile.Decode(content) // it has been parsed
	if json.Unmarshal([]byte(text), &given) != nil || given.Scenario != nil || given.Controller.Start != nil {
		return ""
	}
	return fmt.Sprintf("controller.start is not given. The run begins at %v, which is not known to keep the limits.", first)
}
