package kernel

import (
	"math/rand/v2"
	"testing"
)

func TestARegionFromManySamplesIsDrawnFromFewAndStaysTrue(t *testing.T) {
	const inputs = 6
	random := rand.New(rand.NewPCG(1, 2))
	samples := make([]Sample, mostDrawn+30)
	for i := range samples {
		samples[i] = Sample{Theta: make([]float64, inputs), Delta: 1e-6}
		for k := range inputs {
			samples[i].Theta[k] = random.Float64()
			samples[i].Y += samples[i].Theta[k] * samples[i].Theta[k]
		}
	}
	m, err := Fit(Kernel{Kind: SquaredExponential, Sigma: []float64{1.5}}, samples, 40)
	if err != nil || m.Status() != Solved || len(m.Weights()) <= mostDrawn {
		t.Fatal(err, m.Status(), len(m.Weights()))
	}
	from := []float64{0.5, 0.5, 0.5, 0.5, 0.5, 0.5}
	line := Plane{Corner: []float64{0, 0.5, 0.5, 0.5, 0.5, 0.5}, Across: []float64{1, 0, 0, 0, 0, 0}, Columns: 6, Rows: 1}
	if thin := m.thinned(line, Value); thin.samples != mostDrawn {
		t.Errorf("%d samples are kept", thin.samples)
	}
	// The cost rises along the line, which passes from between its third and fourth points.
	for column, value := range m.Better(from, line) {
		if proved := m.Upper(Change(from, line.At(float64(column), 0))).Value < 0; (value < 0) != (column < 3) || value < 0 && !proved {
			t.Errorf("column %d has %v; proved: %v", column, value, proved)
		}
	}
}
