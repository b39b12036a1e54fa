package socp

// subtractColumns subtracts Σ weights[k]·column(k) from dst.
//
// It takes eight columns to a pass, by hand, because in WebAssembly a turn of a
// loop costs more than the arithmetic in it. BenchmarkSubtractColumns sets it
// beside floats.AddScaled.
func subtractColumns(dst, weights []float64, column func(k int) []float64) {
	n := len(dst)
	for first := 0; first < len(weights); first += 8 {
		var w [8]float64
		var c [8][]float64
		count := copy(w[:], weights[first:])
		for k := range count {
			c[k] = column(first + k)
		}
		for k := count; k < len(c); k++ {
			c[k] = c[0] // with a weight of zero
		}
		w0, w1, w2, w3, c0, c1, c2, c3 := w[0], w[1], w[2], w[3], c[0][:n], c[1][:n], c[2][:n], c[3][:n]
		if count <= 4 {
			for i := range dst {
				dst[i] -= (w0*c0[i] + w1*c1[i]) + (w2*c2[i] + w3*c3[i])
			}
			return
		}
		w4, w5, w6, w7, c4, c5, c6, c7 := w[4], w[5], w[6], w[7], c[4][:n], c[5][:n], c[6][:n], c[7][:n]
		for i := range dst {
			dst[i] -= ((w0*c0[i] + w1*c1[i]) + (w2*c2[i] + w3*c3[i])) + ((w4*c4[i] + w5*c5[i]) + (w6*c6[i] + w7*c7[i]))
		}
	}
}

// forwardByFours overwrites x with R⁻ᵀx. It takes four rows to a pass for the
// same reason; BenchmarkTriangular sets it beside Dtrsv.
func (f *factor) forwardByFours(x []float64) {
	n, i := f.n, 0
	for ; i+4 <= n; i += 4 {
		y, a, b, c, d := x[i:n], f.row(i, i), f.row(i+1, i), f.row(i+2, i), f.row(i+3, i)
		a, b, c, d = a[:len(y)], b[:len(y)], c[:len(y)], d[:len(y)]
		y0 := y[0] / a[0]
		y1 := (y[1] - y0*a[1]) / b[1]
		y2 := (y[2] - y0*a[2] - y1*b[2]) / c[2]
		y3 := (y[3] - y0*a[3] - y1*b[3] - y2*c[3]) / d[3]
		y[0], y[1], y[2], y[3] = y0, y1, y2, y3
		for j := 4; j < len(y); j++ {
			y[j] -= (y0*a[j] + y1*b[j]) + (y2*c[j] + y3*d[j])
		}
	}
	for ; i < n; i++ {
		y, a := x[i:n], f.row(i, i)
		y[0] /= a[0]
		for j := 1; j < len(y); j++ {
			y[j] -= y[0] * a[j]
		}
	}
}

// backwardByFours overwrites x with R⁻¹x.
func (f *factor) backwardByFours(x []float64) {
	n, i := f.n, f.n
	for i%4 != 0 {
		i--
		y, a := x[i:n], f.row(i, i)
		rest := y[0]
		for j := 1; j < len(y); j++ {
			rest -= a[j] * y[j]
		}
		y[0] = rest / a[0]
	}
	for i -= 4; i >= 0; i -= 4 {
		y, a, b, c, d := x[i:n], f.row(i, i), f.row(i+1, i), f.row(i+2, i), f.row(i+3, i)
		a, b, c, d = a[:len(y)], b[:len(y)], c[:len(y)], d[:len(y)]
		y0, y1, y2, y3 := y[0], y[1], y[2], y[3]
		for j := 4; j < len(y); j++ {
			v := y[j]
			y0, y1, y2, y3 = y0-a[j]*v, y1-b[j]*v, y2-c[j]*v, y3-d[j]*v
		}
		y3 /= d[3]
		y2 = (y2 - c[3]*y3) / c[2]
		y1 = (y1 - b[3]*y3 - b[2]*y2) / b[1]
		y[0], y[1], y[2], y[3] = (y0-a[3]*y3-a[2]*y2-a[1]*y1)/a[0], y1, y2, y3
	}
}

// greater is max, which in WebAssembly is a call, for a b that is not −0.
func greater(a, b float64) float64 {
	if a > b || a != a {
		return a
	}
	return b
}
