package sim

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
)

// answerFromReadings takes the next reading of a manual plant.
func (l *Loop) answerFromReadings(request esc.Request) (*esc.Update, error) {
	slack := slackAt(request.Measure, l.setup.controller.With(request.Decision.Estimates))
	if len(l.unread) == 0 {
		l.finish(End{
			Reason: Waiting, Message: fmt.Sprintf("Waiting for a reading at %s.", printPoint(request.Measure, slack)),
			Next: request.Measure, Decision: request.Decision,
		})
		return nil, nil
	}
	reading := l.unread[0]
	if !samePoint(reading.Theta, request.Measure, slack) {
		return nil, l.addReading()
	}
	l.unread = l.unread[1:]
	defer reading.keepWait(&l.activity.Samples, len(l.activity.Samples))
	return l.tell(request.Measure, reading.outputs(), l.elapsed(reading))
}

// addReading takes the next reading as one that was not asked for.
func (l *Loop) addReading() error {
	reading := l.unread[0]
	l.unread = l.unread[1:]
	defer reading.keepWait(&l.activity.Extra, len(l.activity.Extra))
	err := l.add(reading.Theta, reading.outputs(), l.elapsed(reading))
	if len(l.activity.Samples) == 0 {
		l.takeSnapshot() // the controller will decide afresh
	}
	return err
}

// elapsed is how far a reading moves the clock, which never runs backward.
func (l *Loop) elapsed(r Reading) float64 {
	switch {
	case r.Time != nil:
		return max(*r.Time-l.controller.Time(), 0)
	case r.Wait != nil:
		return *r.Wait
	}
	return l.setup.controller.Wait
}

// keepWait gives a sample the length of its hold, which after a pause is less than
// the time that has elapsed.
func (r Reading) keepWait(samples *[]Sample, index int) {
	if r.Wait != nil && index < len(*samples) {
		(*samples)[index].Wait = *r.Wait
	}
}

func (r Reading) checkTimes() error {
	if r.Wait != nil && *r.Wait < 0 {
		return errorf("wait", "must be at least 0, not %v", *r.Wait)
	}
	var none float64
	return cmp.Or(checkNumber("time", *cmp.Or(r.Time, &none)), checkNumber("wait", *cmp.Or(r.Wait, &none)))
}

func samePoint(read, asked, slacks []float64) bool {
	for i, slack := range slacks {
		if math.Abs(read[i]-asked[i]) > slack {
			return false
		}
	}
	return true
}

// slackAt is how far along each input a reading may be from the point asked for.
// It allows for nine printed digits and for rounding, which differs between
// processors, but stays far below the dither.
func slackAt(asked []float64, settings esc.Settings) []float64 {
	slack := make([]float64, len(asked))
	for i, x := range asked {
		scale := 1.0
		if len(settings.Scale) > 0 {
			scale = settings.Scale[i]
		}
		log := decades.Inputs(settings.Logarithmic)
		if slack[i] = min(1e-8*(scale+math.Abs(log.In(i, x))), 1e-3*settings.Dither*scale); log.Has(i) {
			slack[i] *= 2 * x // a little less than that many decades
		}
	}
	return slack
}

// printPoint gives nine digits, or as many more as samePoint needs.
func printPoint(asked, slacks []float64) string {
	printed := make([]string, len(asked))
	for i, slack := range slacks {
		for digits := 9; digits <= 17; digits++ {
			printed[i] = strconv.FormatFloat(asked[i], 'g', digits, 64)
			if x, _ := strconv.ParseFloat(printed[i], 64); math.Abs(x-asked[i]) <= slack {
				break
			}
		}
	}
	return "[" + strings.Join(printed, " ") + "]"
}
