package formula

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A function takes one argument or two; with chains, two or more.
type function struct {
	name   string
	unary  func(float64) float64
	binary func(float64, float64) float64
	chains bool
}

// pow is the place of math.Pow in functions.
const pow = 0

var functions = [...]function{
	pow: {name: "pow", binary: math.Pow},
	{name: "sqrt", unary: math.Sqrt},
	{name: "cbrt", unary: math.Cbrt},
	{name: "exp", unary: math.Exp},
	{name: "expm1", unary: math.Expm1},
	{name: "log", unary: math.Log},
	{name: "ln", unary: math.Log},
	{name: "log10", unary: math.Log10},
	{name: "log2", unary: math.Log2},
	{name: "log1p", unary: math.Log1p},
	{name: "sin", unary: math.Sin},
	{name: "cos", unary: math.Cos},
	{name: "tan", unary: math.Tan},
	{name: "asin", unary: math.Asin},
	{name: "acos", unary: math.Acos},
	{name: "atan", unary: math.Atan},
	{name: "arcsin", unary: math.Asin},
	{name: "arccos", unary: math.Acos},
	{name: "arctan", unary: math.Atan},
	{name: "atan2", binary: math.Atan2},
	{name: "sinh", unary: math.Sinh},
	{name: "cosh", unary: math.Cosh},
	{name: "tanh", unary: math.Tanh},
	{name: "asinh", unary: math.Asinh},
	{name: "acosh", unary: math.Acosh},
	{name: "atanh", unary: math.Atanh},
	{name: "erf", unary: math.Erf},
	{name: "abs", unary: math.Abs},
	{name: "sign", unary: sign},
	{name: "floor", unary: math.Floor},
	{name: "ceil", unary: math.Ceil},
	{name: "round", unary: math.Round},
	{name: "mod", binary: func(a, b float64) float64 { return a - b*math.Floor(a/b) }},
	{name: "min", binary: math.Min, chains: true},
	{name: "max", binary: math.Max, chains: true},
	{name: "hypot", binary: math.Hypot, chains: true},
}

func sign(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return x
	}
	return math.Copysign(1, x)
}

// findFunction returns the place of a function in functions, or −1.
func findFunction(name string) int {
	return slices.IndexFunc(functions[:], func(f function) bool { return f.name == name })
}

// resolve returns the register of a constant or variable, or else why the name
// is neither.
func (b *builder) resolve(name string) (register int32, problem string) {
	switch name {
	case "pi", "π":
		return b.constant(math.Pi), ""
	case "tau":
		return b.constant(2 * math.Pi), ""
	case "e":
		return b.constant(math.E), ""
	case "t":
		return 0, `a plant cannot depend on the time "t"; for a clock, add a state with rate 1`
	}
	stem := strings.TrimRight(name, "0123456789")
	digits := name[len(stem):]
	first, count, noun := 0, b.inputs, "input"
	switch strings.TrimSuffix(stem, "_") {
	case "theta", "θ", "ϑ":
	case "x":
		first, count, noun = b.inputs, b.states, "state"
	default:
		return 0, b.unknown(name)
	}
	index, _ := strconv.Atoi(digits)
	if digits == "" && count == 1 {
		index = 1
	}
	switch {
	case index >= 1 && index <= count:
		return int32(first + index - 1), ""
	case digits == "" && count > 0:
		return 0, fmt.Sprintf("%q needs the number of the %s, as in %s1", name, noun, name)
	}
	return 0, fmt.Sprintf("there is no %s %s; this plant has %s", noun, quote(name), b.variables())
}

func (b *builder) variables() string {
	list := func(noun, stem string, n int) string {
		switch n {
		case 0:
			return "no " + noun + "s"
		case 1:
			return "the " + noun + " " + stem + "1"
		}
		return fmt.Sprintf("the %ss %s1 to %s%d", noun, stem, stem, n)
	}
	return list("input", "theta", b.inputs) + " and " + list("state", "x", b.states)
}

func (b *builder) unknown(name string) string {
	known := []string{"pi"}
	for i := range b.inputs {
		known = append(known, "theta"+strconv.Itoa(i+1))
	}
	for i := range b.states {
		known = append(known, "x"+strconv.Itoa(i+1))
	}
	if near := nearest(name, known); near != "" {
		return fmt.Sprintf("unknown name %s; did you mean %q?", quote(name), near)
	}
	return fmt.Sprintf("unknown name %s; this plant has %s", quote(name), b.variables())
}

func unknownFunction(name string) string {
	var known []string
	for _, f := range functions {
		known = append(known, f.name)
	}
	if near := nearest(name, known); near != "" {
		return fmt.Sprintf("unknown function %s; did you mean %q?", quote(name), near)
	}
	return fmt.Sprintf("unknown function %s; the functions are %s", quote(name), strings.Join(known, ", "))
}

// nearest returns the first known name that is one slip of the fingers from
// name (a letter wrong, missing, extra, or two swapped), or "".
func nearest(name string, known []string) string {
	for _, k := range known {
		a, b := name, k
		for a != "" && b != "" && a[0] == b[0] {
			a, b = a[1:], b[1:]
		}
		for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
			a, b = a[:len(a)-1], b[:len(b)-1]
		}
		swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
		if len(name) > 1 && (swapped || len(a) <= 1 && len(b) <= 1) {
			return k
		}
	}
	return ""
}

// quote quotes a piece of the user's text, cut to a readable length.
func quote(text string) string {
	if runes := []rune(text); len(runes) > 30 {
		text = string(runes[:30]) + "…"
	}
	return strconv.Quote(text)
}
