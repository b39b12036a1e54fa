package cli

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/internal/compare"
	"github.com/kbesc/kbesc/internal/imagefile"
	"github.com/kbesc/kbesc/internal/study"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/render/studyplot"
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
	show := flags.String("show", string(study.Measurements), "the `MEASURE` in the summary and the figure: measurements, saving, time, gap or floor")
	quiet := flags.Bool("quiet", false, "print no progress")
	out := flags.String("out", "", "also draw the study to this .svg, .png or .pdf `FILE`: curves for one thing varied, maps for two")
	theme := flags.String("theme", "light", "the figure's `THEME`: light, dark or projector")
	sheet := newSheet(flags)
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
		return badInput(fmt.Errorf("--show: %q is not one of measurements, saving, time, gap, floor", measure))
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
	view := studyplot.View{Theme: *theme, Measure: measure, Named: true}
	if *out != "" {
		if err := cmp.Or(imagefile.CheckName(*out), checkFolder(*out), studyplot.Check(plan, view)); err != nil {
			return badInput(fmt.Errorf("--out: %w", err))
		}
	}

	if *quiet {
		std.err = io.Discard
	}
	table := runStudy(std, plan)
	if *asCSV {
		err = table.WriteCSV(std.out, scenarioName(source, operands))
	} else {
		err = table.WriteSummary(std.out, measure)
	}
	if *out == "" {
		return err
	}
	return cmp.Or(err, drawStudy(*out, table, view, sheet))
}

// checkFolder keeps a slip in a path from showing only after a long study.
func checkFolder(file string) error {
	_, err := os.Stat(filepath.Dir(file))
	return err
}

// drawStudy gives each controller a map, but the standard one none of its own saving.
func drawStudy(file string, table *study.Table, view studyplot.View, sheet *sheet) error {
	for i := range table.Controllers {
		if view.Measure != study.Saving || i != table.Standard() {
			view.Maps = append(view.Maps, i)
		}
	}
	width, height := 560.0, 380.0
	if maps := float64(max(len(view.Maps), 1)); len(table.Axes) == 2 {
		columns := maps
		if maps > 3 {
			columns = math.Ceil(math.Sqrt(maps))
		}
		width, height = 160+340*columns, 100+340*math.Ceil(maps/columns)
	}
	width, height = cmp.Or(sheet.width, width), cmp.Or(sheet.height, height)
	const margin = 6
	view.Box = scene.Rect{X: margin, Y: margin, W: width - 2*margin, H: height - 2*margin}
	drawn, _, err := studyplot.Draw(table, view)
	if err != nil {
		return err
	}
	return imagefile.Write(file, imagefile.Image{Scene: drawn, Width: width, Height: height, Title: table.Title(), DPI: sheet.density()})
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
