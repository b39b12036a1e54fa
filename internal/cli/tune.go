package cli

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/internal/lablog"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/internal/tune"
	"github.com/kbesc/kbesc/sim"
)

func init() {
	register(command{"tune", "find the best setting of a device or a program, and keep a log of the readings", runTune})
}

// A tuning is one call of kbesc tune.
type tuning struct {
	problem
	std                   streams
	path, columns, output string
	timeout               time.Duration
	asJSON                bool
	command               []string
	person                bool     // types the readings
	goesOn                bool     // past a stop, until --measurements
	said                  []string // the notes, each of which is given once
	lines                 *bufio.Scanner
	log                   *tune.Log
}

func runTune(std streams, args []string) error {
	t, err := newTuning(std, args)
	if err != nil {
		return err
	}
	if t.log, err = tune.Open(t.path); err != nil {
		return badInput(fmt.Errorf("%s: %w", t.path, err))
	}
	defer t.log.Close()
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer restore()
	context.AfterFunc(ctx, restore) // a second Ctrl-C ends it at once

	for {
		scenario, session, err := t.resume()
		if err != nil {
			return badInput(fmt.Errorf("%s: %w", t.path, err))
		}
		plant := sim.Describe(scenario)
		ending, err := session.Run(ctx, t.meter(plant), &narrator{out: std.err, plant: plant, settings: scenario.Controller, outputs: t.outputs(plant), most: t.measurements, quiet: t.person})
		if ending == tune.Edited {
			fmt.Fprintln(std.err, "The log has been edited, so it is read again.")
		} else if ending != tune.Outgrown {
			return errors.Join(err, t.conclude(scenario, session, ending))
		}
	}
}

func newTuning(std streams, args []string) (*tuning, error) {
	const usage = "tune --log FILE --range NAME=LOW:HIGH,… [--maximize] [--track] [-- COMMAND…]"
	t := &tuning{std: std, lines: bufio.NewScanner(std.in)}
	flags := flag.NewFlagSet("tune", flag.ContinueOnError)
	t.define(flags)
	flags.StringVar(&t.path, "log", "", "keep the readings in the table `FILE`, and go on from those that it has")
	flags.StringVar(&t.output, "output", "", "the `NAME` of the output, such as 'yield (%)'")
	flags.StringVar(&t.columns, "columns", "", columnsUsage)
	flags.BoolVar(&t.asJSON, "json", false, "print the trace as JSON at the end")
	flags.Func("timeout", "a reading has failed if the command takes longer than this `TIME`, such as 90 (seconds), 5m or 2h", func(text string) (err error) {
		if t.timeout, err = time.ParseDuration(text); err != nil {
			t.timeout, err = time.ParseDuration(text + "s")
		}
		if err != nil || t.timeout <= 0 {
			return errors.New("write it as 90, 1.5s, 5m or 2h")
		}
		return nil
	})
	if cut := slices.Index(args, "--"); cut >= 0 {
		args, t.command = args[:cut], args[cut+1:]
	}
	operands, err := parseFlags(std, flags, usage, args)
	switch {
	case err != nil:
		return nil, err
	case len(operands) > 0:
		err = fmt.Errorf("%q is no option; a command goes after -- (usage: kbesc %s)", operands[0], usage)
	case t.path == "" || t.path == "-":
		err = fmt.Errorf("--log: name the file that is to keep the readings (usage: kbesc %s)", usage)
	case t.command != nil && len(t.command) == 0:
		err = errors.New("a command must follow --")
	case t.command == nil && t.timeout > 0:
		err = errors.New("--timeout: needs a command, after --")
	case t.command != nil:
		if _, err = exec.LookPath(t.command[0]); err != nil {
			err = fmt.Errorf("the command cannot start: %w", errors.Unwrap(err))
			err = fmt.Errorf("%q: %w. No shell runs it, so give the program and each argument as a word of its own", t.command[0], err)
		}
	}
	if err != nil {
		return nil, badInput(err)
	}
	t.person = t.command == nil && isTerminal(std.in)
	return t, nil
}

// header names the columns of a new log, or is nil if the flags do not.
func (t *tuning) header() ([]string, error) {
	if t.ranges.names() == nil {
		return nil, nil
	}
	names := slices.Concat(t.ranges.names(), []string{cmp.Or(t.output, "output")}, t.limits.outputs())
	for i, name := range names {
		if slices.Contains(names[:i], name) || name == textfile.ClockHeader {
			return nil, fmt.Errorf("two columns cannot both be called %q", name)
		}
	}
	return names, nil
}

// read makes an experiment of the log as it is on disk.
func (t *tuning) read(notes io.Writer) (s sim.Scenario, choice textfile.Choice, err error) {
	names, err := t.header()
	if err != nil {
		return s, choice, err
	}
	sheet, err := t.log.Read(names, t.limits.outputs())
	if err != nil {
		return s, choice, err
	} else if sheet == nil {
		return s, choice, errors.New("a new log needs the name and the range of each input, as in --range temp=150:250,time=10:40")
	}
	source := table{name: t.path, sheet: sheet, columns: t.columns, output: t.output, notes: notes}
	if t.columns == "" && sheet.HasHeaders(append(names, textfile.ClockHeader)) {
		source.columns = numbered(len(names) - len(t.limits.outputs())) // nothing is left to guess
	}
	if s, choice, err = source.experiment(&t.problem, true); err != nil {
		return s, choice, err
	}
	// A log holds no limits, and the first setting without one would be beyond it.
	if column, found := sheet.StillRead(choice); found && t.columns == "" {
		return s, choice, fmt.Errorf("the log has readings of %s. If that has a limit, give it again, as in --limit '%[1]s<=…'; if not, leave it out with --columns", column.Name)
	}
	inputs := s.Plant.Names.Inputs
	// A command takes its arguments by place, so none may slip in unseen.
	if ranges, _ := t.ranges.spread("range", inputs); t.ranges != nil && t.columns == "" && slices.Contains(ranges, nil) {
		return s, choice, fmt.Errorf("--range: the log's input %s has none; give it one, or leave it out with --columns", inputs[slices.Index(ranges, nil)].Name)
	}
	if err = t.apply(&s, notes); err == nil && t.person {
		roundForPerson(&s)
	}
	return s, choice, err
}

