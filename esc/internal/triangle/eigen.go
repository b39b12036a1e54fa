package triangle

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Eigen returns the eigenvalues of a finite symmetric matrix of order n, the least first,
// with a unit eigenvector for each. It is Jacobi's method.
func (t Matrix) Eigen(n int) (values []float64, vectors [][]float64) {
	const mostSweeps = 50
	a, unsorted := make([][]float64, n), make([][]float64, n)
	for i := range a {
		a[i], unsorted[i] = make([]float64, n), make([]float64, n)
		unsorted[i][i] = 1
		for j := range a {
			a[i][j] = t.Row(max(i, j))[min(i, j)]
		}
	}
	negligible := 0x1p-56 * floats.Norm(t, math.Inf(1))
	for sweep, turned := 0, true; turned && sweep < mostSweeps; sweep++ {
		turned = false
		for p := range n {
			for q := range p {
				if math.Abs(a[p][q]) <= negligible {
					continue
				}
				cotangent := (a[q][q] - a[p][p]) / (2 * a[p][q]) // of twice the angle
				tangent := math.Copysign(1, cotangent) / (math.Abs(cotangent) + math.Hypot(cotangent, 1))
				c := 1 / math.Hypot(tangent, 1)
				turn := func(x, y *float64) { *x, *y = c*(*x-tangent**y), c*(*y+tangent**x) }
				for k := range n {
					turn(&a[p][k], &a[q][k])
					turn(&unsorted[p][k], &unsorted[q][k])
				}
				for k := range n {
					turn(&a[k][p], &a[k][q])
				}
				a[p][q], a[q][p], turned = 0, 0, true
			}
		}
	}
	values, order := make([]float64, n), make([]int, n)
	for i := range values {
		values[i] = a[i][i]
	}
	floats.ArgsortStable(values, order)
	for _, i := range order {
		vectors = append(vectors, unsorted[i])
	}
	return values, vectors
}
