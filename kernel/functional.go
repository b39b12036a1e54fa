package kernel

import "slices"

// Functional is a linear map from functions to numbers: a weighted sum of
// values, slopes and changes. It is immutable, and its zero value maps every
// function to 0.
type Functional struct {
	terms []term
}

type termKind int

const (
	valueTerm termKind = iota
	slopeTerm
	changeTerm
)

type term struct {
	kind   termKind
	weight float64
	at     []float64 // the point, or where a change starts
	toward []float64 // the direction of a slope, or where a change ends
}

// Value is the functional f ↦ f(theta).
func Value(theta []float64) Functional {
	return Functional{[]term{{kind: valueTerm, weight: 1, at: slices.Clone(theta)}}}
}

// Slope is the functional f ↦ ∇f(theta)·direction. The direction need not have
// unit length.
func Slope(theta, direction []float64) Functional {
	return pair(slopeTerm, theta, direction)
}

// Change is the functional f ↦ f(to) − f(from). Unlike a difference of two
// values it keeps its accuracy however short the step.
func Change(from, to []float64) Functional {
	return pair(changeTerm, from, to)
}

func pair(kind termKind, at, toward []float64) Functional {
	n := len(at)
	both := append(append(make([]float64, 0, 2*n), at...), sized(toward, n)...)
	return Functional{[]term{{kind: kind, weight: 1, at: both[:n], toward: both[n:]}}}
}

// Plus returns g + h.
func (g Functional) Plus(h Functional) Functional {
	terms := make([]term, 0, len(g.terms)+len(h.terms))
	return Functional{append(append(terms, g.terms...), h.terms...)}
}

// Times returns factor·g.
func (g Functional) Times(factor float64) Functional {
	terms := slices.Clone(g.terms)
	for i := range terms {
		terms[i].weight *= factor
	}
	return Functional{terms}
}

// inRange reports whether every number of g is within MaxMagnitude.
func (g Functional) inRange() bool {
	for _, t := range g.terms {
		if !inRange(t.at) || !inRange(t.toward) || !inRange([]float64{t.weight}) {
			return false
		}
	}
	return true
}
