package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

var rejectionPhrases = map[esc.Rejection]string{
	esc.NoData:       "no samples yet",
	esc.Conflict:     "the samples conflict",
	esc.ZeroGradient: "the model is flat",
	esc.NoDescent:    "descent not proved",
	esc.NoGain:       "no step proved",
	esc.Undecided:    "the solver could not decide",
	esc.AtLimit:      "at a limit",
	esc.Unsafe:       "no step proved safe",
}

var purposePhrases = map[esc.Purpose]string{
	esc.First:   "to begin",
	esc.Improve: "to locate the optimum",
	esc.Seek:    "for a likely improvement",
	esc.Prove:   "to prove a move",
	esc.Refute:  "to rule out a better point",
	esc.Watch:   "to watch for a change",
	esc.Explore: "to explore",
	esc.Confirm: "to confirm",
	esc.Repeat:  "to learn how far off a reading can be",
	esc.Recheck: "to tell a bad reading from a moved cost",
	esc.Follow:  "to follow the optimum",
}

var happeningPhrases = map[esc.Happening]string{
	esc.Learning:     "learning",
	esc.Searching:    "searching, as all readings are alike",
	esc.Steady:       "steady",
	esc.Moving:       "the optimum is probably moving",
	esc.Drifting:     "the level is probably drifting",
	esc.Surprised:    "surprised",
	esc.Spike:        "a recent reading was probably a spike",
	esc.LevelChanged: "the level has probably changed",
	esc.Moved:        "the optimum has probably moved",
	esc.Reshaped:     "the plant has probably changed its shape",
}

var brokenPhrases = map[sim.Assumption]string{
	sim.ErrorTooLarge: "an error exceeds delta",
	sim.NormTooLarge:  "the cost's norm exceeds gamma",
	sim.CostMoved:     "the cost has moved",
}

// explainUpdate says in a few words why an update did what it did.
func explainUpdate(u sim.Update, plant sim.PlantInfo) string {
	var notes []string
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	for _, event := range u.Events {
		note("after events[%d]", event.Index)
		if event.Ignored != "" {
			note("%s", event.Ignored)
		}
	}
	if u.Conflicting > 0 {
		note("forgot %d on a conflict", u.Conflicting)
	}
	switch {
	case u.Wobble != nil:
		note("slope estimate %.3g", u.Wobble.Slope[len(u.Wobble.Slope)-1])
	case u.Tracking != nil:
		note("%s", happeningPhrases[u.Tracking.Happening])
		note("measured at %.5g", u.Probe.Theta)
	case u.Drift != nil && u.Kind == esc.KernelUpdate:
		note("moved on readings that drift, so nothing is proved")
	case u.Probable != nil:
		note("probably gains %.3g ± %.2g", u.Probable.Gain, u.Probable.Deviation)
	case u.Mu > 0:
		note("certified at mu = %.3g (trial %d)", u.Mu, len(u.Trials))
	case u.DecreaseBound != nil:
		note("certified to gain at least %.3g", -*u.DecreaseBound)
	case u.Kind == esc.RetreatUpdate:
		note("retreated, with no gain proved")
	case u.Probe != nil:
		note("measured at %.5g %s", u.Probe.Theta, purposePhrases[u.Probe.Purpose])
		if u.Rejection == esc.Conflict || u.Rejection == esc.Undecided {
			note("%s", rejectionPhrases[u.Rejection])
		}
	case u.Rejection != "":
		note("%s", rejectionPhrases[u.Rejection])
	default:
		note("measured")
	}
	if u.Drift != nil && u.Kind != esc.KernelUpdate {
		note("the readings drift")
	}
	if u.Margin != nil && u.Drift == nil {
		note("%s", explainMargin(u.Margin))
	}
	for _, s := range slices.Concat(u.Extra, u.Samples) {
		if s.Failed {
			note("the reading at %.5g failed", s.Theta)
		} else if u.Audit == nil && u.Probe != nil {
			note("read %.6g", s.Y)
		}
	}
	if u.Veto != nil {
		note("%.5g is not proved to keep %s", u.Veto.Theta, plant.Constrained[u.Veto.Constraint].Name)
	}
	if u.Alarm != nil {
		note("%s", explainAlarm(u.Alarm, plant))
	}
	if u.Audit != nil {
		for _, v := range u.Audit.Violations {
			note("VIOLATION of %s by %.3g at %.5g", plant.Constrained[v.Constraint].Name, v.Excess, v.Theta)
		}
	}
	if u.Audit != nil && u.Audit.FalseCertificate {
		note("FALSE CERTIFICATE")
		for _, assumption := range u.Audit.Broken {
			note("%s", brokenPhrases[assumption])
		}
	}
	return strings.Join(notes, "; ")
}

// explainMargin rounds the ratio down, so that the sentence stays true.
func explainMargin(m *esc.Margin) string {
	if m.Greatest == nil {
		return "needs no Γ"
	}
	ratio := math.Floor(10**m.Greatest/m.Least) / 10
	switch {
	case !(ratio < 1000):
		ratio = 1000
	case ratio >= 10:
		ratio = math.Floor(ratio)
	}
	return fmt.Sprintf("fails only if the cost is over %g times as wiggly as the readings require", ratio)
}

func explainAlarm(a *esc.Alarm, plant sim.PlantInfo) string {
	return fmt.Sprintf("ALARM on %s: %s", plant.Constrained[a.Constraint].Name, namingLimits(a.Message, plant))
}

// namingLimits rewrites a message of the controller, which knows a limit only by its number.
func namingLimits(message string, plant sim.PlantInfo) string {
	var pairs []string
	for i, q := range slices.Backward(plant.Constrained) { // 10 before 1
		pairs = append(pairs, fmt.Sprint("limit ", i+1), "the limit on "+q.Name)
	}
	return strings.NewReplacer(pairs...).Replace(message)
}
