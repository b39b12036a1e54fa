package sim

import (
	"fmt"
	"math"

	"github.com/kbesc/kbesc/esc"
)

// answerFromReadings takes the next reading of a manual plant.
func (l *Loop) answerFromReadings(request esc.Request) (*esc.Update, error) {
	if len(l.readings) == 0 {
		l.finish(End{
			Reason: Waiting, Message: fmt.Sprintf("Waiting for a reading at %.9g.", request.Measure),
			Next: request.Measure, Decision: request.Decision,
		})
		return nil, nil
	}
	reading := l.readings[0]
	if !l.samePoint(reading.Theta, request.Measure) {
		return nil, l.addReading()
	}
	l.readings = l.readings[1:]
	return l.tell(request.Measure, reading.Y, l.setup.controller.Wait)
}

// addReading takes the next reading as one that was not asked for.
func (l *Loop) addReading() error {
	reading := l.readings[0]
	l.readings = l.readings[1:]
	err := l.add(reading.Theta, reading.Y, l.setup.controller.Wait)
	if len(l.activity.Samples) == 0 {
		l.takeSnapshot() // the controller will decide afresh
	}
	return err
}

// samePoint allows for rounding, which differs between processors, and for the
// nine digits in which the command prints a point.
func (l *Loop) samePoint(a, b []float64) bool {
	settings := &l.setup.controller
	for i := range a {
		scale := 1.0
		if len(settings.Scale) > 0 {
			scale = settings.Scale[i]
		}
		if math.Abs(a[i]-b[i]) > min(1e-8*(scale+math.Abs(b[i])), 1e-3*settings.Dither*scale) {
			return false
		}
	}
	return true
}
