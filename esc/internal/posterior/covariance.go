package posterior

import (
	"github.com/kbesc/kbesc/esc/internal/triangle"
	"github.com/kbesc/kbesc/internal/decay"
)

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

// sums returns ‖u − u′‖², Σ uᵢu′ᵢ and Σ (uᵢu′ᵢ)². It and the parts below are small enough to
// be inlined, since in WebAssembly a call costs more than they do.
func sums(a, b []float64) (distance, linear, squares float64) {
	for i, u := range a {
		product, d := u*b[i], u-b[i]
		linear += product
		squares += product * product
		distance += d * d
	}
	return
}

func axial(a, b *site, linear, squares float64) float64 {
	return slopeShare*linear + commonShare*a.square*b.square + squares
}

func mixed(linear, squares float64) float64 { return (linear*linear - squares) / 2 }

// fixed returns the parts of k that are not learnt.
func (c *covariance) fixed(a, b *site) (sum float64) {
	if c.tilt > 0 {
		for i, length := range c.lengths {
			sum += a.u[i] * b.u[i] * length * length
		}
	}
	return 1 + c.tilt*c.extent*c.extent*sum
}

// row writes k between a site and each of some others, and the bumps' part of it.
func (c *covariance) row(k, bumps []float64, a *site, others []site) {
	for j := range others {
		b := &others[j]
		distance, linear, squares := sums(a.u, b.u)
		k[j], bumps[j] = c.fixed(a, b)+c.bowl*axial(a, b, linear, squares)+c.twist*mixed(linear, squares), distance*c.extent*c.extent
	}
	decay.Halves(bumps)
	for j := range bumps {
		bumps[j] *= c.bumps
		k[j] += bumps[j]
	}
}

// between returns k, and the bumps' part of it.
func (c *covariance) between(a, b *site) (k, bump float64) {
	var both [2]float64
	c.row(both[:1], both[1:], a, []site{*b})
	return both[0], both[1]
}

// addGradients adds the gradient of Σ weightⱼ·k(a, othersⱼ) with respect to a's point.
func (c *covariance) addGradients(gradient []float64, a *site, others []site, weights, bumps []float64) {
	square := c.extent * c.extent
	for j := range others {
		b := &others[j]
		linear := triangle.Dot(a.u, b.u)
		for i, length := range c.lengths {
			u, v := a.u[i], b.u[i]
			byU := bumps[j]*square*(v-u) + c.bowl*(slopeShare*v+2*u*(commonShare*b.square+v*v)) + c.twist*v*(linear-u*v) + c.tilt*square*length*length*v
			gradient[i] += weights[j] * byU / (c.extent * length)
		}
	}
}
