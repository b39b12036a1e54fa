package cli

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/kbesc/kbesc/internal/engine"
	"github.com/kbesc/kbesc/internal/imagefile"
	"github.com/kbesc/kbesc/render"
)

func init() {
	register(command{"figure", "write a figure of a run as SVG, PNG or PDF", figure})
}

func figure(std streams, args []string) error {
	var view render.View
	flags := flag.NewFlagSet("figure", flag.ContinueOnError)
	name := flags.String("name", "map", "the `figure`: "+strings.Join(render.FigureNames(), ", "))
	out := flags.String("out", "", "write to this .svg, .png or .pdf `file` instead of SVG to standard output")
	source := newSource(flags)
	sheet := newSheet(flags)
	race := flags.Bool("race", false, "race all three controllers")
	update := flags.Int("update", -1, "the `update` to show; 0 is the start, -1 the last")
	axes := flags.String("axes", "", "the two `inputs` on the map, by name or from 1, each with its ends if you like: temp=150:200,time")
	flags.Func("models", "the `updates` whose models that figure shows, such as 3,5,7", func(text string) (err error) {
		view.Models, err = parseUpdates(text)
		return err
	})
	flags.StringVar(&view.Theme, "theme", "light", "light, dark or projector")
	flags.StringVar(&view.Layer, "layer", "truth", "what the map shows: truth, model, difference or band")
	flags.StringVar(&view.Against, "against", "measurements", "the axis of convergence and inputs: measurements or updates")
	flags.BoolVar(&view.HideTruth, "hide-truth", false, "show only what the controller knows")
	flags.BoolVar(&view.HideProvable, "hide-provable", false, "leave out the region that is provably better than θ")
	operands, err := parseFlags(std, flags, "figure [--name FIGURE] [--update N] [--size WxH] [--out FILE] [SCENARIO]", args)
	if err != nil {
		return err
	}
	if view.Against != "measurements" && view.Against != "updates" {
		return badInput(fmt.Errorf("--against: %q is neither measurements nor updates", view.Against))
	}
	if view.Models != nil && *name != "models" {
		return badInput(errors.New("--models needs --name models"))
	}
	if *update != -1 && *name == "result" {
		return badInput(errors.New("--update: the result is that of the whole run"))
	}
	if *out != "" {
		if err := imagefile.CheckName(*out); err != nil {
			return badInput(fmt.Errorf("--out: %w", err))
		}
	}
	scenario, err := source.scenario(std, operands)
	if err != nil {
		return err
	}
	if *axes != "" {
		if err := chooseAxes(&view, *axes, scenario); err != nil {
			return badInput(fmt.Errorf("--axes: %w", err))
		}
	}
	if view.Update = *update; *update == -1 {
		view.Update = math.MaxInt
	}
	progress := startProgress(std.err, "Update 1")
	picture, failure := engine.Draw(scenario, *race, *name, view, sheet.width, sheet.height, progress.follow)
	progress.end()
	if picture == nil && errors.As(failure, new(engine.RunFailure)) {
		return failure
	} else if picture == nil {
		return badInput(failure)
	}
	image := imagefile.Image{Scene: picture.Scene, Width: picture.Width, Height: picture.Height, Title: picture.Title, DPI: sheet.density()}
	if *out != "" {
		err = imagefile.Write(*out, image)
	} else {
		_, err = io.WriteString(std.out, image.SVG())
	}
	return cmp.Or(err, failure)
}
