package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/csvfile"
	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

var label = csvfile.Label

// printRunTable writes a line for each update, and how the run ended. Inputs
// that the user has named get a column each.
func printRunTable(w io.Writer, loop *sim.Loop) error {
	trace := loop.Trace()
	plant, named := sim.Describe(trace.Scenario), trace.Scenario.Plant.Names != nil
	simulated := loop.Moment(1).Cost != nil
	head := []string{"update", "kind", "measurements", "theta", "true output"}
	timed := score.Wobbles(loop)
	if timed {
		head[2] = label(sim.Quantity{Name: "plant time", Unit: plant.TimeUnit})
	}
	if named {
		head = head[:3]
		for _, input := range plant.Inputs {
			head = append(head, label(input))
		}
		if simulated {
			head = append(head, "true "+label(plant.Output))
		}
	}
	if simulated {
		for _, output := range plant.Constrained {
			head = append(head, "true "+label(output))
		}
	}

	fmt.Fprintf(w, "%s, %s controller\n\n", plant.Title, trace.Scenario.Controller.Kind)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	listed := trace.Updates
	if s := trace.Scenario; !simulated && s.Plant.Readings == nil && s.Controller.Errors == esc.ErrorsRandom && s.Controller.Auto {
		listed = nil // from a log alone, θ only moves to what the result says better
	}
	if len(listed) > 0 {
		fmt.Fprintln(table, strings.Join(head, "\t")+"\twhy")
	}
	for _, u := range listed {
		row := []string{strconv.Itoa(u.Update), string(u.Kind), strconv.Itoa(u.Measurements), fmt.Sprintf("%.5g", u.Theta)}
		if timed {
			row[2] = digits([]float64{u.Time}, 6)[0]
		}
		if named {
			row = append(row[:3], digits(u.Theta, 5)...)
		}
		if now := loop.Moment(u.Update); simulated {
			row = slices.Concat(row, digits([]float64{now.Cost(u.Theta)}, 6), digits(now.Constrained(u.Theta), 6))
			if u.Audit.Cost != nil { // which knows how far the cost has drifted
				row[len(head)-len(plant.Constrained)-1] = fmt.Sprintf("%.6g", *u.Audit.Cost)
			}
		}
		for len(row) < len(head) {
			row = append(row, "-")
		}
		fmt.Fprintln(table, strings.Join(row, "\t")+"\t"+explainUpdate(u, plant))
	}
	if len(listed) > 0 {
		fmt.Fprintln(table)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	inForce := loop.Moment(len(trace.Updates) + 1).Controller
	if inForce.Kind != esc.Sinusoidal || trace.Scenario.Controller.Kind != esc.Sinusoidal {
		printCounts(w, trace)
	}
	printEnd(w, trace, plant, inForce)
	if timed {
		printWobbling(w, loop)
	}
	if inForce.Kind != esc.Sinusoidal {
		printCaveats(w, trace, inForce)
	}
	return nil
}

// digits prints each number to so many digits, or in full for −1.
func digits(values []float64, precision int) []string {
	cells := make([]string, len(values))
	for i, v := range values {
		if cells[i] = strconv.FormatFloat(v, 'g', precision, 64); v-v != 0 {
			cells[i] = "-"
		}
	}
	return cells
}

func printCounts(w io.Writer, trace sim.Trace) {
	certified, probable, failed, violations, audited := 0, 0, 0, 0, false
	for _, u := range trace.Updates {
		if u.Probable != nil {
			probable++
		} else if u.Kind == esc.KernelUpdate {
			certified++
		}
		if u.Audit != nil {
			violations, audited = violations+len(u.Audit.Violations), true
		}
	}
	measured := csvfile.Samples(trace)
	for _, s := range measured {
		if s.Failed {
			failed++
		}
	}
	fmt.Fprintf(w, "Updates: %d. Certified steps: %d. Measurements: %d.", len(trace.Updates), certified, len(measured))
	if probable > 0 {
		fmt.Fprintf(w, " Probable steps: %d.", probable)
	}
	if earlier := len(trace.Scenario.Data); earlier > 0 {
		fmt.Fprintf(w, " Earlier samples: %d.", earlier)
	}
	if failed > 0 {
		fmt.Fprintf(w, " Failed readings: %d.", failed)
	}
	if violations > 0 || audited && len(trace.Scenario.Controller.Constraints) > 0 {
		fmt.Fprintf(w, " Violations of a limit: %d.", violations)
	}
	fmt.Fprintln(w)
}

func printEnd(w io.Writer, trace sim.Trace, plant sim.PlantInfo, inForce esc.Settings) {
	end := trace.End
	// Under auto the result is the headline. What to measure next comes after it.
	hasHeadline := inForce.Auto && end.Result != nil && end.Reason != sim.Failed
	if hasHeadline && end.Next != nil {
		fmt.Fprintln(w)
		printResult(w, end.Result, plant, inForce)
		fmt.Fprintln(w)
	}
	if end.Reason != sim.Failed { // which goes to standard error
		fmt.Fprintln(w, namingLimits(end.Message, plant))
	}
	point, precision := end.Next, 9
	if end.Established != nil && !hasHeadline {
		point, precision = end.Established.Theta, 5
	}
	if trace.Scenario.Plant.Names != nil {
		for i, value := range digits(point, precision) {
			fmt.Fprintln(w, strings.TrimRight("  "+plant.Inputs[i].Name+" = "+value+" "+plant.Inputs[i].Unit, " "))
		}
	}
	if end.Decision != nil && end.Decision.Probe != nil && end.Decision.Estimates != nil {
		fmt.Fprintf(w, "That reading is %s.\n", purposePhrases[end.Decision.Probe.Purpose])
	}
	if end.Decision != nil && end.Decision.Alarm != nil {
		fmt.Fprintln(w, explainAlarm(end.Decision.Alarm, plant))
	}
	if end.Established != nil && end.Established.Method != "" && trace.Scenario.Controller.Gamma != esc.Open {
		fmt.Fprintln(w, end.Established.Method)
	}
	if end.Established != nil && end.Established.Cause == "settled" && trace.Scenario.Plant.Kind == "manual" {
		fmt.Fprintln(w, "To go on, ask for more readings with --measurements, or in a scenario with controller.minReadings.")
	}
	if hasHeadline && end.Next == nil {
		fmt.Fprintln(w)
		printResult(w, end.Result, plant, inForce)
	}
	if end.Advice != nil {
		remedy, _ := json.Marshal(sim.Event{Set: &end.Advice.Set}) // a trace has no number that JSON lacks
		fmt.Fprintf(w, "\n%s\nThis event in the scenario's \"events\" does that: %s\n", end.Advice.Message, remedy)
	}
}

// printCaveats says what was estimated, and what a promise of safety leaves out.
func printCaveats(w io.Writer, trace sim.Trace, inForce esc.Settings) {
	limited := len(inForce.Constraints) > 0
	if inForce.Tracks() {
		fmt.Fprintln(w, "\nThe tracker proves nothing: its moves, and any limits that it keeps, rest on a fitted model.")
		return
	}
	if inForce.Auto && inForce.Errors == esc.ErrorsRandom && inForce.Kind == esc.Probing && trace.Scenario.Controller.Gamma == esc.Open {
		printLimitCaveat(w, inForce) // the Bayesian search has no Γ to state
		return
	}
	// Nothing rests on the first guesses of a run that has not begun.
	estimated := inForce.Auto && (len(trace.Updates) > 0 || trace.End.Established != nil)
	if estimated && inForce.Kind.Certifies() {
		fmt.Fprintf(w, "\nIn force at the end: norm bound Γ %.3g, length scales %.3g, offset %.4g, error bound δ̄ %.3g.\n",
			inForce.Gamma, inForce.LengthScales(), inForce.Offset, inForce.Delta)
		if given := trace.Scenario.Controller; given.Gamma == esc.Open || !given.Auto {
			fmt.Fprintln(w, "This Γ is estimated from the readings, so it is no promise.")
		}
	} else if estimated {
		fmt.Fprintf(w, "\nIn force at the end: dither %.3g, gain %.3g, scales %.3g.\n", inForce.Dither, inForce.Gain, inForce.Scale)
	}
	if limited && inForce.Kind != esc.Probing {
		fmt.Fprintln(w, "Dither and standard steps are not proved to keep the limits; the probing controller proves every point.")
	} else if limited {
		fmt.Fprintln(w, "The limits are proved at steady state, not in the transient between two inputs.")
	}
	if limited && inForce.Auto && slices.ContainsFunc(inForce.Constraints, func(c esc.Constraint) bool { return c.Gamma == nil }) {
		fmt.Fprintln(w, "Their safety rests on an estimated Γ, which is no promise.")
	}
}
