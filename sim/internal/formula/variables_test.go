package formula

import (
	"strings"
	"testing"
)

// inferred compiles a static formula in its own variables, which are 2, 3, 5, 7.
func inferred(text string, listed ...string) (names string, value float64, err error) {
	numbered, own := Variables{Inputs: listed}.Infer(text)
	p, err := Variables{Inputs: append(own, make([]string, numbered)...)}.Compile(text)
	if err != nil {
		return "", 0, err
	}
	var values [1]float64
	p.SetInputs([]float64{2, 3, 5, 7})
	p.Eval(values[:], nil)
	return strings.Join(own, " "), values[0], nil
}

func TestOwnNames(t *testing.T) {
	for _, c := range []struct {
		text, listed, names string
		value               float64
	}{
		{"x^2+y^2", "", "x y", 13},
		{"100*(y-x^2)^2+(1-x)^2", "", "x y", 101},
		{"x10-x2*x₁", "", "x₁ x2 x10", -1},
		{"time-Temp*temp", "", "time Temp", -7},
		{"T-t", "", "T t", -1},
		{"(E-3)^2", "", "E", 1},
		{"x*ln(E)", "", "x", 2},
		{"r*sign(theta)", "", "r theta", 2},
		{"温度/तापमान+größe", "", "温度 तापमान größe", 2.0/3 + 5},
		{"cost*t+tank*k", "", "cost t tank k", 41},
		{"pH+kp*ki-phi", "", "pH kp ki phi", 10},
		{"theta3-theta1", "", "", 3},
		{"θ^2", "", "", 4},
		{"a-b*c", "c,unused,a", "c a b", -7},
		{"tau*e-max(max,1)", "e,tau,max", "e tau max", 1},
		{"flow_rate-xy*x*y", "xy,Flow rate", "xy Flow rate x y", -67},
	} {
		names, value, err := inferred(c.text, strings.Split(c.listed, ",")...)
		if err != nil || names != c.names || value != c.value {
			t.Errorf("%s: %v in %q, %v; want %v in %q", c.text, value, names, err, c.value, c.names)
		}
	}
}

func TestSlipsAreNotVariables(t *testing.T) {
	for text, says := range map[string]string{
		"sinx+y": `mean "sin(x)"`, "sqrttemp+temp": `mean "sqrt(temp)"`, "x^2+2*xy+y^2": `mean "x*y"`, "sin(pix)*x": `mean "pi*x"`,
		"2*pii*r": `mean "pi"`, "thta1^2": `mean "theta1"`, "theta1+tehta2": `mean "theta2"`, "sqtr(x)": `mean "sqrt"`,
		"sin*x": "needs brackets", "x(y+1)": "write * to multiply", "2x": "write * to multiply", "a*theta1": "has the input theta1",
	} {
		if _, _, err := inferred(text); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %v, want …%s…", text, err, says)
		}
	}
}
