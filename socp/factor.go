package socp

import (
	"math"
	"runtime"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
)

// linear is called directly, not through blas64, so that the linker keeps only
// the routines in use.
var linear gonum.Implementation

// webAssembly is where gonum has no assembly, and loops.go is quicker.
const webAssembly = runtime.GOARCH == "wasm"

// firstSupport is the size of support for which room is made at first.
const firstSupport = 12

// factor is an upper triangular R with RᵀR = A, for a matrix A that gains and
// loses a row and column at a time. mat.Cholesky cannot lose one.
type factor struct {
	n, stride int
	r         []float64
}

// row returns row i of R from the given column on.
func (f *factor) row(i, from int) []float64 { return f.r[i*f.stride+from : i*f.stride+f.n] }

// forward overwrites x with R⁻ᵀx.
func (f *factor) forward(x []float64) {
	if webAssembly {
		f.forwardByFours(x)
	} else if f.n > 0 {
		linear.Dtrsv(blas.Upper, blas.Trans, blas.NonUnit, f.n, f.r, f.stride, x, 1)
	}
}

// backward overwrites x with R⁻¹x.
func (f *factor) backward(x []float64) {
	if webAssembly {
		f.backwardByFours(x)
	} else if f.n > 0 {
		linear.Dtrsv(blas.Upper, blas.NoTrans, blas.NonUnit, f.n, f.r, f.stride, x, 1)
	}
}

// extend borders A with a column and a diagonal entry. It overwrites column
// with the new column of R and returns R's new diagonal entry, whose square is
// kept at floor or above.
func (f *factor) extend(column []float64, diagonal, floor float64) float64 {
	f.forward(column)
	pivot := math.Sqrt(greater(diagonal-floats.Dot(column, column), floor))
	if f.n == f.stride {
		f.grow()
	}
	for i, v := range column {
		f.r[i*f.stride+f.n] = v
	}
	f.r[f.n*f.stride+f.n] = pivot
	f.n++
	return pivot
}

func (f *factor) grow() {
	stride := max(firstSupport, f.stride+f.stride/2)
	r := make([]float64, stride*stride)
	for i := range f.n {
		copy(r[i*stride:], f.r[i*f.stride:][:f.n])
	}
	f.r, f.stride = r, stride
}

// remove deletes row and column k of A. The rotations that restore R are also
// applied to z and w, so that vectors of the form R⁻ᵀx keep that form in all
// but their last entry.
func (f *factor) remove(k int, z, w []float64) {
	for i := range f.n {
		row := f.row(i, max(k, i-1))
		copy(row, row[1:])
	}
	f.n--
	for i := k; i < f.n; i++ {
		upper, lower := f.row(i, i), f.row(i+1, i)
		length := math.Sqrt(upper[0]*upper[0] + lower[0]*lower[0])
		c, s := upper[0]/length, lower[0]/length
		linear.Drot(len(upper), upper, 1, lower, 1, c, s)
		z[i], z[i+1] = c*z[i]+s*z[i+1], c*z[i+1]-s*z[i]
		w[i], w[i+1] = c*w[i]+s*w[i+1], c*w[i+1]-s*w[i]
	}
}
