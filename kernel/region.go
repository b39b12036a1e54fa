package kernel

import (
	"math"
	"slices"
)

// Better returns, for each point of the plane, a number that is negative where
// every function that fits is lower than it is at from.
//
// The numbers stand for the greatest f(point) − f(from), and are close to it
// where the sign changes, so the region's edge is their zero contour by linear
// interpolation. That lies within a third of a step of a proved point, and no
// part wider than about two steps is missed. All are finite. The cost grows
// with the length of the edge, not with the area. Upper and Band are not affected.
//
// If the model has weights at more than 200 samples, the region is that of the 200
// which bear most on the plane, and so lies within the true one.
func (m *Model) Better(from []float64, p Plane) []float64 {
	if !inRange(from) {
		return p.filled(m.gamma)
	}
	return m.region(p, &regionSearch{
		from:       from,
		functional: func(x []float64) Functional { return Change(from, x) },
		level:      func(f Function) float64 { return f.At(from) },
	})
}

// Below is like [Model.Better], for the points where every function that fits
// is below the ceiling.
func (m *Model) Below(ceiling float64, p Plane) []float64 {
	if !(math.Abs(ceiling) <= MaxMagnitude) {
		return p.filled(m.gamma)
	}
	return m.region(p, &regionSearch{
		ceiling:    ceiling,
		functional: Value,
		level:      func(Function) float64 { return ceiling },
	})
}

// How far, in steps of the plane, the edge may lie outside the true one, and
// about how far inside it.
const overreach, shortfall = 1.0 / 3, 1.0 / 2

// A regionSearch finds where U(x) = sup f(x) − level(f) is negative, by halving
// cells. No function of norm Γ strays from the interpolant of a cell's corners
// by more than the cell's sag, Γ·√κ⁗(0)·Σhᵢ²/8 for sides of hᵢ length scales. So
//
//   - the multipliers at the corners, interpolated, prove the whole cell if
//     each bound is below −sag, and
//   - one function that fits refutes the whole cell if it exceeds its level by
//     the sag at each corner.
//
// Only a cell that the edge crosses has to be small. There it pays to interpolate
// U − m and add the model m point by point: m is the nearest point to 0 of a
// convex set, so ‖f − m‖² ≤ Γ² − ‖m‖² for every f in it, and the sag is less.
type regionSearch struct {
	from       []float64 // nil for a ceiling
	ceiling    float64
	functional func(x []float64) Functional
	level      func(f Function) float64

	model        *Model
	centres      *centres
	plane        Plane
	across, down float64 // steps, in length scales
	bend         float64 // the sag of a side of one length scale
	spare        float64 // the share of a sag that is left to f − m
	values       []float64
	solved       map[int]node // by index in values
	point        []float64
}

// A node brackets U at one point. The witness attains lower there.
type node struct {
	lower, upper float64
	witness      *witness
	model        float64 // m at the point
}

// A witness is a function that fits, with its level.
type witness struct {
	Function
	level float64
}

func (m *Model) region(p Plane, r *regionSearch) []float64 {
	if m.Status() != Solved || !p.usable() {
		return p.filled(m.gamma)
	}
	m = m.thinned(p, r.functional)
	r.model, r.centres, r.plane = m.Clone(), m.centresFor(Value(p.Corner)), p
	r.across, r.down = p.steps(&r.centres.space)
	r.bend = m.gamma * m.kernel.Curvature() / 8
	// The term under the root covers the rounding of the fit.
	r.spare = math.Sqrt(1 - math.Pow(m.Norm()/m.gamma, 2) + 1e-4)
	r.values, r.solved, r.point = p.filled(math.NaN()), map[int]node{}, make([]float64, len(p.Corner))
	var corners [4]node
	for k := range corners {
		corners[k] = r.solve(p.whole().corner(k))
	}
	r.settle(p.whole(), corners)
	return r.values
}

// settle gives a value to every point of a cell.
func (r *regionSearch) settle(c cell, corners [4]node) {
	sag := r.sag(c.width(), c.height())
	if c.smallest() {
		sag = 0
	}
	inside := 0
	for _, n := range corners {
		if n.upper < 0 {
			inside++
		}
	}
	switch inside {
	case 4:
		if highest := max(corners[0].upper, corners[1].upper, corners[2].upper, corners[3].upper) + sag; highest < 0 {
			r.fill(c, highest)
			return
		}
	case 0:
		if lowest := min(corners[0].lower, corners[1].lower, corners[2].lower, corners[3].lower); c.smallest() || r.refutes(c, &corners, lowest, sag) {
			r.fill(c, max(lowest, math.SmallestNonzeroFloat32))
			return
		}
	default:
		for k := range corners {
			corners[k] = r.solve(c.corner(k))
		}
		if c.smallest() {
			return
		}
		if r.showsEdge(c, &corners, r.spare*sag) {
			r.interpolate(c, &corners, sag)
			return
		}
	}

	first, second, sideBySide := c.halves(r.across, r.down)
	ofFirst, ofSecond := corners, corners
	margin := r.spare * r.sag(first.width(), first.height())
	// Each pair of corners is the ends of a side that is cut.
	sides, lift := [2][2]int{{0, 2}, {1, 3}}, r.sag(0, c.height())
	if sideBySide {
		sides, lift = [2][2]int{{0, 1}, {2, 3}}, r.sag(c.width(), 0)
	}
	for _, ends := range sides {
		column, row := first.corner(ends[1])
		beyond := c.blend(beyondModel(&corners), column, row) + r.spare*lift
		n := r.inherit(column, row, beyond, margin, corners[ends[0]].witness, corners[ends[1]].witness)
		ofFirst[ends[1]], ofSecond[ends[0]] = n, n
	}
	r.settle(first, ofFirst)
	r.settle(second, ofSecond)
}

