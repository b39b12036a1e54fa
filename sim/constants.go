package sim

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// checkDeclared checks what the plant's own package does not of the constants and the states.
func (p PlantSettings) checkDeclared() error {
	if p.Kind != formula && len(p.Constants) > 0 {
		return errorf("plant.constants", "only a formula plant has them, not the %s plant", p.Kind)
	}
	for i, state := range p.States {
		if err := checkName(join(element("plant.states", i), "unit"), state.Unit); err != nil {
			return err
		}
	}
	return nil
}

// checkNewConstants refuses a constant that an event brings without a formula to use it, as a slip of the pen does.
func (p PlantSettings) checkNewConstants(next PlantSettings) error {
	if p.Kind != formula || p.Output != next.Output || !slices.Equal(p.States, next.States) || !slices.Equal(p.spec().Constrained, next.spec().Constrained) {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(next.Constants)) {
		if _, known := p.Constants[name]; !known {
			return errorf(join("plant.constants", printable(name)), "the plant has no such constant")
		}
	}
	return nil
}

// stateNames are those of a plant that is not from the gallery.
func (p PlantSettings) stateNames() (names []Quantity) {
	states := p.States
	if p.system != nil {
		states = make([]State, len(p.system.Initial))
	}
	for i, state := range states {
		names = append(names, Quantity{Name: cmp.Or(state.Name, fmt.Sprint("x", i+1)), Unit: state.Unit})
	}
	return names
}
