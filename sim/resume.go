package sim

import (
	"errors"

	"github.com/kbesc/kbesc/esc"
)

// Resume returns the controller of a manual plant once it has had all the plant's
// readings, and has made the moves that follow from them. The scenario's length does
// not apply. Without readings it is [NewController].
func Resume(s Scenario) (*esc.Controller, error) {
	if len(s.Plant.Readings) == 0 {
		return NewController(s)
	}
	s.Updates, s.Measurements = 0, MaxMeasurements
	loop, err := Start(s)
	if err != nil {
		return nil, err
	}
	for loop.Step() {
	}
	if loop.end.Reason == Failed || len(loop.unread) > 0 {
		return nil, errors.New(loop.end.Message)
	}
	return loop.controller, nil
}
