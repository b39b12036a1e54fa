package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/lablog"
	"github.com/kbesc/kbesc/sim"
)

// promises are the flags that say how far readings may be off, and how fast a limited
// output can change. A value without a name is for the output that is tuned.
type promises struct {
	delta, scatter assignments[float64]
	risk           float64                         // 0 if not given
	slopes         map[string]assignments[float64] // by limited output, or "" for the only one
}

func (p *promises) define(define func(name, usage string, set func(string) error)) {
	define("delta", "no reading is off by more than this hard `BOUND`, or NAME=BOUND for a limited output; without it readings are taken to scatter", p.delta.reader(parseSize))
	define("scatter", "the standard `DEVIATION` of a reading, or NAME=DEVIATION for a limited output; 0 if exact; otherwise it is estimated", p.scatter.reader(parseSize))
	define("risk", "the `CHANCE`, 0.05 by default, that scatter makes any proof of a run false", func(text string) (err error) {
		if p.risk, err = parseNumber(text); err != nil || !(p.risk > 0 && p.risk <= 0.5) {
			return errors.New("must be above 0 and at most 0.5")
		}
		return nil
	})
	define("slope", "a limited output changes by at most this much per unit of each input, as in `soot:temp=0.05,time=0.1`; may be repeated", func(text string) error {
		cut := strings.LastIndex(text, ":")
		output := strings.TrimSpace(text[:max(cut, 0)])
		slopes := p.slopes[output]
		err := slopes.reader(parseSize)(text[cut+1:])
		if p.slopes == nil {
			p.slopes = map[string]assignments[float64]{}
		}
		p.slopes[output] = slopes
		return err
	})
}

// apply takes errors to be random, unless the output has a hard bound and no scatter.
func (p *promises) apply(c *esc.Settings, plant sim.PlantInfo, l limits, rangeOrder []string) error {
	c.Errors = esc.ErrorsRandom
	// limited returns the constraints on the output with this name.
	limited := func(name string) (found []*esc.Constraint) {
		for i := range l {
			if l[i].output == name || strings.EqualFold(plant.Constrained[i].Name, name) {
				found = append(found, &c.Constraints[i])
			}
		}
		return found
	}
	lay := func(flag string, given assignments[float64], own *float64, field func(*esc.Constraint) **float64) error {
		for _, a := range given {
			constraints := limited(a.name)
			if constraints == nil && a.name != "" && !strings.EqualFold(a.name, plant.Output.Name) {
				return fmt.Errorf("--%s: %q is neither the output nor has it a --limit", flag, a.name)
			} else if constraints == nil {
				*own = a.value
			}
			for _, constraint := range constraints {
				*field(constraint) = &a.value
			}
		}
		return nil
	}
	if err := errors.Join(
		lay("delta", p.delta, &c.Delta, func(c *esc.Constraint) **float64 { return &c.Delta }),
		lay("scatter", p.scatter, &c.Scatter, func(c *esc.Constraint) **float64 { return &c.Scatter }),
	); err != nil {
		return err
	}
	if c.Delta != esc.Open && p.scatter == nil {
		if c.Errors = esc.ErrorsBounded; p.risk > 0 {
			return errors.New("--risk: concerns scatter, and a hard bound alone has none; leave out --delta, or add --scatter")
		}
	} else if p.risk > 0 {
		c.Risk = p.risk
	}

	for name, given := range p.slopes {
		if outputs := l.outputs(); name == "" && len(outputs) == 1 {
			name = outputs[0]
		}
		constraints := limited(name)
		if constraints == nil {
			return errors.New("--slope: begin it with the name of an output that has a --limit, as in soot:temp=0.05,time=0.1")
		}
		values, err := given.inOrderOf(rangeOrder).spread("slope", plant.Inputs)
		if err != nil {
			return err
		}
		slope := make([]float64, len(values))
		for i, value := range values {
			if value != nil {
				slope[i] = *value
			} else if c.Lower[i] < c.Upper[i] {
				return fmt.Errorf("--slope: %s needs one along %s too, or 0 if that has no effect", name, plant.Inputs[i].Name)
			}
		}
		for _, constraint := range constraints {
			constraint.Slope = slices.Clone(slope)
		}
	}
	return nil
}

// doubtBound gives up a hard bound that a log's own repeats break. Nothing could be proved from it, and
// no further reading would mend those rows.
func doubtBound(s *sim.Scenario, notes io.Writer) {
	c, plant := &s.Controller, sim.Describe(*s)
	if at, spread := lablog.BreaksBound(s.Data, c.Delta); at != nil {
		fmt.Fprintf(notes, "Readings at %s differ by %.3g, which --delta %v does not allow. They are taken to scatter instead.\n", nameValues(plant.Inputs, shortened(*c, at)), spread, c.Delta)
		c.Errors, c.Delta = esc.ErrorsRandom, esc.Open
	}
}
