package posterior

import "math"

// A covariance is that of z before any reading:
//
//	k(x, x′) = 1 + bumps·exp(−‖(x − x′)/ℓ‖²/2) + bowl·axial(u, u′) + twist·mixed(u, u′) + tilt·(x − c)·(x′ − c),
//
// where u = (x − c)/(extent·ℓ) about a centre c. The axial part is that of a random
// quadratic along the inputs, whose curvatures have a share in common, and the mixed
// part that of its cross terms. Both share ℓ with the bumps, so that one long length
// scale makes an input idle.
type covariance struct {
	centre  []float64
	extent  float64 // of the readings about the centre, so that the trend suits a tight cluster too
	lengths []float64

	bumps, bowl, twist, tilt float64
}

// The variances of the quadratic's slopes and of its common curvature, over that of one curvature.
const slopeShare, commonShare = 4, 3

// A site is a point as the covariance sees it.
type site struct {
	u      []float64
	square float64 // ‖u‖²
}

func (c *covariance) site(x []float64) site {
	s := site{u: make([]float64, len(x))}
	c.place(&s, x)
	return s
}

func (c *covariance) place(s *site, x []float64) {
	s.square = 0
	for i, length := range c.lengths {
		s.u[i] = (x[i] - c.centre[i]) / (c.extent * length)
		s.square += s.u[i] * s.u[i]
	}
}

// parts returns the three learnt parts of k, and Σ uᵢu′ᵢ.
func (c *covariance) parts(a, b *site) (bump, axial, mixed, linear float64) {
	var distance, squares float64
	other := b.u[:len(a.u)]
	for i, u := range a.u {
		product, d := u*other[i], u-other[i]
		linear, squares, distance = linear+product, squares+product*product, distance+d*d
	}
	bump = c.bumps * math.Exp(-distance*c.extent*c.extent/2)
	return bump, c.bowl * (slopeShare*linear + commonShare*a.square*b.square + squares), c.twist * (linear*linear - squares) / 2, linear
}

// fixed returns the parts of k that are not learnt.
func (c *covariance) fixed(a, b *site) float64 {
	sum := 0.0
	if c.tilt > 0 {
		for i, length := range c.lengths {
			sum += a.u[i] * b.u[i] * length * length
		}
	}
	return 1 + c.tilt*c.extent*c.extent*sum
}

// between returns k, and the bumps' part of it.
func (c *covariance) between(a, b *site) (k, bump float64) {
	bump, axial, mixed, _ := c.parts(a, b)
	return c.fixed(a, b) + bump + axial + mixed, bump
}

// addGradient adds weight times the gradient of k with respect to a's point.
func (c *covariance) addGradient(gradient []float64, weight float64, a, b *site, bump float64) {
	linear := 0.0
	for i, u := range a.u {
		linear += u * b.u[i]
	}
	square := c.extent * c.extent
	for i, length := range c.lengths {
		u, v := a.u[i], b.u[i]
		byU := bump*square*(v-u) + c.bowl*(slopeShare*v+2*u*(commonShare*b.square+v*v)) + c.twist*v*(linear-u*v) + c.tilt*square*length*length*v
		gradient[i] += weight * byU / (c.extent * length)
	}
}

// byLengths writes the derivative of k with respect to each log ℓᵢ.
func (c *covariance) byLengths(into []float64, a, b *site, bump, linear float64) {
	bump *= c.extent * c.extent
	other := b.u[:len(a.u)]
	for i, u := range a.u {
		v := other[i]
		product := u * v
		into[i] = bump*(u-v)*(u-v) - 2*(c.bowl*(slopeShare*product+commonShare*(u*u*b.square+v*v*a.square)+2*product*product)+c.twist*product*(linear-product))
	}
}