// numbered is the value of --columns that picks the first so many.
func numbered(count int) string {
	numbers := make([]string, count)
	for i := range numbers {
		numbers[i] = fmt.Sprint(i + 1)
	}
	return strings.Join(numbers, ",")
}

// roundForPerson gives steps to the inputs that have none, since nobody sets 203.48271635.
// They are fine enough to leave the start where it is, which may be the one setting known to be safe.
func roundForPerson(s *sim.Scenario) {
	const leastSteps, mostSteps = 200, 1e6
	c := &s.Controller
	if c.Resolution == nil {
		c.Resolution = make([]float64, len(c.Start))
	}
	for i, step := range c.Resolution {
		width := c.Upper[i] - c.Lower[i]
		if step > 0 || width == 0 || decades.Inputs(c.Logarithmic).Has(i) {
			continue
		}
		for place := int(math.Floor(math.Log10(width / leastSteps))); math.Pow10(place) > width/mostSteps; place-- {
			if c.Resolution[i] = math.Pow10(place); len(c.Constraints) == 0 || c.Clip(c.Start)[i] == c.Start[i] {
				break
			}
			c.Resolution[i] = 0
		}
	}
}

// resume returns the scenario without its rows, which only the controller keeps.
func (t *tuning) resume() (sim.Scenario, *tune.Session, error) {
	var held strings.Builder // are for a session that starts, not for a refusal
	s, choice, err := t.read(&held)
	if err == nil {
		_, err = sim.NewController(s)
	}
	if err != nil {
		return s, nil, err
	}
	repair, err := t.log.Adopt(choice)
	if err != nil {
		return s, nil, err
	}
	if repair != "" {
		fmt.Fprintln(t.std.err, repair)
	}
	if len(s.Data) > 0 {
		fmt.Fprintf(&held, "Going on from %s.\n", counted(len(s.Data), "reading"))
	}
	if t.person {
		fmt.Fprintln(&held, "Type each reading, or the word failed. To pause, type q; to correct a reading, edit the log.")
	}
	for line := range strings.Lines(held.String()) {
		if !slices.Contains(t.said, line) {
			t.said = append(t.said, line)
			fmt.Fprint(t.std.err, line)
		}
	}
	// Only a log that is finished already is taken past its stop.
	least := s.Controller.MinReadings
	s.Controller.MinReadings = 0
	session, err := tune.Resume(t.log, s)
	if err != nil {
		return s, nil, err
	}
	session.Most, session.Doubts, s.Data = t.measurements, !t.person, nil
	if least > session.Readings && (t.goesOn || session.IsFinished()) {
		t.goesOn, s.Controller.MinReadings = true, least
		err = session.Controller.Configure(s.Controller)
	}
	return s, session, err
}

// outputs are those that a reading has, each once.
func (t *tuning) outputs(plant sim.PlantInfo) []sim.Quantity {
	outputs := []sim.Quantity{plant.Output}
	for _, q := range plant.Constrained {
		if !slices.Contains(outputs, q) {
			outputs = append(outputs, q)
		}
	}
	return outputs
}

func (t *tuning) meter(plant sim.PlantInfo) tune.Meter {
	var names []string
	for _, q := range t.outputs(plant) {
		names = append(names, label(q))
	}
	switch {
	case t.command != nil:
		stdin, _ := t.std.in.(*os.File)
		return tune.Command{Args: t.command, Outputs: names, Timeout: t.timeout, Stdin: stdin, Stderr: t.std.err}
	case t.person:
		return tune.Dialogue{Outputs: names, Person: true, Out: t.std.err, In: t.lines}
	}
	return tune.Dialogue{Outputs: names, Out: t.std.out, In: t.lines}
}

// conclude prints the result so far, and the trace if that is asked for.
func (t *tuning) conclude(s sim.Scenario, session *tune.Session, ending tune.Ending) error {
	report := t.std.out
	if t.asJSON || t.command == nil && !t.person { // a program is reading standard output
		report = t.std.err
	}
	err := printEnding(report, s, session, ending, t.path)
	if !t.asJSON {
		return err
	}
	trace, traceErr := t.trace(s)
	if traceErr == nil {
		traceErr = json.NewEncoder(t.std.out).Encode(trace)
	}
	return errors.Join(err, traceErr)
}

// trace runs the whole log once. The rows before the first that has a time are earlier data.
func (t *tuning) trace(s sim.Scenario) (sim.Trace, error) {
	now, _, err := t.read(io.Discard)
	if err != nil {
		return sim.Trace{}, err
	}
	s.Data, s.Plant.Readings = lablog.Divide(now.Data)
	if len(now.Data) == t.measurements && len(s.Plant.Readings) > 0 {
		s.Updates, s.Measurements = 0, len(s.Plant.Readings)
	}
	return sim.Run(s)
}
