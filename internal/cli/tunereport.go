package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/tune"
	"github.com/kbesc/kbesc/sim"
)

// A narrator shows the progress of kbesc tune, in lines that also suit a file.
type narrator struct {
	out     io.Writer
	plant   sim.PlantInfo
	outputs []sim.Quantity
	most    int
	quiet   bool // about a reading, which a person has just typed
	alarm   string
	warned  bool // of a drift
}

func (n *narrator) Asking(number int, theta []float64, why *esc.Decision) {
	count, remark := fmt.Sprint(number), ""
	if n.most > 0 {
		count += fmt.Sprint(" of at most ", n.most)
	}
	if why == nil {
		remark = " (which worked before, to check the bench)"
	} else if why.Alarm != nil && why.Alarm.Message != n.alarm {
		n.alarm = why.Alarm.Message
		fmt.Fprintln(n.out, explainAlarm(why.Alarm, n.plant))
	}
	if why != nil {
		n.tellNews(why)
	}
	fmt.Fprintf(n.out, "Reading %s: %s%s\n", count, nameValues(n.plant.Inputs, theta), remark)
}

const offerToTrack = "With --track it follows the plant as it moves."

// tellNews gives a tracker's verdicts, and another controller's first sight of a drift.
func (n *narrator) tellNews(why *esc.Decision) {
	if why.Drift != nil && !n.warned {
		n.warned = true
		fmt.Fprintln(n.out, why.Drift.Message, offerToTrack)
	}
	if t := why.Tracking; t != nil && slices.Contains([]esc.Happening{esc.Spike, esc.LevelChanged, esc.Moved, esc.Reshaped}, t.Happening) {
		fmt.Fprintf(n.out, "  (%s)\n", happeningPhrases[t.Happening])
	}
}

func (n *narrator) Archived(path string) {
	fmt.Fprintf(n.out, "The log was full, so its rows are now in %s. It goes on from the latest of them.\n", path)
}

func (n *narrator) Answered(answer tune.Answer) {
	switch {
	case n.quiet:
	case answer.Fault != "":
		fmt.Fprintf(n.out, "  failed: %s\n", answer.Fault)
	case answer.Values == nil:
		fmt.Fprintln(n.out, "  failed")
	default:
		fmt.Fprintf(n.out, "  %s\n", nameValues(n.outputs, answer.Values))
	}
}

// printEnding returns an error for a stop that is no success.
func printEnding(w io.Writer, s sim.Scenario, session *tune.Session, ending tune.Ending, path string) error {
	plant, c := sim.Describe(s), session.Controller
	fmt.Fprintln(w)
	if len(c.Samples()) > 0 && s.Controller.Tracks() {
		r := c.Result()
		fmt.Fprintf(w, "Best setting now: %s\n", nameValues(plant.Inputs, r.Theta))
		fmt.Fprintf(w, "There, %s is now probably between %.4g and %s.\n", plant.Output.Name, r.Output.Low, withUnit(fmt.Sprintf("%.4g", r.Output.High), plant.Output))
	} else if r := c.Result(); r != nil {
		printResult(w, r, plant, s.Controller)
		if s.Controller.Errors == esc.ErrorsRandom {
			printLimitCaveat(w, s.Controller)
		} else if len(s.Controller.Constraints) > 0 {
			fmt.Fprintln(w, "The limits are kept at steady state by an estimate, which is no promise.")
		}
		fmt.Fprintln(w)
	}
	if drift := c.Drift(); drift != nil && ending == tune.Stopped {
		defer fmt.Fprintln(w, offerToTrack) // the stop's message tells of the drift
	} else if drift != nil {
		fmt.Fprintln(w, drift.Message, offerToTrack)
	}
	kept := fmt.Sprintf("%s has %s.", path, counted(session.Readings, "reading"))
	switch ending {
	case tune.Spent:
		fmt.Fprintln(w, kept, "A higher --measurements goes on.")
	case tune.Stopped:
		stop := c.Ask().Stop
		fmt.Fprintln(w, stop.Message)
		if stop.Cause == "settled" || stop.Cause == "alike" {
			kept += fmt.Sprintf(" To go on, run it again with more, as in --measurements %d.", max(session.Most, 10*(session.Readings*3/20+1)))
		}
		if stop.Cause == "limit" {
			kept += " To go on, add such a row, or give --slope."
		}
		fmt.Fprintln(w, kept)
		if stop.Alarm != nil {
			return errors.New(explainAlarm(stop.Alarm, plant))
		} else if len(c.Samples()) == 0 {
			return errors.New("no reading has worked")
		}
	default:
		fmt.Fprintln(w, kept, "The same command goes on.")
	}
	return nil
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
