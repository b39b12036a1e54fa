package kernel

import "gonum.org/v1/gonum/floats"

// Function is a function of the form t·g + Σ αᵢκ(·, θᵢ), where g represents a
// functional and the θᵢ are a model's samples. It is immutable, and its zero
// value is the zero function.
type Function struct {
	centres *centres
	g       Functional
	scale   float64
	// The αᵢ are factor times these.
	weights []Multiplier
	factor  float64
}

// At returns the value of f at theta.
func (f Function) At(theta []float64) float64 {
	c := f.centres
	if c == nil {
		return 0
	}
	sized(theta, c.inputs())
	var own [1]float64
	c.represent(own[:], f.g, theta, nil)
	var sum float64
	for _, w := range f.weights {
		sum += w.Value * c.between(theta, c.point(w.Index))
	}
	return f.scale*own[0] + f.factor*sum
}

// Gradient returns the gradient of f at theta.
func (f Function) Gradient(theta []float64) []float64 {
	gradient := make([]float64, len(theta))
	c := f.centres
	if c == nil {
		return gradient
	}
	sized(theta, c.inputs())
	for _, w := range f.weights {
		c.addGradient(gradient, w.Value, theta, c.point(w.Index))
	}
	floats.Scale(f.factor, gradient)
	if f.scale != 0 {
		axis := make([]float64, len(theta))
		for i := range axis {
			axis[i] = 1
			slope, _ := c.inner(f.g, Slope(theta, axis))
			gradient[i] += f.scale * slope
			axis[i] = 0
		}
	}
	return gradient
}

// Coefficients returns t, and the αᵢ that are not zero in order of sample index.
// For the worst function of a bound, αᵢ = −t·νᵢ unless t is 0.
func (f Function) Coefficients() (t float64, alpha []Multiplier) {
	alpha = make([]Multiplier, len(f.weights))
	for i, w := range f.weights {
		alpha[i] = Multiplier{Index: w.Index, Value: f.factor * w.Value}
	}
	return f.scale, alpha
}

// centres are the inputs of a model's samples. They are its Gram matrix too.
type centres struct {
	space
	points []float64 // one after another
}

func (c *centres) inputs() int { return len(c.inverse) }

func (c *centres) point(i int) []float64 { return c.points[i*c.inputs():][:c.inputs()] }

// At implements socp.Gram.
func (c *centres) At(i, j int) float64 {
	if i == j {
		return 1
	}
	n := c.inputs()
	return c.value(c.distance(c.points[i*n:], c.points[j*n:]))
}

// Column fills dst with At(i, j) for every i.
func (c *centres) Column(dst []float64, j int) { c.valuesAt(dst, c.point(j), c.points) }
