package ode

import "math"

// The systems here have a handful of unknowns and half of them are complex,
// which gonum's LAPACK does not factor, so the elimination is written out.
// Most plants have two states, for which the same arithmetic is also written
// without loops: in WebAssembly they would take most of its time.

// shifted has the LU factors of λI − J for a real n×n matrix J and a complex
// λ. Real and imaginary parts are kept apart, and pivots as reciprocals, since
// Go's complex division is a call into the runtime.
type shifted struct {
	n      int
	re, im []float64
	pivot  []int
}

func newShifted(n int) shifted {
	return shifted{n: n, re: make([]float64, n*n), im: make([]float64, n*n), pivot: make([]int, n)}
}

// factor reports whether λI − J, with λ = a + ib, is regular.
func (m *shifted) factor(a, b float64, jacobian []float64) bool {
	if m.n == 2 {
		return m.factorTwo(a, b, (*[4]float64)(jacobian))
	}
	return m.factorAny(a, b, jacobian)
}

func (m *shifted) factorAny(a, b float64, jacobian []float64) bool {
	n, re, im := m.n, m.re, m.im
	for i, v := range jacobian {
		re[i], im[i] = -v, 0
	}
	for i := 0; i < len(re); i += n + 1 {
		re[i] += a
		im[i] = b
	}
	for k := range n {
		p, size := k, 0.0
		for i := k; i < n; i++ {
			if v := math.Abs(re[i*n+k]) + math.Abs(im[i*n+k]); v > size {
				p, size = i, v
			}
		}
		if !(size > 0 && size <= math.MaxFloat64) {
			return false
		}
		m.pivot[k] = p
		if p != k {
			for j := k; j < n; j++ {
				re[k*n+j], re[p*n+j] = re[p*n+j], re[k*n+j]
				im[k*n+j], im[p*n+j] = im[p*n+j], im[k*n+j]
			}
		}
		pr, pi := reciprocal(re[k*n+k], im[k*n+k], size)
		re[k*n+k], im[k*n+k] = pr, pi
		for i := k + 1; i < n; i++ {
			lr := re[i*n+k]*pr - im[i*n+k]*pi
			li := re[i*n+k]*pi + im[i*n+k]*pr
			re[i*n+k], im[i*n+k] = lr, li
			if lr == 0 && li == 0 {
				continue
			}
			for j := k + 1; j < n; j++ {
				re[i*n+j] -= lr*re[k*n+j] - li*im[k*n+j]
				im[i*n+j] -= lr*im[k*n+j] + li*re[k*n+j]
			}
		}
	}
	return true
}

func (m *shifted) factorTwo(a, b float64, j *[4]float64) bool {
	r0, r1, r2, r3, i0, i1, i2, i3 := -j[0]+a, -j[1], -j[2], -j[3]+a, b, 0.0, 0.0, b
	size := math.Abs(r0) + math.Abs(i0)
	if m.pivot[0], m.pivot[1] = 0, 1; math.Abs(r2) > size {
		m.pivot[0], size = 1, math.Abs(r2)
		r0, r1, r2, r3, i0, i1, i2, i3 = r2, r3, r0, r1, i2, i3, i0, i1
	}
	if !(size > 0 && size <= math.MaxFloat64) {
		return false
	}
	r0, i0 = reciprocal(r0, i0, size)
	if r2, i2 = r2*r0-i2*i0, r2*i0+i2*r0; r2 != 0 || i2 != 0 {
		r3, i3 = r3-(r2*r1-i2*i1), i3-(r2*i1+i2*r1)
	}
	size = math.Abs(r3) + math.Abs(i3)
	r3, i3 = reciprocal(r3, i3, size)
	re, im := m.re[:4], m.im[:4]
	re[0], re[1], re[2], re[3], im[0], im[1], im[2], im[3] = r0, r1, r2, r3, i0, i1, i2, i3
	return size > 0 && size <= math.MaxFloat64
}

// reciprocal divides by the number's size first, which keeps the squares in range.
func reciprocal(re, im, size float64) (float64, float64) {
	re, im = re/size, im/size
	d := 1 / ((re*re + im*im) * size)
	return re * d, -im * d
}

// negative reports whether the determinant is, for a real λ. Then J has an
// eigenvalue above λ.
func (m *shifted) negative() bool {
	odd := false
	for k, p := range m.pivot {
		odd = odd != (p != k) != (m.re[k*m.n+k] < 0)
	}
	return odd
}

// solve overwrites columns c and c+1 of v, the real and imaginary parts of a
// right-hand side, with the solution.
func (m *shifted) solve(v []stageValues, c int) {
	n, re, im := m.n, m.re, m.im
	if n == 2 {
		re, im, first, second := re[:4], im[:4], &v[m.pivot[0]], &v[1-m.pivot[0]]
		ar, ai := first[c], first[c+1]
		br, bi := second[c]-(re[2]*ar-im[2]*ai), second[c+1]-(re[2]*ai+im[2]*ar)
		br, bi = br*re[3]-bi*im[3], br*im[3]+bi*re[3]
		ar, ai = ar-(re[1]*br-im[1]*bi), ai-(re[1]*bi+im[1]*br)
		v[0][c], v[0][c+1], v[1][c], v[1][c+1] = ar*re[0]-ai*im[0], ar*im[0]+ai*re[0], br, bi
		return
	}
	for k, p := range m.pivot {
		xr, xi := v[p][c], v[p][c+1]
		v[p][c], v[p][c+1] = v[k][c], v[k][c+1]
		v[k][c], v[k][c+1] = xr, xi
		for i := k + 1; i < n; i++ {
			lr, li := re[i*n+k], im[i*n+k]
			v[i][c] -= lr*xr - li*xi
			v[i][c+1] -= lr*xi + li*xr
		}
	}
	for k := n - 1; k >= 0; k-- {
		xr, xi := v[k][c], v[k][c+1]
		for j := k + 1; j < n; j++ {
			ur, ui := re[k*n+j], im[k*n+j]
			xr -= ur*v[j][c] - ui*v[j][c+1]
			xi -= ur*v[j][c+1] + ui*v[j][c]
		}
		pr, pi := re[k*n+k], im[k*n+k]
		v[k][c], v[k][c+1] = xr*pr-xi*pi, xr*pi+xi*pr
	}
}

// solveReal overwrites column 0 of v with the solution, for a real λ.
func (m *shifted) solveReal(v []stageValues) {
	n, re := m.n, m.re
	if n == 2 {
		re, a := re[:4], v[m.pivot[0]][0]
		b := (v[1-m.pivot[0]][0] - re[2]*a) * re[3]
		v[0][0], v[1][0] = (a-re[1]*b)*re[0], b
		return
	}
	for k, p := range m.pivot {
		x := v[p][0]
		v[p][0] = v[k][0]
		v[k][0] = x
		for i := k + 1; i < n; i++ {
			v[i][0] -= re[i*n+k] * x
		}
	}
	for k := n - 1; k >= 0; k-- {
		x := v[k][0]
		for j := k + 1; j < n; j++ {
			x -= re[k*n+j] * v[j][0]
		}
		v[k][0] = x * re[k*n+k]
	}
}
