package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/tune"
	"github.com/kbesc/kbesc/sim"
)

// A narrator shows the progress of kbesc tune, in lines that also suit a file.
type narrator struct {
	out      io.Writer
	plant    sim.PlantInfo
	settings esc.Settings
	outputs  []sim.Quantity
	most     int
	quiet    bool // about a reading, which a person has just typed
	alarm    string
	warned   bool // of a drift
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
	// A person who is to set a point that is proved safe gets that very point.
	if !n.quiet || !slices.ContainsFunc(n.settings.Constraints, func(limit esc.Constraint) bool { return limit.Slope != nil }) {
		theta = shortened(n.settings, theta)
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
	case answer.Fault != "": // its complaint has been passed on already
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
	if r := c.Result(); r != nil {
		printResult(w, r, plant, s.Controller)
		printLimitCaveat(w, s.Controller)
		fmt.Fprintln(w)
	}
	var stop *esc.Conclusion
	why, remedy := "", "The same command goes on."
	switch ending {
	case tune.Broken:
		remedy = "Once the fault is mended, it goes on from there."
	case tune.Spent:
		remedy = "A higher --measurements goes on."
	case tune.Stopped:
		stop = c.Ask().Stop
		why, remedy = explainStop(stop, plant, s.Controller.Errors, session)
	}
	if drift := c.Drift(); drift != nil {
		why = strings.TrimSpace(why + " " + drift.Message)
		remedy = strings.TrimSpace(remedy + " " + offerToTrack)
	}
	if why != "" {
		fmt.Fprintln(w, why)
	}
	fmt.Fprintln(w, strings.TrimSpace(fmt.Sprintf("%s has %s. %s", path, counted(session.Readings, "reading"), remedy)))
	switch {
	case stop != nil && stop.Alarm != nil:
		return errors.New(explainAlarm(stop.Alarm, plant))
	case stop != nil && len(c.Samples()) == 0:
		return errors.New("no reading has worked")
	}
	return nil
}

// explainStop speaks in the user's names and flags. The controller's own message is about θ, which the result may be ahead of.
func explainStop(stop *esc.Conclusion, plant sim.PlantInfo, errs string, session *tune.Session) (why, remedy string) {
	more := fmt.Sprintf("To go on, run it again with more, as in --measurements %d.", max(session.Most, 10*(session.Readings*3/20+1)))
	limited := ""
	if stop.Veto != nil {
		limited = plant.Constrained[stop.Veto.Constraint].Name
	}
	switch {
	case stop.Alarm != nil:
		return "Stopped, as it knows of no way back within the limits.", "To go on, add a row from a setting that keeps them."
	case stop.Drift != nil:
		return "Stopped, but the best setting may move.", ""
	case stop.Veto != nil && stop.Cause == "settled":
		return "Stopped, as another reading is not expected to gain enough. A better setting may exist, but none is shown to keep the limit on " + limited + ".", more
	case stop.Veto != nil:
		return "Stopped, as no further step is shown to keep the limit on " + limited + ".",
			"To go on, add a row from a setting that you know to be further within it, or say with --slope how fast " + limited + " can change."
	case stop.Cause != "":
		return stop.Message, more
	case stop.Output != nil && errs == esc.ErrorsBounded:
		return "Stopped, as no further reading can show a gain beyond the bound of --delta.", "Without that option it goes on, and averages repeats."
	}
	return namingLimits(stop.Message, plant), ""
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
