package plant

// Respond writes the rates in a state under the inputs θ, and returns the output.
// It serves a controller that moves θ all the time, and so is integrated with the plant.
func (p *Plant) Respond(rate, state, theta []float64) float64 {
	p.set(theta)
	if len(state) > 0 {
		p.rates(rate, state)
	}
	return p.output(state)
}
