package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
)

// answerFromReadings takes the next reading of a manual plant.
func (l *Loop) answerFromReadings(request esc.Request) (*esc.Update, error) {
	inForce := l.setup.controller.With(request.Decision.Estimates)
	if len(l.unread) == 0 {
		slack := slackAt(request.Measure, inForce)
		l.finish(End{
			Reason: Waiting, Message: fmt.Sprintf("Waiting for a reading at %s.", printPoint(request.Measure, slack)),
			Next: request.Measure, Decision: request.Decision,
		})
		return nil, nil
	}
	reading := l.unread[0]
	at := l.answering(request, reading.Theta, inForce)
	if at == nil {
		return nil, l.addUnasked()
	}
	l.unread = l.unread[1:]
	defer reading.keepWait(&l.activity.Samples, len(l.activity.Samples))
	return l.tell(at, reading.outputs(), l.elapsed(reading))
}

// answering returns the point at which a reading answers a request, or nil if it is from
// elsewhere. A search magnifies rounding, so on another processor it asks for a slightly
// different probe than the one that was measured. The reading then keeps its own point,
// unless that is only another rounding of θ, of an earlier sample or of a step.
func (l *Loop) answering(request esc.Request, read []float64, inForce esc.Settings) []float64 {
	const rounding, near = 1e-6, 1e-4 // of an input's scale
	asked, slack := request.Measure, slackAt(request.Measure, inForce)
	within := func(share float64) bool {
		wider := slices.Clone(slack)
		for i := range wider {
			log := decades.Inputs(inForce.Logarithmic)
			wider[i] = max(slack[i], log.Out(i, log.In(i, asked[i])+share*scaleOf(inForce, i))-log.Out(i, log.In(i, asked[i])))
		}
		return samePoint(read, asked, wider)
	}
	isProbe := request.Decision.Probe != nil
	switch {
	case !isProbe && within(0):
		return asked
	case !isProbe || !within(near):
		return nil
	}
	known := slices.Equal(asked, l.controller.Theta()) ||
		slices.ContainsFunc(l.controller.Samples(), func(s esc.Sample) bool { return slices.Equal(s.Theta, asked) })
	if within(rounding) && (known || !slices.Equal(inForce.Clip(read), read)) {
		return asked
	}
	return read
}

func scaleOf(settings esc.Settings, input int) float64 {
	if len(settings.Scale) == 0 {
		return 1
	}
	return settings.Scale[input]
}

// A long row of readings that were not asked for is a log, and a decision before each
// would make the time grow with the square of its length at least. So after the first
// shortRow a probing controller decides only as the row doubles, and before the lastFew
// readings, which may be the first answers. The other kinds must see each dither point.
const shortRow, lastFew = 32, 2

// addUnasked takes the next reading as one that was not asked for, and with it those
// up to the next decision.
func (l *Loop) addUnasked() error {
	count := 1
	if l.unasked >= shortRow && l.setup.controller.Kind == esc.Probing {
		count = max(min(l.unasked, len(l.unread)-lastFew), 1)
	}
	for range count {
		l.unasked++
		if err := l.addReading(); err != nil {
			return err
		}
	}
	return nil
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
		scale := scaleOf(settings, i)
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
