package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"flag"
	"fmt"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

func init() {
	register(command{"run", "run a scenario, a cost or a lab's log, and print its updates or its trace", runScenario})
}

func runScenario(std streams, args []string) error {
	const usage = "run [--json | --csv] [--data FILE] [SCENARIO | --cost FORMULA --range LOW:HIGH]"
	flags := flag.NewFlagSet("run", flag.ContinueOnError)
	asJSON := flags.Bool("json", false, "print the trace as JSON")
	asCSV := flags.Bool("csv", false, "print the readings as CSV")
	source := newSource(flags)
	operands, err := parseFlags(std, flags, usage, args)
	if err != nil {
		return err
	}
	if *asJSON && *asCSV {
		return badInput(errors.New("--csv: cannot go with --json"))
	}
	scenario, err := source.scenario(std, operands)
	if err != nil {
		return err
	}
	loop, err := sim.Start(scenario)
	if err != nil {
		return badInput(err)
	}
	if *asCSV && scenario.Controller.Kind == esc.Sinusoidal {
		return badInput(errors.New("--csv: prints samples, and the sinusoidal controller takes none; --json has its signals"))
	}
	progress := startProgress(std.err, "Update 1")
	for loop.Step() {
		progress.follow(loop)
	}
	progress.end()

	loop.Result()
	trace, out := loop.Trace(), bufio.NewWriter(std.out)
	switch {
	case *asJSON:
		err = json.NewEncoder(out).Encode(trace)
	case *asCSV:
		err = printReadings(out, trace)
	default:
		err = printRunTable(out, loop)
	}
	if err := errors.Join(err, out.Flush()); err != nil {
		return err
	}
	if advice := trace.End.Advice; advice != nil && (*asJSON || *asCSV) {
		fmt.Fprintln(std.err, advice.Message)
	}
	if trace.End.Reason == sim.Failed {
		return errors.New(trace.End.Message)
	}
	return nil
}
