package cli

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/compare"
	"github.com/kbesc/kbesc/sim"
)

func init() {
	register(command{"compare", "compare the controllers and Nelder–Mead on scenarios, the field problems or the gallery", runCompare})
}

func runCompare(std streams, args []string) error {
	const usage = "compare [--csv] [--controllers LIST] [--set JSON] [--tolerance GAP] [--budget FACTOR] [--quiet] [FILE|field|hard|more-wild|safe|suite|steep|williams-otto|noisy|noisy-hard|moving|moving-unseen]..."
	flags := flag.NewFlagSet("compare", flag.ContinueOnError)
	asCSV := flags.Bool("csv", false, "print CSV instead of a table")
	quiet := flags.Bool("quiet", false, "print no progress")
	list := flags.String("controllers", strings.Join(compare.Methods, ","), "the methods to run, as a `LIST` with commas; sinusoidal may be added")
	set := flags.String("set", "{}", "scenario fields, as `JSON`, that replace those of every scenario")
	tolerance := flags.Float64("tolerance", 0, "the `GAP` to the best output that counts as reached (default: each problem's own)")
	budget := flags.Float64("budget", 1, "allow `FACTOR` times each problem's measurements")
	files, err := parseFlags(std, flags, usage, args)
	if err != nil {
		return err
	}
	if !(*tolerance >= 0) || math.IsInf(*tolerance, 0) {
		return badInput(errors.New("--tolerance: must be a finite number, 0 or more"))
	}
	if !(*budget > 0) {
		return badInput(errors.New("--budget: must be a number above 0"))
	}
	methods, err := methodsToCompare(*list)
	if err != nil {
		return err
	}
	var changes compare.Changes
	if json.Unmarshal([]byte(*set), &changes) != nil {
		return badInput(errors.New(`--set: must be a JSON object, such as {"controller":{"reach":20}}`))
	}
	sets, err := problemsToCompare(std, files, changes)
	if err != nil {
		return err
	}

	if *quiet {
		std.err = io.Discard
	}
	switch {
	case sets.moving != nil:
		return compareMoving(std, flags, sets.moving, *asCSV)
	case sets.noisy != nil:
		return compareNoisy(std, flags, sets.noisy, *asCSV)
	}
	results, err := runEach(std, sets.scenarios, methods, *budget, *tolerance)
	if err != nil {
		return err
	}
	if *asCSV {
		return compare.WriteCSV(std.out, results)
	}
	return compare.WriteTable(std.out, results)
}

// runEach shows its progress on one line of a terminal, and elsewhere with a
// line for each problem.
func runEach(std streams, problems []compare.Problem, methods []string, budget, tolerance float64) (results []compare.Result, err error) {
	progress := startProgress(std.err, "")
	defer progress.end()
	for i, problem := range problems {
		place := fmt.Sprintf("[%d/%d] %s", i+1, len(problems), compare.Printable(problem.Name))
		if !isTerminal(std.err) {
			fmt.Fprintln(std.err, place)
		}
		for _, method := range methods {
			if method == compare.Unconstrained && !problem.Limited() && slices.Contains(methods, string(esc.Probing)) {
				continue // it would be the same run again
			}
			progress.say("%s, %s", place, method)
			result, err := compare.Run(problem.WithBudget(budget), method, tolerance)
			if err != nil {
				return nil, badInput(fmt.Errorf("%s, %s: %w", problem.Name, method, err))
			}
			results = append(results, result)
		}
	}
	return results, nil
}

func methodsToCompare(list string) ([]string, error) {
	var methods []string
	for method := range strings.SplitSeq(list, ",") {
		method = strings.ToLower(strings.TrimSpace(method))
		if !slices.Contains(compare.Choices, method) {
			return nil, badInput(fmt.Errorf("--controllers: %q is not one of %s", method, strings.Join(compare.Choices, ", ")))
		}
		if !slices.Contains(methods, method) {
			methods = append(methods, method)
		}
	}
	return methods, nil
}

// problemSets has one of three kinds of problem, each of which is scored in its own way.
type problemSets struct {
	scenarios []compare.Problem
	moving    []compare.Moving
	noisy     []compare.Noisy
}

// problemsToCompare reads every file before any run, so that a mistake shows at once.
func problemsToCompare(std streams, files []string, changes compare.Changes) (sets problemSets, err error) {
	if len(files) == 0 {
		if sets.scenarios, err = compare.Gallery(changes); err != nil {
			return sets, badInput(err)
		}
	}
	for _, file := range files {
		content, err := readInput(std, file, sim.CheckSize)
		if set := compare.Set(file); err != nil && set != nil { // a file of that name comes first
			content, err = set, nil
		}
		if err != nil {
			return sets, err
		}
		if err := sets.add(inputName(file), content, changes); err != nil {
			return sets, badInput(err)
		}
	}
	switch {
	case sets.moving != nil && (sets.scenarios != nil || sets.noisy != nil):
		return sets, badInput(errors.New("moving problems are scored in another way, so compare them by themselves"))
	case sets.noisy != nil && sets.scenarios != nil:
		return sets, badInput(errors.New("noisy problems are scored in another way, so compare them by themselves"))
	}
	return sets, nil
}

func (s *problemSets) add(name string, content []byte, changes compare.Changes) error {
	if moving, err := compare.ReadMoving(name, content); moving != nil || err != nil {
		s.moving = append(s.moving, moving...)
		return err
	}
	if noisy, err := compare.ReadNoisy(name, content); noisy != nil || err != nil {
		s.noisy = append(s.noisy, noisy...)
		return err
	}
	scenarios, err := compare.Read(name, content, changes)
	s.scenarios = append(s.scenarios, scenarios...)
	return err
}

// refuseScenarioFlags is for a kind of problem that is not a scenario.
func refuseScenarioFlags(flags *flag.FlagSet, kind string) (err error) {
	flags.Visit(func(f *flag.Flag) {
		if f.Name != "csv" && f.Name != "quiet" {
			err = badInput(fmt.Errorf("--%s: does not apply to %s problems", f.Name, kind))
		}
	})
	return err
}
