package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/csvfile"
	"github.com/kbesc/kbesc/sim"
)

func init() {
	register(command{"run", "run a scenario, a cost or a lab's log, and print its updates or its trace", runScenario})
}

func runScenario(std streams, args []string) error {
	const usage = "run [--json | --csv[=TABLE]] [--data FILE] [SCENARIO | --cost FORMULA --range LOW:HIGH]"
	flags := flag.NewFlagSet("run", flag.ContinueOnError)
	asJSON := flags.Bool("json", false, "print the trace as JSON")
	table := ""
	flags.BoolFunc("csv", "print the readings as CSV; with =updates the updates, and with =states the plant's state over time", func(value string) error {
		if on, err := strconv.ParseBool(value); err == nil {
			table = map[bool]string{true: "samples"}[on]
		} else if table = value; !slices.Contains(csvfile.Tables, table) {
			return errors.New("choose from " + strings.Join(csvfile.Tables, ", "))
		}
		return nil
	})
	source := newSource(flags)
	operands, err := parseFlags(std, flags, usage, args)
	if err != nil {
		return err
	}
	if table == "samples" && len(operands) > 1 && slices.Contains(csvfile.Tables, operands[0]) {
		return badInput(fmt.Errorf("--csv: write --csv=%s, with the sign", operands[0]))
	}
	if *asJSON && table != "" {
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
	if table == "states" && scenario.Plant.Kind == "manual" {
		return badInput(errors.New("--csv=states: a manual plant is not simulated, so its state is not known"))
	}
	if table == "samples" && scenario.Controller.Kind == esc.Sinusoidal {
		return badInput(errors.New("--csv: prints samples, and the sinusoidal controller takes none; --csv=states has its signals"))
	}
	progress := startProgress(std.err, "Update 1")
	for loop.Step() {
		progress.follow(loop)
	}
	progress.end()

	loop.Result()
	loop.Advice()
	trace, out := loop.Trace(), bufio.NewWriter(std.out)
	switch {
	case *asJSON:
		err = json.NewEncoder(out).Encode(trace)
	case table != "":
		var rows [][]string
		if rows, err = csvfile.Table(table, loop); err == nil {
			err = csvfile.Write(out, rows)
		}
	default:
		err = printRunTable(out, loop)
	}
	if err := errors.Join(err, out.Flush()); err != nil {
		return err
	}
	if advice := trace.End.Advice; advice != nil && (*asJSON || table != "") {
		fmt.Fprintln(std.err, advice.Message)
	}
	if trace.End.Reason == sim.Failed {
		return errors.New(trace.End.Message)
	}
	return nil
}
