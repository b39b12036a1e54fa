package kernel

import "slices"

// recentTerms keeps what the trials of a line search share, at each of a model's samples: the
// representers of the slope and of the value where the steps start. That is two of a trial's three
// evaluations of the kernel.
type recentTerms struct {
	slope, start              term
	ofSlope, ofStart, scratch []float64
}

// add does what [space.addTerm] does, to the last bit, unless it reports that it cannot.
func (r *recentTerms) add(s *space, dst []float64, t *term, points []float64) bool {
	switch {
	case t.kind == slopeTerm:
		if r.ofSlope == nil || !slices.Equal(r.slope.at, t.at) || !slices.Equal(r.slope.toward, t.toward) {
			r.slope, r.ofSlope = *t, make([]float64, len(dst))
			s.addTerm(r.ofSlope, 1, t, points)
		}
		for i, v := range r.ofSlope[:len(dst)] {
			dst[i] += t.weight * v
		}
	case t.kind == changeTerm && !(s.size(t) < shortStep):
		if r.ofStart == nil {
			r.ofStart, r.scratch = make([]float64, len(dst)), make([]float64, len(dst))
		}
		if !slices.Equal(r.start.at, t.at) {
			r.start = *t
			s.valuesAt(r.ofStart, t.at, points)
		}
		s.valuesAt(r.scratch, t.toward, points)
		for i := range dst {
			dst[i] += t.weight * (r.scratch[i] - r.ofStart[i])
		}
	default:
		return false
	}
	return true
}
