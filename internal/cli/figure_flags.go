package cli

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/internal/imagefile"
	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/sim"
)

// A sheet is the size that was asked for a figure, in CSS pixels. What was not asked for is 0.
type sheet struct {
	width, height, dpi float64
	inPixels           bool
}

// Below the least size a plot has no room beside its axes.
const leastWidth, leastHeight, longestSide = 200, 130, 5000

var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?)\s*[x×]\s*(\d+(?:\.\d+)?)\s*(px|mm|cm|in)?$`)

// newSheet adds --size and --dpi.
func newSheet(flags *flag.FlagSet) *sheet {
	s := new(sheet)
	flags.Func("size", "the figure's `size`, such as 800x600 in pixels, or 8.8x6cm, or in mm or in", s.setSize)
	flags.Func("dpi", "a PNG's `dots` to the inch; 300, or 96 for a size in pixels", func(text string) (err error) {
		if s.dpi, err = strconv.ParseFloat(text, 64); err != nil || !(s.dpi >= 24 && s.dpi <= 2400) {
			return errors.New("give a number from 24 to 2400")
		}
		return nil
	})
	return s
}

func (s *sheet) setSize(text string) error {
	parts := sizePattern.FindStringSubmatch(strings.ToLower(text))
	if parts == nil {
		return errors.New("write it as 800x600 or 8.8x6cm")
	}
	const inch = imagefile.PixelsPerInch
	name := cmp.Or(parts[3], "px")
	unit := map[string]float64{"px": 1, "mm": inch / 25.4, "cm": inch / 2.54, "in": inch}[name]
	width, _ := strconv.ParseFloat(parts[1], 64)
	height, _ := strconv.ParseFloat(parts[2], 64)
	s.width, s.height, s.inPixels = width*unit, height*unit, name == "px"
	if s.width < leastWidth || s.height < leastHeight || max(s.width, s.height) > longestSide {
		return fmt.Errorf("a figure measures from %.3gx%.3g to %.4[3]gx%.4[3]g%s", leastWidth/unit, leastHeight/unit, longestSide/unit, name)
	}
	return nil
}

// density gives a PNG just the pixels of a size in pixels, unless --dpi says otherwise.
func (s *sheet) density() float64 {
	if s.dpi == 0 && s.inPixels {
		return imagefile.PixelsPerInch
	}
	return s.dpi
}

func parseUpdates(text string) (updates []int, err error) {
	for word := range strings.SplitSeq(text, ",") {
		update, err := strconv.Atoi(strings.TrimSpace(word))
		if err != nil {
			return nil, fmt.Errorf("%q is not the number of an update", word)
		}
		updates = append(updates, update)
	}
	slices.Sort(updates)
	return slices.Compact(updates), nil
}

// chooseAxes reads a list such as "temp=150:200,time". An axis without ends fits the run.
func chooseAxes(view *render.View, text string, scenario sim.Scenario) error {
	words, inputs, log := strings.Split(text, ","), sim.Describe(scenario).Inputs, decades.Inputs(scenario.Controller.Logarithmic)
	if want := min(len(inputs), 2); len(words) != want {
		return fmt.Errorf("the map has %s, not %d", []string{"one input", "two inputs"}[want-1], len(words))
	}
	for i, word := range words {
		name, ends, framed := strings.Cut(word, "=")
		var err error
		if view.Axes[i], err = axisInput(strings.TrimSpace(name), inputs); err != nil {
			return err
		}
		if !framed {
			continue
		}
		from, to, _ := strings.Cut(ends, ":")
		lo, loErr := strconv.ParseFloat(strings.TrimSpace(from), 64)
		hi, hiErr := strconv.ParseFloat(strings.TrimSpace(to), 64)
		if loErr != nil || hiErr != nil || !(lo < hi && hi-lo < 1e40) {
			return fmt.Errorf("%q needs two numbers, the lower first, as in %s=0:1", word, name)
		}
		if log.Has(view.Axes[i]) && lo <= 0 {
			return fmt.Errorf("%s is logarithmic, so its axis must begin above 0", name)
		}
		if view.Extent == nil {
			view.Extent, view.Exact = new([4]float64), true
		}
		view.Extent[2*i], view.Extent[2*i+1] = log.In(view.Axes[i], lo), log.In(view.Axes[i], hi)
	}
	if len(words) == 2 && view.Axes[0] == view.Axes[1] {
		return errors.New("choose two different inputs")
	}
	return nil
}

// axisInput knows an input by its name, or else by its number.
func axisInput(word string, inputs []sim.Quantity) (int, error) {
	if i := findInput(inputs, word); i >= 0 {
		return i, nil
	}
	if number, err := strconv.Atoi(word); err == nil && number >= 1 && number <= len(inputs) {
		return number - 1, nil
	}
	return 0, fmt.Errorf("there is no input %q: use %s, or a number from 1 to %d", word, listNames(inputs), len(inputs))
}
