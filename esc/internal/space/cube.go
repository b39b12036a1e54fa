package space

import "slices"

// A Cube has a coordinate from 0 to 1 for each input that has room to move, and at least one.
type Cube struct {
	space        Space
	free         []int
	least, width []float64 // of every input
}

// Cube needs a range for each input.
func (s Space) Cube() Cube {
	c := Cube{space: s}
	for i := range s.Lower {
		least, greatest := s.Ends(i)
		c.least, c.width = append(c.least, least), append(c.width, greatest-least)
		if greatest > least {
			c.free = append(c.free, i)
		}
	}
	if c.free == nil {
		c.free = []int{0}
	}
	return c
}

// Into returns a point's coordinates.
func (c Cube) Into(theta []float64) []float64 {
	x := make([]float64, len(c.free))
	for k, i := range c.free {
		if c.width[i] > 0 {
			x[k] = (theta[i] - c.least[i]) / c.width[i]
		}
	}
	return x
}

// OutOf returns the nearest point to some coordinates that the inputs can be set to.
func (c Cube) OutOf(x []float64) []float64 {
	theta := slices.Clone(c.least)
	for k, i := range c.free {
		theta[i] += x[k] * c.width[i]
	}
	return c.space.Clip(theta)
}

// Cells returns the grid's spacing near a point along each coordinate, or 0.
func (c Cube) Cells(theta []float64) []float64 {
	cells := make([]float64, len(c.free))
	for k, i := range c.free {
		if c.width[i] > 0 {
			cells[k] = c.space.SpacingAt(i, theta[i]) / c.width[i]
		}
	}
	return cells
}

// Slopes turns slopes along the inputs into slopes along the coordinates. It keeps nil.
func (c Cube) Slopes(slopes []float64) (along []float64) {
	for _, i := range c.free[:min(len(c.free), len(slopes))] {
		along = append(along, slopes[i]*c.width[i])
	}
	return along
}
