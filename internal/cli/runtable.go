package cli

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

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
}

var purposePhrases = map[esc.Purpose]string{
	esc.First:   "to begin",
	esc.Improve: "for a likely improvement",
	esc.Prove:   "to prove a move",
	esc.Refute:  "to rule out a better point",
	esc.Watch:   "to watch for a change",
}

var brokenPhrases = map[sim.Assumption]string{
	sim.ErrorTooLarge: "an error exceeds delta",
	sim.NormTooLarge:  "the cost's norm exceeds gamma",
	sim.CostMoved:     "the cost has moved",
}

// printRunTable writes a line for each update, and how the run ended.
func printRunTable(w io.Writer, trace sim.Trace) error {
	fmt.Fprintf(w, "%s, %s controller\n\n", sim.Describe(trace.Scenario).Title, trace.Scenario.Controller.Kind)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "update\tkind\tmeasurements\ttheta\ttrue output\twhy")
	certified, measurements := 0, 0
	for _, u := range trace.Updates {
		output := "-"
		if u.Audit != nil && u.Audit.Cost != nil {
			output = fmt.Sprintf("%.6g", *u.Audit.Cost)
		}
		fmt.Fprintf(table, "%d\t%s\t%d\t%.5g\t%s\t%s\n", u.Update, u.Kind, u.Measurements, u.Theta, output, explainUpdate(u))
		if u.Kind == esc.KernelUpdate {
			certified++
		}
		measurements = u.Measurements
	}
	if err := table.Flush(); err != nil {
		return err
	}
	measurements += len(trace.End.Extra) + len(trace.End.Samples)
	fmt.Fprintf(w, "\nUpdates: %d. Certified steps: %d. Measurements: %d.\n", len(trace.Updates), certified, measurements)
	if trace.End.Reason != sim.Failed { // which goes to standard error
		fmt.Fprintln(w, trace.End.Message)
	}
	if established := trace.End.Established; established != nil && established.Method != "" {
		fmt.Fprintln(w, established.Method)
	}
	return nil
}

func explainUpdate(u sim.Update) string {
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
	case u.Mu > 0:
		note("certified at mu = %.3g (trial %d)", u.Mu, len(u.Trials))
	case u.DecreaseBound != nil:
		note("certified to gain at least %.3g", -*u.DecreaseBound)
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
	if u.Audit != nil && u.Audit.FalseCertificate {
		note("FALSE CERTIFICATE")
		for _, assumption := range u.Audit.Broken {
			note("%s", brokenPhrases[assumption])
		}
	}
	return strings.Join(notes, "; ")
}
