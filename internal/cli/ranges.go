package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// An assignment gives a value to the input with this name. Without a name it is for
// every input that has none of its own.
type assignment[T any] struct {
	name  string
	value T
}

// assignments are the value of a flag such as --range x=0:1.5,y=10:20.
type assignments[T any] []assignment[T]

// reader returns the function with which package flag adds a list to them.
func (a *assignments[T]) reader(parse func(string) (T, error)) func(string) error {
	return func(list string) error {
		for item := range strings.SplitSeq(list, ",") {
			cut := strings.LastIndex(item, "=")
			value, err := parse(item[cut+1:])
			if err != nil {
				return err
			}
			*a = append(*a, assignment[T]{strings.TrimSpace(item[:max(cut, 0)]), value})
		}
		return nil
	}
}

// names lists those that are given, in order.
func (a assignments[T]) names() (names []string) {
	for _, given := range a {
		if given.name != "" {
			names = append(names, given.name)
		}
	}
	return names
}

// inOrderOf names a list of bare values, such as 195,21, if there are as many names.
func (a assignments[T]) inOrderOf(names []string) assignments[T] {
	named := slices.Clone(a)
	if len(a) > 1 && len(a) == len(names) && a.names() == nil {
		for i, name := range names {
			named[i].name = name
		}
	}
	return named
}

// spread returns the value of each input, or nil for one that has none.
func (a assignments[T]) spread(flag string, inputs []sim.Quantity) ([]*T, error) {
	values := make([]*T, len(inputs))
	var common *T
	for _, given := range a {
		switch input := findInput(inputs, given.name); {
		case given.name == "" && common == nil:
			common = &given.value
		case given.name == "":
			return nil, fmt.Errorf("--%s: give one value for all inputs, or name each: %s", flag, listNames(inputs))
		case input < 0:
			return nil, fmt.Errorf("--%s: %q is not one of the inputs: %s", flag, given.name, listNames(inputs))
		case values[input] != nil:
			return nil, fmt.Errorf("--%s: %s is given twice", flag, inputs[input].Name)
		default:
			values[input] = &given.value
		}
	}
	for i := range values {
		if values[i] == nil {
			values[i] = common
		}
	}
	return values, nil
}

// findInput also knows each input as theta1, theta2 and so on, and by a beginning
// that no other has. It returns −1 for none.
func findInput(inputs []sim.Quantity, name string) int {
	for _, matches := range []func(i int, q sim.Quantity) bool{
		func(_ int, q sim.Quantity) bool { return q.Name == name || label(q) == name },
		func(i int, q sim.Quantity) bool {
			return strings.EqualFold(q.Name, name) || name == fmt.Sprint("theta", i+1) || q.Name == "column "+name
		},
		func(_ int, q sim.Quantity) bool {
			return name != "" && strings.HasPrefix(strings.ToLower(q.Name), strings.ToLower(name))
		},
	} {
		var found []int
		for i, q := range inputs {
			if matches(i, q) {
				found = append(found, i)
			}
		}
		if len(found) == 1 {
			return found[0]
		}
	}
	return -1
}

func listNames(quantities []sim.Quantity) string {
	var names []string
	for _, q := range quantities {
		names = append(names, q.Name)
	}
	return strings.Join(names, ", ")
}

// flagName is how a flag in a message calls an input.
func flagName(inputs []sim.Quantity, i int) string {
	if name := inputs[i].Name; !strings.HasPrefix(name, "θ") && !strings.ContainsAny(name, " ,()") {
		return name
	}
	return fmt.Sprint("theta", i+1)
}

type interval struct{ low, high float64 }

func parseRange(text string) (interval, error) {
	first, second, _ := strings.Cut(text, ":")
	low, errLow := strconv.ParseFloat(strings.TrimSpace(first), 64)
	high, errHigh := strconv.ParseFloat(strings.TrimSpace(second), 64)
	switch {
	case errLow != nil || errHigh != nil:
		return interval{}, errors.New("write it as -5:5, or as x=0:1.5,y=10:20")
	case !(low <= high && max(math.Abs(low), math.Abs(high)) <= esc.MaxMagnitude):
		return interval{}, fmt.Errorf("the first number must be below the second, or equal to hold the input fixed, and both within ±%g", esc.MaxMagnitude)
	}
	return interval{low, high}, nil
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(math.Abs(x) <= esc.MaxMagnitude) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return x, nil
}

func parseSize(text string) (float64, error) {
	x, err := parseNumber(text)
	if err != nil || x < 0 {
		return 0, errors.New("must be a number, 0 or more")
	}
	return x, nil
}

// A limit bounds a further output from one side: a log's column, or a formula beside --cost.
type limit struct {
	output string
	esc.Constraint
}

type limits []limit

// add reads a list such as "soot<=4.5,purity>=98". A formula may have commas of its own.
func (l *limits) add(list string) error {
	for rest := strings.NewReplacer("≤", "<=", "≥", ">=").Replace(list); ; {
		at := strings.IndexAny(rest, "<>")
		if at < 0 || strings.TrimSpace(rest[:at]) == "" {
			return errors.New("write it as 'soot<=4.5' or 'purity>=98', with the quotes")
		}
		number, after, more := strings.Cut(strings.TrimPrefix(rest[at+1:], "="), ",")
		bound, err := parseNumber(number)
		if err != nil {
			return err
		}
		next := limit{strings.TrimSpace(rest[:at]), esc.Constraint{AtMost: &bound}}
		if rest[at] == '>' {
			next.Constraint = esc.Constraint{AtLeast: &bound}
		}
		if *l, rest = append(*l, next), after; !more {
			return nil
		}
	}
}

// outputs names each limited output once, in order.
func (l limits) outputs() (names []string) {
	for _, one := range l {
		if !slices.Contains(names, one.output) {
			names = append(names, one.output)
		}
	}
	return names
}
