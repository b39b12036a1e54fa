// Package triangle factorises small symmetric matrices.
//
// Its loops are written out because gonum's factorisations would bring LAPACK into the
// WebAssembly download, about 200 kB of it, and are slower there at these sizes.
package triangle

import "math"

// A Matrix is lower triangular or symmetric, and packed by rows.
type Matrix []float64

// New returns the zero matrix of order n.
func New(n int) Matrix { return make(Matrix, n*(n+1)/2) }

// Row returns row i up to the diagonal.
func (t Matrix) Row(i int) []float64 { return t[i*(i+1)/2:][:i+1] }

// Dot returns the inner product of a and as much of b.
func Dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// Factorise replaces a symmetric matrix of order n by its Cholesky factor L. It
// returns log det L, or NaN if the matrix is not positive definite.
func (t Matrix) Factorise(n int) (logDeterminant float64) {
	for i := range n {
		row := t.Row(i)
		t.Forward(row[:i])
		row[i] = math.Sqrt(row[i] - Dot(row[:i], row))
		logDeterminant += math.Log(row[i])
	}
	return logDeterminant
}

// Forward replaces x by L⁻¹x. It takes four rows at a time, whose sums do not wait
// for each other, and adds in the same order as it would with one.
func (t Matrix) Forward(x []float64) {
	i := 0
	for ; i+4 <= len(x); i += 4 {
		a, b, c, d := t.Row(i), t.Row(i+1), t.Row(i+2), t.Row(i+3)
		known := x[:i]
		ka, kb, kc, kd := a[:len(known)], b[:len(known)], c[:len(known)], d[:len(known)]
		var sa, sb, sc, sd float64
		for j, v := range known {
			sa, sb, sc, sd = sa+v*ka[j], sb+v*kb[j], sc+v*kc[j], sd+v*kd[j]
		}
		x[i] = (x[i] - sa) / a[i]
		x[i+1] = (x[i+1] - (sb + x[i]*b[i])) / b[i+1]
		x[i+2] = (x[i+2] - (sc + x[i]*c[i] + x[i+1]*c[i+1])) / c[i+2]
		x[i+3] = (x[i+3] - (sd + x[i]*d[i] + x[i+1]*d[i+1] + x[i+2]*d[i+2])) / d[i+3]
	}
	for ; i < len(x); i++ {
		row := t.Row(i)
		x[i] = (x[i] - Dot(x[:i], row)) / row[i]
	}
}

// Backward replaces x by L⁻ᵀx, four rows at a time as well.
func (t Matrix) Backward(x []float64) {
	i := len(x) - 1
	for ; i >= 3; i -= 4 {
		a, b, c, d := t.Row(i), t.Row(i-1), t.Row(i-2), t.Row(i-3)
		xa := x[i] / a[i]
		xb := (x[i-1] - a[i-1]*xa) / b[i-1]
		xc := (x[i-2] - a[i-2]*xa - b[i-2]*xb) / c[i-2]
		xd := (x[i-3] - a[i-3]*xa - b[i-3]*xb - c[i-3]*xc) / d[i-3]
		x[i], x[i-1], x[i-2], x[i-3] = xa, xb, xc, xd
		rest := x[:i-3]
		a, b, c, d = a[:len(rest)], b[:len(rest)], c[:len(rest)], d[:len(rest)]
		for j, v := range rest {
			rest[j] = v - a[j]*xa - b[j]*xb - c[j]*xc - d[j]*xd
		}
	}
	for ; i >= 0; i-- {
		row := t.Row(i)
		x[i] /= row[i]
		for j := range i {
			x[j] -= row[j] * x[i]
		}
	}
}

// Invert writes (LLᵀ)⁻¹ into inverse, as a sum over the rows of L⁻¹.
func (t Matrix) Invert(inverse Matrix, n int) {
	clear(inverse)
	scratch := make([]float64, 4*n)
	rowOfInverse := func(k int) []float64 {
		into := scratch[k%4*n:][:n]
		clear(into)
		if k < n {
			into[k] = 1
			t.Backward(into[:k+1])
		}
		return into
	}
	for k := 0; k < n; k += 4 {
		a, b, c, d := rowOfInverse(k), rowOfInverse(k+1), rowOfInverse(k+2), rowOfInverse(k+3)
		for i := range min(k+4, n) {
			xa, xb, xc, xd, sums := a[i], b[i], c[i], d[i], inverse.Row(i)
			ka, kb, kc, kd := a[:len(sums)], b[:len(sums)], c[:len(sums)], d[:len(sums)]
			for j, sum := range sums {
				sums[j] = sum + xa*ka[j] + xb*kb[j] + xc*kc[j] + xd*kd[j]
			}
		}
	}
}
