package cli

import (
	"errors"
	"flag"
	"fmt"

	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/internal/verify"
	"github.com/kbesc/kbesc/sim"
)

func init() {
	register(command{"verify", "recheck the certificates of a trace in high precision", verifyTrace})
}

func verifyTrace(std streams, args []string) error {
	const usage = "verify TRACE"
	operands, err := parseFlags(std, flag.NewFlagSet("verify", flag.ContinueOnError), usage, args)
	if err != nil {
		return err
	}
	if len(operands) != 1 {
		return badInput(fmt.Errorf("expected one trace, or - for standard input (usage: kbesc %s)", usage))
	}
	content, err := readInput(std, operands[0], sim.CheckSize)
	if err != nil {
		return err
	}
	var report verify.Report
	progress := startProgress(std.err, "Reading the trace")
	text, err := textfile.Decode(content)
	if err == nil {
		report, err = verify.Watched([]byte(text), func(update, of int) { progress.say("Update %d of %d", update, of) })
	}
	progress.end()
	if err != nil {
		err = fmt.Errorf("%s: %w", inputName(operands[0]), err)
		if errors.As(err, new(*verify.Failure)) {
			return err
		}
		return badInput(err)
	}
	_, err = fmt.Fprint(std.out, describe(report))
	return err
}

func describe(r verify.Report) string {
	text := fmt.Sprintf("Verified. Updates: %d. Certified steps: %d. Certificates, those of rejections included: %d.\n",
		r.Updates, r.CertifiedSteps, r.Certificates)
	if r.Wobbles > 0 {
		text += fmt.Sprintf("Updates of the sinusoidal controller, which proves nothing: %d. Only their times and their ranges were checked.\n", r.Wobbles)
	}
	if r.Tracked > 0 {
		text += fmt.Sprintf("Updates of the tracker, which proves nothing: %d. Only their samples, times and ranges were checked.\n", r.Tracked)
	}
	if r.OnEstimates > 0 {
		text += fmt.Sprintf("Steps that rest on an estimated Γ, which is no promise: %d.\n", r.OnEstimates)
	}
	if r.Risk > 0 {
		text += fmt.Sprintf("The errors are random, so the certificates all hold but for a chance of %g.\n", r.Risk)
	}
	if r.Probable > 0 {
		text += fmt.Sprintf("Moves that rest on the fitted model, and so are probable and not proved: %d.\n", r.Probable)
	}
	if r.Fitted > 0 {
		text += fmt.Sprintf("Updates that keep a limit by the fitted model, without a proof: %d.\n", r.Fitted)
	}
	if r.SafetyProofs+r.Unproved > 0 {
		text += fmt.Sprintf("Proofs that a limit holds at steady state: %d. Updates that promise no safety (the start, standard steps, a way back): %d.\n",
			r.SafetyProofs, r.Unproved)
	}
	if r.SafetyEstimated {
		text += "The proofs of safety rest on an estimated Γ, which is no promise.\n"
	}
	return text
}
