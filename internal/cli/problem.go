package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/internal/lablog"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// A problem is the flags that say, without a scenario, what to tune. A pointer is nil
// for one that is not given.
type problem struct {
	ranges       assignments[interval]
	steps, start assignments[float64]
	limits       limits
	maximize     *bool
	promises     promises
	measurements int
	track        bool

	given []string // the flags' names
}

func (p *problem) define(flags *flag.FlagSet) {
	noting := func(name string, set func(string) error) func(string) error {
		return func(text string) error {
			p.given = append(p.given, "--"+name)
			return set(text)
		}
	}
	define := func(name, usage string, set func(string) error) { flags.Func(name, usage, noting(name, set)) }
	define("range", "`LOW:HIGH` for every input, or NAME=LOW:HIGH for one; repeat it, or use commas", func(list string) error {
		err := p.ranges.reader(parseRange)(list)
		if len(p.ranges)-len(p.ranges.names()) > 1 {
			return errors.New("an input has two ranges; name each, as in x=0:1.5,y=10:20")
		}
		return err
	})
	define("step", "inputs can be set only in steps of this `SIZE` from the low end of their range, or NAME=SIZE for one", p.steps.reader(parseSize))
	define("start", "the first setting, as a `LIST` of NAME=VALUE; with a limit, one known to keep it", p.start.reader(parseNumber))
	define("limit", "keep a further output within a `BOUND`, such as 'soot<=4.5' or 'purity>=98'; may be repeated", p.limits.add)
	flags.BoolFunc("maximize", "a higher output is better", noting("maximize", func(text string) error {
		higher, err := strconv.ParseBool(text)
		p.maximize = &higher
		return err
	}))
	flags.BoolFunc("track", "never stop, and follow the best setting as it moves", noting("track", func(text string) (err error) {
		p.track, err = strconv.ParseBool(text)
		return err
	}))
	p.promises.define(define)
	define("measurements", "take at most this `NUMBER` of readings, a log's rows included; a finished log goes on until it has that many", func(text string) (err error) {
		if p.measurements, err = strconv.Atoi(text); err != nil || p.measurements < 1 || p.measurements > esc.MaxSamples {
			return fmt.Errorf("must be a whole number from 1 to %d", esc.MaxSamples)
		}
		return nil
	})
}

// layRanges writes the ranges over those of a log, or where there are none yet, over nil.
func (p *problem) layRanges(inputs []sim.Quantity, lower, upper []float64) (_, _ []float64, err error) {
	ranges, err := p.ranges.spread("range", inputs)
	if err != nil {
		return nil, nil, err
	}
	if lower == nil {
		if i := slices.Index(ranges, nil); i >= 0 {
			name := flagName(inputs, i)
			return nil, nil, fmt.Errorf("--range: %s needs one, such as --range %s=-5:5, or --range -5:5 for every input", name, name)
		}
		lower, upper = make([]float64, len(inputs)), make([]float64, len(inputs))
	}
	for i, given := range ranges {
		if given != nil {
			lower[i], upper[i] = given.low, given.high
		}
	}
	return lower, upper, nil
}

// apply completes a scenario that has its ranges and its data.
func (p *problem) apply(s *sim.Scenario, notes io.Writer) error {
	c, inputs := &s.Controller, sim.Describe(*s).Inputs
	if slices.Equal(c.Lower, c.Upper) {
		return errors.New("--range: every input is held fixed, so there is nothing to tune")
	}
	if err := p.promises.apply(c, sim.Describe(*s), p.limits, p.ranges.names()); err != nil {
		return err
	}
	if p.track && c.Delta != esc.Open {
		return errors.New("--track: a tracker weighs readings by their scatter, and has no use for a hard bound; leave out --delta")
	} else if p.track {
		c.Track = true
	}
	if c.Errors == esc.ErrorsBounded && s.Plant.Output == "" {
		doubtBound(s, notes)
	}
	if p.measurements > 0 && s.Plant.Output != "" {
		s.Updates, s.Measurements = 0, p.measurements
	} else if c.Errors == esc.ErrorsRandom {
		c.MinReadings = p.measurements
	}
	steps, err := p.steps.inOrderOf(p.ranges.names()).spread("step", inputs)
	if err != nil {
		return err
	}
	if p.steps != nil {
		c.Resolution, c.StepsFromLower = make([]float64, len(inputs)), true
	}
	for i, step := range steps {
		switch width := c.Upper[i] - c.Lower[i]; {
		case step == nil || width == 0:
		case *step > width*(1+1e-12):
			return fmt.Errorf("--step: %v is more than the range of %s, %v to %v", *step, inputs[i].Name, c.Lower[i], c.Upper[i])
		default:
			c.Resolution[i] = *step
		}
	}
	p.chooseDecades(s, inputs, notes)
	return p.chooseStart(s, inputs, notes)
}