func uppers(corners *[4]node) [4]float64 {
	return [4]float64{corners[0].upper, corners[1].upper, corners[2].upper, corners[3].upper}
}

// beyondModel returns the bound on U − m at each corner.
func beyondModel(corners *[4]node) (beyond [4]float64) {
	for k, n := range corners {
		beyond[k] = n.upper - n.model
	}
	return beyond
}

func (r *regionSearch) sag(width, height int) float64 {
	across, down := float64(width)*r.across, float64(height)*r.down
	return r.bend * (across*across + down*down)
}

// inherit brackets a new point from a bound on U − m and its neighbours'
// witnesses, and solves there only if its sign has less than the margin to spare.
func (r *regionSearch) inherit(column, row int, beyond, margin float64, a, b *witness) node {
	if n, known := r.solved[row*r.plane.Columns+column]; known {
		return n
	}
	model := r.model.At(r.at(float64(column), float64(row)))
	upper := model + beyond
	if upper < -margin {
		return node{math.Inf(-1), upper, a, model}
	}
	for _, w := range [...]*witness{a, b} {
		if lower := r.excess(w, float64(column), float64(row)); lower >= margin {
			return node{lower, max(upper, lower), w, model}
		}
	}
	return r.solve(column, row)
}

func (r *regionSearch) solve(column, row int) node {
	index := row*r.plane.Columns + column
	n, known := r.solved[index]
	if !known {
		x := r.at(float64(column), float64(row))
		bound := r.model.Upper(r.functional(x))
		n.witness = &witness{bound.Worst, r.level(bound.Worst)}
		// A controller acts on no bound that is not Solved. No difference exceeds 2Γ.
		if n.upper = min(bound.Value, 2*r.model.gamma) - r.ceiling; bound.Status != Solved {
			n.upper = max(n.upper, 0)
		}
		n.lower, n.model = n.upper, r.model.At(x)
		r.solved[index], r.values[index] = n, n.upper
	}
	return n
}

func (r *regionSearch) excess(w *witness, column, row float64) float64 {
	return w.At(r.at(column, row)) - w.level
}

// at returns a point that is valid until the next call.
func (r *regionSearch) at(column, row float64) []float64 { return r.plane.place(r.point, column, row) }

// refutes reports whether no point of a cell can be proved, given that U is at
// least lowest at its corners.
func (r *regionSearch) refutes(c cell, corners *[4]node, lowest, sag float64) bool {
	if lowest < sag {
		return r.centres.unrelatedTo(r.plane, c, r.from)
	}
	for k, own := range corners {
		w := own.witness
		refutes := !slices.ContainsFunc(corners[:k], func(n node) bool { return n.witness == w })
		for j := 0; j < len(corners) && refutes; j++ {
			// The opposite corner is the likeliest to fail.
			other := k ^ (3 - j)
			column, row := c.corner(other)
			refutes = corners[other].witness == w || r.excess(w, float64(column), float64(row)) >= sag
		}
		if refutes {
			return true
		}
	}
	return r.centres.unrelatedTo(r.plane, c, r.from)
}

// showsEdge reports whether the interpolant of the bounds at a cell's corners
// places the edge well enough. U is at most the sag above it. How far U falls
// below it, as it does at the tip of a petal, the witnesses tell at the centre.
func (r *regionSearch) showsEdge(c cell, corners *[4]node, sag float64) bool {
	leastSlope := func(a, b float64, steps int) float64 {
		return max(min(a, b), -max(a, b), 0) / float64(max(steps, 1))
	}
	bounds := uppers(corners)
	slope := math.Hypot(leastSlope(bounds[1]-bounds[0], bounds[3]-bounds[2], c.width()),
		leastSlope(bounds[2]-bounds[0], bounds[3]-bounds[1], c.height()))
	if sag > overreach*slope {
		return false
	}
	column, row := float64(c.left+c.right)/2, float64(c.top+c.bottom)/2
	beyond := beyondModel(corners)
	wanted := r.model.At(r.at(column, row)) + (beyond[0]+beyond[1]+beyond[2]+beyond[3])/4 - shortfall*slope
	return slices.ContainsFunc(corners[:], func(n node) bool { return r.excess(n.witness, column, row) >= wanted })
}

// fill gives one value to the points of a cell that have no better one.
func (r *regionSearch) fill(c cell, value float64) {
	for row := c.top; row <= c.bottom; row++ {
		values := r.values[row*r.plane.Columns:][c.left : c.right+1]
		for i, old := range values {
			if math.IsNaN(old) {
				values[i] = value
			}
		}
	}
}

// interpolate fills a cell that shows the edge. It spends a value of the model
// only on points that may be beside the edge.
func (r *regionSearch) interpolate(c cell, corners *[4]node, sag float64) {
	bounds, beyond := uppers(corners), beyondModel(corners)
	step := (slices.Max(bounds[:]) - slices.Min(bounds[:])) / float64(max(min(c.width(), c.height()), 1))
	for row := c.top; row <= c.bottom; row++ {
		for column := c.left; column <= c.right; column++ {
			value := c.blend(bounds, column, row)
			if math.Abs(value) < sag+step {
				value = r.model.At(r.at(float64(column), float64(row))) + c.blend(beyond, column, row)
			}
			r.values[row*r.plane.Columns+column] = value
		}
	}
}
