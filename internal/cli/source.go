package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/lablog"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// A source is the options with which run and figure say what to run.
type source struct {
	problem
	cost, columns string
	dataFiles     []string
}

const columnsUsage = "the table's inputs, its output and any limited outputs, as a `LIST` of names or numbers"

func newSource(flags *flag.FlagSet) *source {
	s := &source{}
	s.define(flags)
	flags.StringVar(&s.cost, "cost", "", "tune this `FORMULA`, such as x^2+y^2, within --range, in place of a scenario")
	flags.Func("data", "add the earlier samples in the table or workbook `FILE`; a lab's log needs no scenario", func(name string) error {
		s.dataFiles = append(s.dataFiles, name)
		return nil
	})
	flags.StringVar(&s.columns, "columns", "", columnsUsage)
	return s
}

// scenario returns the one named by the only operand, or that of --cost, or else
// the published example, with the samples of --data. A lab's log alone is an
// experiment of its own. Its errors are already marked as bad input.
func (s *source) scenario(std streams, operands []string) (sim.Scenario, error) {
	var notes strings.Builder // are for a run that starts, not for a refusal
	scenario, err := s.build(std, operands, &notes)
	if err != nil {
		return scenario, badInput(err)
	}
	fmt.Fprint(std.err, notes.String())
	return scenario, nil
}

func (s *source) build(std streams, operands []string, notes io.Writer) (scenario sim.Scenario, err error) {
	switch {
	case len(operands) > 1:
		err = fmt.Errorf("expected one scenario, not %d", len(operands))
	case len(operands) == 1 && s.cost != "":
		err = errors.New("--cost: stands in for a scenario, so give only one of them")
	case s.columns != "" && s.dataFiles == nil:
		err = errors.New("--columns: needs a table, given by --data")
	case s.given != nil && s.cost == "" && (len(operands) == 1 || s.dataFiles == nil):
		err = fmt.Errorf("%s and its like go with --cost or a lab's log; a scenario has them among its own fields", s.given[0])
	case len(operands) == 1:
		scenario, err = readScenario(std, operands[0])
	case s.cost != "":
		scenario, err = s.ownCost(std.err)
	default:
		scenario, err = sim.Parse([]byte("{}"))
	}
	if err != nil {
		return scenario, err
	}
	isLog := false
	for i, file := range s.dataFiles {
		if file == "-" && len(operands) == 1 && operands[0] == "-" {
			return scenario, errors.New("--data: standard input already holds the scenario")
		}
		t, err := readTable(std, file, s.columns, notes)
		if err != nil {
			return scenario, err
		}
		alone := i == 0 && len(operands) == 0 && s.cost == ""
		if alone && (s.given != nil || !t.suits(scenario)) {
			isLog = true
			scenario, _, err = t.experiment(&s.problem, false)
		} else if err = t.addTo(&scenario); alone {
			fmt.Fprintf(notes, "%s: taking the rows for samples of the published example; a header of your own names, or --range, makes an experiment of them.\n", t.name)
		}
		if err != nil {
			return scenario, fmt.Errorf("%s: %w", t.name, err)
		}
	}
	if isLog || s.cost != "" {
		err = s.apply(&scenario, notes)
	}
	if isLog && err == nil && scenario.Controller.Errors == esc.ErrorsBounded && lablog.CannotRepeat(scenario) {
		fmt.Fprintln(notes, "A hard bound needs readings repeated at exactly one setting, and the last rows are only near it. Errors are taken to be random instead.")
		scenario.Controller.Errors, scenario.Controller.MinReadings = esc.ErrorsRandom, s.measurements
	}
	return scenario, err
}

func readScenario(std streams, file string) (sim.Scenario, error) {
	content, err := readInput(std, file, sim.CheckSize)
	if err != nil {
		return sim.Scenario{}, err
	}
	scenario, err := sim.Parse(content)
	if err != nil && isTable(content) {
		return scenario, fmt.Errorf("%s: this is a table and no scenario, so put --data before it", inputName(file))
	} else if err != nil {
		return scenario, fmt.Errorf("%s: %w", inputName(file), err)
	}
	if warning := lablog.StartWarning(scenario, content); warning != "" {
		fmt.Fprintln(std.err, warning)
	}
	return scenario, nil
}

func isTable(content []byte) bool {
	if textfile.IsArchive(content) {
		return true
	}
	_, err := textfile.ReadSheet(content)
	return err == nil && !bytes.Contains(content, []byte("{"))
}

var capitalE = regexp.MustCompile(`\bE\b`)

// ownCost returns a formula plant under auto.
func (s *source) ownCost(notes io.Writer) (sim.Scenario, error) {
	plant := sim.PlantSettings{Output: s.cost}
	if slices.Contains(s.ranges.names(), "E") { // which would otherwise be Euler's number
		plant.Names = &sim.Names{Inputs: []sim.Quantity{{Name: "E"}}}
	}
	names, err := sim.FormulaInputs(plant)
	if fault, ok := errors.AsType[*sim.Error](err); ok {
		return sim.Scenario{}, errors.New("--cost: " + fault.Message)
	}
	for _, l := range s.limits {
		plant.Constrained = append(plant.Constrained, sim.ConstrainedOutput{Name: l.output, Output: l.output})
		names, err = sim.FormulaInputs(plant)
		if fault, ok := errors.AsType[*sim.Error](err); ok {
			return sim.Scenario{}, errors.New("--limit: " + fault.Message)
		}
	}
	inputs := make([]sim.Quantity, len(names))
	for i, name := range names {
		inputs[i].Name = name
	}
	lower, upper, err := s.layRanges(inputs, nil, nil)
	if err != nil {
		return sim.Scenario{}, err
	}
	if plant.Names != nil {
		plant.Names.Inputs = inputs
	} else if !slices.Contains(names, "E") && capitalE.MatchString(s.cost) {
		fmt.Fprintln(notes, "E stands for Euler's number here. To make it an input, give it a range by name, such as --range E=0:5.")
	}
	text, err := json.Marshal(map[string]any{
		"plant": map[string]any{"kind": "formula", "inputs": len(names), "output": s.cost, "constrained": plant.Constrained, "names": plant.Names},
		"controller": map[string]any{
			"auto": true, "lower": lower, "upper": upper, "maximize": s.maximize != nil && *s.maximize, "constraints": s.constraints(),
		},
	})
	if err != nil {
		return sim.Scenario{}, err
	}
	return sim.Parse(text)
}