// chooseDecades makes an input logarithmic if its range suits that. One that only a log
// gives may begin near 0 by chance, so there the rows must be spread by decades too.
func (p *problem) chooseDecades(s *sim.Scenario, inputs []sim.Quantity, notes io.Writer) {
	c := &s.Controller
	given, _ := p.ranges.spread("range", inputs) // they have been laid
	for i, q := range inputs {
		if !decades.Suit(c.Lower[i], c.Upper[i]) || slices.ContainsFunc(s.Data, func(r sim.Reading) bool { return r.Theta[i] <= 0 }) ||
			given[i] == nil && !lablog.SpreadByDecades(s.Data, i) {
			continue
		}
		if c.Logarithmic == nil {
			c.Logarithmic = make([]bool, len(inputs))
		}
		c.Logarithmic[i] = true
		fmt.Fprintf(notes, "Searching %s on a logarithmic scale, since its range spans three decades or more.\n", q.Name)
	}
}

// constraints are the limits as a controller takes them.
func (p *problem) constraints() (constraints []esc.Constraint) {
	for _, l := range p.limits {
		constraints = append(constraints, l.Constraint)
	}
	return constraints
}

// chooseStart never begins, under a limit, anywhere but where the user or a reading
// says that it holds.
func (p *problem) chooseStart(s *sim.Scenario, inputs []sim.Quantity, notes io.Writer) error {
	c := &s.Controller
	given, err := p.start.inOrderOf(p.ranges.names()).spread("start", inputs)
	if err != nil {
		return err
	}
	limited := len(c.Constraints) > 0
	// The Bayesian search goes where it likes, so its start only says what the gain is counted from.
	if c.Errors == esc.ErrorsRandom && !c.Track && s.Plant.Output == "" && p.start == nil {
		if first := slices.IndexFunc(s.Data, func(r sim.Reading) bool { return lablog.IsSafe(r, *c) }); first >= 0 {
			c.Start = s.Data[first].Theta
			return nil
		}
	}
	if safe := lablog.BestSafe(s.Data, *c); limited && p.start == nil && safe != nil {
		c.Start = safe
		return nil
	}
	if s.Plant.Output != "" || !slices.ContainsFunc(s.Data, func(r sim.Reading) bool { return !r.Failed }) {
		c.Start = decades.Inputs(c.Logarithmic).Middle(c.Lower, c.Upper)
	}
	c.Start = c.Clip(c.Start)
	for i, x := range given {
		switch {
		case x == nil && limited && c.Lower[i] < c.Upper[i]:
			return fmt.Errorf("--start: with a limit, give a setting that is known to keep it, as in --start %s=…; no reading shows one that can be set", flagName(inputs, i))
		case x == nil:
		case *x < c.Lower[i] || *x > c.Upper[i]:
			return fmt.Errorf("--start: %s = %v is outside its range, %v to %v", inputs[i].Name, *x, c.Lower[i], c.Upper[i])
		default:
			c.Start[i] = *x
		}
	}
	onGrid := c.Clip(c.Start)
	if !slices.Equal(onGrid, c.Start) {
		if limited {
			return fmt.Errorf("--start: %s is between two steps, and the nearest, %s, is not known to keep the limits; give a step that is",
				nameValues(inputs, c.Start), nameValues(inputs, onGrid))
		}
		fmt.Fprintf(notes, "Starting from the nearest step, %s.\n", nameValues(inputs, onGrid))
	}
	c.Start = onGrid
	return nil
}

// nameValues writes "temp = 200 °C, time = 25 min", with every digit.
func nameValues(quantities []sim.Quantity, values []float64) string {
	parts := make([]string, len(values))
	for i, value := range values {
		parts[i] = quantities[i].Name + " = " + withUnit(textfile.FormatNumber(value), quantities[i])
	}
	return strings.Join(parts, ", ")
}

func withUnit(value string, q sim.Quantity) string { return strings.TrimRight(value+" "+q.Unit, " ") }

// describeRanges writes "temp from 150 to 250 °C, with time held at 25 min".
func describeRanges(s sim.Scenario) string {
	var varied, held []string
	for i, q := range sim.Describe(s).Inputs {
		low, high := s.Controller.Lower[i], s.Controller.Upper[i]
		if end := withUnit(fmt.Sprintf("%.6g", high), q); low == high {
			held = append(held, q.Name+" held at "+end)
		} else {
			varied = append(varied, fmt.Sprintf("%s from %.6g to %s", q.Name, low, end))
		}
	}
	if held == nil {
		return strings.Join(varied, ", ")
	}
	return strings.Join(varied, ", ") + ", with " + strings.Join(held, " and ")
}
