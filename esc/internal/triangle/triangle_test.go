package triangle

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// symmetric returns one random matrix in both forms, with shift added to its diagonal.
func symmetric(n int, shift float64) (Matrix, *mat.SymDense) {
	random, packed, dense := rand.New(rand.NewPCG(1, uint64(n))), New(n), mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			if packed.Row(i)[j] = 2*random.Float64() - 1; i == j {
				packed.Row(i)[j] += shift
			}
			dense.SetSym(i, j, packed.Row(i)[j])
		}
	}
	return packed, dense
}

// The loops take up to four rows at a time, so every remainder is tried.
func TestTheFactorsAgreeWithGonum(t *testing.T) {
	for n := 1; n <= 9; n++ {
		packed, dense := symmetric(n, float64(n))
		var inverse mat.Dense
		if err := inverse.Inverse(dense); err != nil {
			t.Fatal(err)
		}
		if got, want := packed.Factorise(n), math.Log(mat.Det(dense))/2; math.Abs(got-want) > 1e-12 {
			t.Errorf("order %d: log det L is %v, not %v", n, got, want)
		}
		y, inverted := floats.Span(make([]float64, n+1), -1, 2)[:n], New(n)
		solved := slices.Clone(y)
		packed.Forward(solved)
		packed.Backward(solved)
		packed.Invert(inverted, n)
		for i := range n {
			if math.Abs(solved[i]-floats.Dot(inverse.RawRowView(i), y)) > 1e-12 || !floats.EqualApprox(inverted.Row(i), inverse.RawRowView(i)[:i+1], 1e-12) {
				t.Errorf("order %d: row %d of the solution or of the inverse is wrong", n, i)
			}
		}
	}
	if indefinite, _ := symmetric(4, -2); !math.IsNaN(indefinite.Factorise(4)) {
		t.Error("an indefinite matrix has a factor")
	}
}

func TestEigenAgreesWithGonum(t *testing.T) {
	for _, n := range []int{1, 2, 5, 20} {
		packed, dense := symmetric(n, 0)
		var eigen mat.EigenSym
		values, vectors := packed.Eigen(n)
		if !eigen.Factorize(dense, false) || !floats.EqualApprox(values, eigen.Values(nil), 1e-12) {
			t.Fatalf("order %d: %v, not %v", n, values, eigen.Values(nil))
		}
		for i, vector := range vectors {
			var image mat.VecDense
			image.MulVec(dense, mat.NewVecDense(n, vector))
			if !floats.EqualApprox(image.RawVector().Data, floats.ScaleTo(make([]float64, n), values[i], vector), 1e-12) || math.Abs(floats.Norm(vector, 2)-1) > 1e-12 {
				t.Errorf("order %d: %v is no unit eigenvector for %v", n, vector, values[i])
			}
		}
	}
}
