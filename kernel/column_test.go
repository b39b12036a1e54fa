package kernel

import (
	"math/rand/v2"
	"testing"
)

func TestAColumnHasTheVeryNumbersOfAt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, kind := range []Kind{SquaredExponential, Matern52, RationalQuadratic} {
		for _, inputs := range []int{1, 2, stackInputs + 1} {
			k, points := Kernel{Kind: kind, Sigma: []float64{3}, Alpha: 2}, make([][]float64, 20)
			for i := range points {
				for range inputs {
					points[i] = append(points[i], float64(i*i)*random.NormFloat64()/3)
				}
			}
			column := make([]float64, len(points))
			k.Column(column, points[1], points)
			for i, point := range points {
				if want := k.At(points[1], point); column[i] != want {
					t.Errorf("%s on %d inputs, point %d: %v, want %v", kind, inputs, i, column[i], want)
				}
			}
		}
	}
}
