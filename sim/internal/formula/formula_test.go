package formula

import (
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

var unnamed = Variables{Inputs: make([]string, 2), States: make([]string, 1)}

// evaluate gives a formula's value at θ = (2, −3) and x = (0.5).
func evaluate(text string) (float64, error) {
	p, err := unnamed.Compile(text)
	if err != nil {
		return 0, err
	}
	var value [1]float64
	p.SetInputs([]float64{9, 9})
	p.Eval(value[:], []float64{9})
	p.SetInputs([]float64{2, -3})
	p.Eval(value[:], []float64{0.5})
	return value[0], nil
}

var values = map[string]float64{
	"1 + 2*3 - 4/8": 6.5, "8/4/2": 1, "8-4-2": 2, "2*-3": -6, "--2": 2, "+2": 2, "(1+2)*3": 9,
	"-theta1^2": -4, "-2**2": -4, "(-2)^2": 4, "2^3^2": 512, "2**3**2": 512, "2^-1": 0.5, "2^-1^2": 0.5, "2^-1*4": 2,
	"theta2^3": -27, "theta2^-2": 1.0 / 9, "theta1^0": 1, "theta1^17": 131072, "4^x1": 2, "x1^theta1": 0.25,
	"θ1 + θ2": -1, "θ₁*θ₂": -6, "theta_2": -3, "Theta1 + X1": 2.5, "x": 0.5, "ϑ1": 2, "𝜃1": 2,
	"−θ1 – 1": -3, "1e−1": 0.1, "2×3·4⋅5÷6": 20, "-θ₁²": -4, "θ1⁻¹": 0.5, "2¹⁰": 1024, "（１＋２）": 3,
	"\u00a01 +\n\t2\u200b": 3, ".5 + 5. + 1E2 + 1e+1": 115.5, "√(9)": 3,
	"pi": math.Pi, "π": math.Pi, "tau": 2 * math.Pi, "e": math.E, "2*e-1": 2*math.E - 1,
	"exp(1)": math.E, "log(e)": 1, "LN(e)": 1, "log10(1000)": 3, "log2(8)": 3, "log1p(expm1(2))": 2,
	"sqrt(16)": 4, "cbrt(-27)": -3, "abs(theta2)": 3, "sign(theta2) + sign(0)": -1, "pow(2, 5)": 32,
	"sin(pi/6)": 0.5, "cos(pi/3)": 0.5, "tan(pi/4)": 1, "asin(x1)": math.Pi / 6, "acos(x1)": math.Pi / 3, "atan(1)": math.Pi / 4,
	"arcsin(1) + arccos(0) + arctan(1)": 1.25 * math.Pi, "atan2(1, -1)": 0.75 * math.Pi,
	"sinh(log(2))": 0.75, "cosh(log(2))": 1.25, "tanh(log(2))": 0.6,
	"asinh(0.75)": math.Ln2, "acosh(1.25)": math.Ln2, "atanh(0.6)": math.Ln2, "erf(1)": 0.8427007929497149,
	"floor(-1.5)": -2, "ceil(-1.5)": -1, "round(2.5)": 3, "mod(-1, 3)": 2,
	"min(3, theta2, 1)": -3, "max(1, theta1)": 2, "hypot(2, 3, 6)": 7,
}

func TestValues(t *testing.T) {
	for text, want := range values {
		if got, err := evaluate(text); err != nil || !(math.Abs(got-want) <= 1e-14*math.Abs(want)) {
			t.Errorf("%s = %v, %v; want %v", text, got, err, want)
		}
	}
}

var mistakes = []struct {
	text     string
	position int
	says     string
}{
	{" ", 2, "empty"},
	{"1 +", 4, `missing after "+"`},
	{"1 + * 2", 5, `missing before "*"`},
	{"2 *** 3", 5, `missing before "*"`},
	{"θ1 − (2", 6, "never closed"},
	{"(1))", 4, "closes no bracket"},
	{"()", 2, `missing before ")"`},
	{"2theta1", 2, "write * to multiply"},
	{"theta1(2)", 7, "write * to multiply"},
	{"0,5", 2, "with a point"},
	{"1.2.3", 1, "more than one decimal point"},
	{"1e999", 1, "too large"},
	{"θ1 + θ3", 6, "theta1 to theta2"},
	{"theta0", 1, "there is no input"},
	{"x99999999999999999999", 1, "the state x1"},
	{"theta", 1, "needs the number"},
	{"1+thta2", 3, `did you mean "theta2"`},
	{"sqtr(2)", 1, `did you mean "sqrt"`},
	{"alert(1)", 1, "the functions are"},
	{"speed", 1, "this plant has the inputs"},
	{"sin(t)", 5, "cannot depend on the time"},
	{"sin 2", 1, "needs brackets"},
	{"exp(1, 2)", 1, "one argument, not 2"},
	{"pow(1)", 1, "two arguments, not 1"},
	{"min(1)", 1, "two or more"},
	{"|x1|", 1, "abs"},
	{"x1 = 2", 4, "right-hand side"},
	{"x1[0]", 3, "round brackets"},
	{"1\x00", 2, "unexpected character"},
	{"2²^3", 3, "needs brackets"},
	{"2⁻", 2, "raised digit"},
}

func TestMistakes(t *testing.T) {
	for _, c := range mistakes {
		_, err := unnamed.Compile("1", c.text)
		if e, ok := errors.AsType[*Error](err); !ok || e.Formula != 1 || e.Position != c.position || !strings.Contains(e.Message, c.says) {
			t.Errorf("%q: got %v; want at character %d: …%s…", c.text, err, c.position, c.says)
		}
	}
}

func TestLimits(t *testing.T) {
	for _, nest := range [][2]string{{"(", ")"}, {"-", ""}, {"1^", ""}, {"abs(", ")"}} {
		nested := func(n int) string { return strings.Repeat(nest[0], n) + "1" + strings.Repeat(nest[1], n) }
		if got, err := evaluate(nested(MaxDepth)); got != 1 || err != nil {
			t.Errorf("%s at the limit: %v, %v", nest[0], got, err)
		}
		if _, err := evaluate(nested(MaxDepth + 1)); err == nil || !strings.Contains(err.Error(), "nested at most") {
			t.Errorf("%s beyond the limit: %v", nest[0], err)
		}
	}
	longest := strings.Repeat("+θ1 ", MaxLength/4)
	if got, err := evaluate(longest); got != MaxLength/2 || err != nil {
		t.Errorf("at the limit: %v, %v", got, err)
	}
	if _, err := evaluate(longest + " "); err == nil || !strings.Contains(err.Error(), "at most 10000 characters") {
		t.Errorf("beyond the limit: %v", err)
	}
}

// randomFormula returns a formula with no more brackets than it needs, its
// value, and how tightly it binds.
func randomFormula(r *rand.Rand, depth int) (text string, value float64, binding int) {
	operand := func(least int) (string, float64) {
		text, value, binding := randomFormula(r, depth-1)
		if binding < least {
			text = "(" + text + ")"
		}
		return text, value
	}
	if depth == 0 {
		i := r.IntN(5)
		return []string{"theta1", "θ2", "x1", "2", "0.25"}[i], []float64{2, -3, 0.5, 2, 0.25}[i], 5
	}
	switch choice := r.IntN(7); choice {
	case 0, 1:
		a, x := operand(1)
		b, y := operand(2)
		return a + []string{"+", "-"}[choice] + b, []float64{x + y, x - y}[choice], 1
	case 2, 3:
		a, x := operand(2)
		b, y := operand(3)
		return a + []string{"*", "/"}[choice-2] + b, []float64{x * y, x / y}[choice-2], 2
	case 4:
		a, x := operand(3)
		return "-" + a, -x, 3
	case 5:
		a, x := operand(5)
		n := r.IntN(5) - 2
		return a + "^" + strconv.Itoa(n), math.Pow(x, float64(n)), 4
	}
	a, x := operand(1)
	return "tanh(" + a + ")", math.Tanh(x), 5
}

func TestRandomFormulas(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		text, want, _ := randomFormula(r, r.IntN(6))
		if got, err := evaluate(text); err != nil || got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Fatalf("%s = %v, %v; want %v", text, got, err, want)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for text := range values {
		f.Add(text)
	}
	for _, c := range mistakes {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, own := (Variables{}).Infer(text); len(own) > 0 {
			for i, name := range own {
				if _, err := (Variables{Inputs: own}).Compile(name); err != nil || findName(own, name) != i {
					t.Fatalf("inferred %q among %q: %v", name, own, err)
				}
			}
		}
		value, err := evaluate(text)
		if err != nil {
			if e, ok := errors.AsType[*Error](err); !ok || e.Position < 1 || e.Position > utf8.RuneCountInString(text)+1 || !utf8.ValidString(e.Message) {
				t.Fatalf("error %#v", err)
			}
			return
		}
		negated, err := evaluate("-(" + text + ")")
		if err != nil && !strings.Contains(err.Error(), "at most") || err == nil && negated != -value && !math.IsNaN(value) {
			t.Fatalf("%v, but negated %v, %v", value, negated, err)
		}
	})
}
