package sim

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// A setup is the settings in force between two events. It never changes.
type setup struct {
	plant      PlantSettings
	controller esc.Settings
	built      *plant.Plant // before any drift; nil for a manual plant
}

// changed returns the setup after an event's set. Errors name a field of the event.
func (s *setup) changed(changes Changes) (*setup, error) {
	tree, err := changes.tree()
	if err != nil {
		return nil, within("set", err)
	}
	controller, _ := tree["controller"].(map[string]any)
	scenario := Scenario{Plant: s.plant, Controller: s.switchAuto(controller)}
	if err := scenario.overlay(tree); err != nil {
		return nil, within("set", err)
	}
	scenario.dropEmptyVectors()
	next := &setup{scenario.Plant, scenario.Controller, s.built}
	if field := s.fixedFieldChanged(next); field != "" {
		return nil, errorf("set."+field, "cannot change during a run")
	}
	if len(changes.Plant) > 0 {
		if err := s.plant.checkNewConstants(next.plant); err != nil {
			return nil, within("set", err)
		}
		next.plant = next.plant.withInferredNames()
		if next.built, err = next.plant.build(); err != nil {
			return nil, within("set", err)
		}
	}
	if err := next.checkConstraints(); err != nil {
		return nil, within("set", err)
	}
	if err := next.handed().Validate(); err != nil {
		return nil, within("set", err)
	}
	return next, within("set", next.checkSinusoid())
}

// tree returns a copy as decoded JSON, which admits Go values such as []float64.
func (c Changes) tree() (tree map[string]any, err error) {
	text, err := json.Marshal(c)
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(text, &tree)
	return tree, err
}

func (s *setup) fixedFieldChanged(next *setup) string {
	switch {
	case next.plant.Kind != s.plant.Kind:
		return "plant.kind"
	case next.plant.Inputs != s.plant.Inputs:
		return "plant.inputs"
	case !reflect.DeepEqual(next.plant.Readings, s.plant.Readings):
		return "plant.readings"
	case !slices.Equal(next.controller.Start, s.controller.Start):
		return "controller.start"
	case !slices.Equal(next.controller.Logarithmic, s.controller.Logarithmic):
		return "controller.logarithmic"
	}
	return ""
}

// applyEvents applies those due after the updates made so far.
func (l *Loop) applyEvents() error {
	for len(l.due) > 0 && l.scenario.Events[l.due[0]].AfterUpdate <= len(l.updates) {
		index := l.due[0]
		l.due = l.due[1:]
		ignored, err := l.apply(l.scenario.Events[index])
		l.activity.Events = append(l.activity.Events, EventRecord{index, strings.Join(ignored, "; ")})
		if err != nil {
			return fmt.Errorf("%s: %w", element("events", index), err)
		}
	}
	return nil
}

func (l *Loop) apply(event Event) (ignored []string, err error) {
	if event.Set != nil {
		if err := l.set(*event.Set); err != nil {
			return nil, err
		}
	}
	if event.Shove != nil {
		if err := l.controller.Shove(event.Shove); err != nil {
			return nil, err
		}
	}
	if event.Kick != nil {
		l.rig.state = floats.AddTo(make([]float64, len(event.Kick)), l.rig.state, event.Kick)
	}
	if event.Measure != nil && l.setup.wobbles() {
		ignored = append(ignored, "the sinusoidal controller takes no samples")
	} else if event.Measure != nil {
		if err := l.measureExtra(l.setup.controller.Clip(event.Measure)); err != nil {
			return nil, err
		}
	}
	// A change to the past can leave a later event without its sample.
	// The wording is that of released traces.
	if event.Delete != 0 && l.controller.Delete(event.Delete) {
		l.amendReadings(event.Delete)
	} else if event.Delete != 0 {
		ignored = append(ignored, fmt.Sprintf("sample %d is not held, so it was not deleted", event.Delete))
	}
	if event.Corrupt != nil {
		sample, kept := l.controller.Sample(event.Corrupt.Sample)
		if !kept {
			return append(ignored, fmt.Sprintf("sample %d is not held, so it was not corrupted", event.Corrupt.Sample)), nil
		}
		err = l.controller.Correct(sample.ID, sample.Y+event.Corrupt.By)
		l.amendReadings(sample.ID)
	}
	return ignored, err
}

func (l *Loop) set(changes Changes) error {
	next, err := l.setup.changed(changes)
	if err != nil {
		return err
	}
	if l.rig != nil {
		_, placed := changes.Plant["optimum"]
		l.rig.change(next, placed)
	}
	if len(changes.Plant) > 0 {
		l.controller.Watch()
	}
	l.setup = next
	// Under auto the plant's noise is a setting too.
	if len(changes.Controller) == 0 && !next.controller.Auto {
		return nil
	}
	return l.controller.Configure(next.sampling())
}
