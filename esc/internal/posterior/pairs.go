package posterior

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/triangle"
	"github.com/kbesc/kbesc/internal/decay"
)

// pairs holds the parts of the covariance between every two pools, before their variances
// weigh them. They are the dear part of a fit, and change only with the length scales.
type pairs struct {
	lengths                           []float64
	bump, axial, mixed, linear, fixed triangle.Matrix
	rows                              [][]float64 // scratch for derivatives
}

func newPairs(count int) *pairs {
	return &pairs{bump: triangle.New(count), axial: triangle.New(count), mixed: triangle.New(count), linear: triangle.New(count), fixed: triangle.New(count)}
}

// gram writes the covariance of the sites.
func (p *pairs) gram(into triangle.Matrix, c *covariance, sites []site) {
	if !slices.Equal(p.lengths, c.lengths) {
		p.measure(c, sites)
	}
	bump, axial, mixed, fixed := p.bump[:len(into)], p.axial[:len(into)], p.mixed[:len(into)], p.fixed[:len(into)]
	bumps, bowl, twist := c.bumps, c.bowl, c.twist
	for i := range into {
		into[i] = fixed[i] + bumps*bump[i] + bowl*axial[i] + twist*mixed[i]
	}
}

func (p *pairs) measure(c *covariance, sites []site) {
	pair, square := 0, c.extent*c.extent
	for i := range sites {
		a := &sites[i]
		for j := range sites[:i+1] {
			b := &sites[j]
			distance, linear, squares := sums(a.u, b.u)
			p.bump[pair], p.axial[pair], p.mixed[pair], p.linear[pair] = distance*square, axial(a, b, linear, squares), mixed(linear, squares), linear
			if p.lengths == nil {
				p.fixed[pair] = c.fixed(a, b)
			}
			pair++
		}
	}
	decay.Halves(p.bump)
	p.lengths = append(p.lengths[:0], c.lengths...)
}

// derivatives returns row i, up to the diagonal, of the derivative of the last gram by each
// parameter. It is nil for one that the covariance does not depend on, and valid until the next call.
func (p *pairs) derivatives(c *covariance, sites []site, i int) [][]float64 {
	if p.rows == nil {
		p.rows = make([][]float64, named+len(c.lengths))
		for k := range p.rows {
			if k <= logTwist || k >= named {
				p.rows[k] = make([]float64, len(sites))
			}
		}
	}
	for k, row := range p.rows {
		if row != nil {
			p.rows[k] = row[:i+1]
		}
	}
	bump, axial, mixed, linear := p.bump.Row(i), p.axial.Row(i), p.mixed.Row(i), p.linear.Row(i)
	byBumps, byBowl, byTwist := p.rows[logBumps], p.rows[logBowl], p.rows[logTwist]
	for j := range bump {
		byBumps[j], byTwist[j] = c.bumps*bump[j], c.twist*mixed[j]
		byBowl[j] = c.bowl*axial[j] + byTwist[j]
	}
	a, square, bowl, twist := &sites[i], c.extent*c.extent, c.bowl, c.twist
	for k, u := range a.u {
		byLength := p.rows[named+k]
		for j := range byLength {
			v := sites[j].u[k]
			product := u * v
			byLength[j] = byBumps[j]*square*(u-v)*(u-v) -
				2*(bowl*(slopeShare*product+commonShare*(u*u*sites[j].square+v*v*a.square)+2*product*product)+twist*product*(linear[j]-product))
		}
	}
	return p.rows
}
