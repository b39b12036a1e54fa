package precise

import (
	"math/big"
	"testing"
)

func TestExponentialAndLogarithm(t *testing.T) {
	const p = arithmetic(192)
	for name, c := range map[string]struct {
		got  *big.Float
		want string
	}{
		"exp(−1)":   {p.decay(p.of(1)), "0.367879441171442321595523770161460867445811131031767834507837"},
		"exp(−800)": {p.decay(p.of(800)), "3.66787458417768721345549565426079821546963422661264070506915E-348"},
		"ln 2":      {p.log(p.of(2)), "0.693147180559945309417232121458176568075500134360255254120680"},
		"ln 1e22":   {p.log(p.of(1e22)), "50.6568720458690050483958120030560125672242327498330054727332"},
	} {
		want, _ := p.zero().SetString(c.want) // from Python's decimal module
		if miss := Float(p.div(p.sub(c.got, want), want)); miss < -1e-54 || miss > 1e-54 {
			t.Errorf("%s is off by %g", name, miss)
		}
	}
}

func TestDualOfOneSample(t *testing.T) {
	// κ is 0.64 between the points, so the norm is √(1 − 2·0.64·0.5 + 0.25) = √0.61.
	k := Kernel{Kind: "rationalQuadratic", Sigma: []float64{5}, Alpha: 2}
	g := []Term{{Weight: 1, At: []float64{0, 0}}}
	value, norm := k.Dual(g, 2, []Weighted{{Theta: []float64{3, 4}, Y: -1, Delta: 0.25, Nu: 0.5}})
	if got := norm.Text('f', 30) + " " + value.Text('f', 30); got != "0.781024967590665439412972273576 1.187049935181330878825944547152" {
		t.Errorf("norm and value: %s", got)
	}
}
