package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/internal/compare"
	"github.com/kbesc/kbesc/internal/study"
)

func init() {
	register(command{"sweep", "run a scenario over a grid of settings, starts or seeds", sweep})
}

func sweep(std streams, args []string) error {
	const usage = "sweep --vary PATH=VALUES... [--seeds N] [--controllers LIST] [--tolerance GAP] [--csv] [--out FILE] [SCENARIO]"
	var options study.Options
	flags := flag.NewFlagSet("sweep", flag.ContinueOnError)
	flags.Func("vary", "`PATH=VALUES`, such as controller.gamma=1,2,5, controller.start[0]=-5:5:11 or controller.wait=0.1:30:20:log; may be repeated", func(text string) error {
		path, values, found := strings.Cut(text, "=")
		if options.Vary = append(options.Vary, study.Variation{Path: path, Values: values}); !found {
			return errors.New("must be PATH=VALUES, such as controller.gamma=1,2,5")
		}
		return nil
	})
	flags.IntVar(&options.Seeds, "seeds", 1, "run `N` seeds of noise, counted from the scenario's")
	list := flags.String("controllers", strings.Join(compare.Methods, ","), "the methods to run, as a `LIST` with commas")
	flags.Float64Var(&options.Tolerance, "tolerance", 0, "the `GAP` to the best output that counts as reached in every run (default: the scenario's, before anything is varied)")
	asCSV := flags.Bool("csv", false, "print a row of CSV for each run instead of a summary")
	show := flags.String("show", string(study.Measurements), "the `MEASURE` in the summary and the figure: measurements, saving, time or gap")
	quiet := flags.Bool("quiet", false, "print no progress")
	source := newSource(flags)
	operands, err := parseFlags(std, flags, usage, args)
	if err != nil {
		return err
	}
	options.Controllers = strings.Split(*list, ",")
	measure := study.Measure(*show)
	switch {
	case options.Seeds < 1:
		return badInput(errors.New("--seeds: must be 1 or more"))
	case len(options.Vary) == 0 && options.Seeds == 1:
		return badInput(errors.New("--vary: say what to vary, such as --vary controller.gamma=1,2,5, or give --seeds"))
	case !slices.Contains(study.Measures, measure):
		return badInput(fmt.Errorf("--show: %q is not one of measurements, saving, time, gap", measure))
	}
	scenario, err := source.scenario(std, operands)
	if err != nil {
		return err
	}
	plan, err := study.New(scenario, options)
	if _, ofOption := errors.AsType[*study.Error](err); ofOption {
		err = fmt.Errorf("--%w", err)
	}
	if err != nil {
		return badInput(err)
	}
	if measure == study.Saving && plan.Standard() < 0 {
		return badInput(errors.New("--show: the saving needs standard among --controllers"))
	}

	if *quiet {
		std.err = io.Discard
	}
	table := runStudy(std, plan)
	if *asCSV {
		return table.WriteCSV(std.out, scenarioName(source, operands))
	}
	return table.WriteSummary(std.out, measure)
}

func runStudy(std streams, plan *study.Study) *study.Table {
	// Little outlives a run, so by default the collector would start after every few.
	defer debug.SetGCPercent(debug.SetGCPercent(800))
	progress := startProgress(std.err, "Run 1")
	defer progress.end()
	return plan.RunAll(runtime.GOMAXPROCS(0), func(done, of int) { progress.say("Run %d of %d", done, of) })
}

func scenarioName(s *source, operands []string) string {
	switch {
	case len(operands) > 0:
		return inputName(operands[0])
	case s.cost != "":
		return s.cost
	}
	return "paper"
}
