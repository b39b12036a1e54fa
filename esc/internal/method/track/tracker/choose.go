package tracker

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// account is one belief's part in choosing a point.
type account struct {
	*filter
	share   float64
	optimum []float64
	slopes  [][]float64 // the derivatives, by the state, of the gradient at its optimum
	pull    []float64   // its gradient at the centre of all the optima
	mean    float64     // at the point last scored
}

// chooser prices points: what a reading there costs, less what it saves later. Not knowing the
// gradient g at the optimum costs ½ tr(H⁻¹ Cov g) at every reading, and a reading y lowers Cov g by
// Cov(g, y) Cov(y, g) / Var y. The saving lasts until the plant has moved on.
type chooser struct {
	*Tracker
	accounts []account
	centre   []float64
	metric   *metric
	horizon  float64
	here     []float64 // the features at the best point
	hereMean float64

	choice []float64
	price  float64
}

func (t *Tracker) choose(random *rand.Rand) []float64 {
	c := t.newChooser()
	c.try(c.centre)
	for _, x := range t.neighbours(t.snap(t.best)) {
		c.try(x)
	}
	if len(c.accounts) > 1 {
		for _, a := range c.accounts {
			c.try(a.optimum)
			c.try(along(c.centre, .5, minus(a.optimum, c.centre)))
		}
	}
	if c.choice == nil {
		c.choice = t.Best()
	}
	c.tryDithers(random)
	far := farthestLook
	if len(t.limits) > 0 {
		far = cautiousStep
	}
	direction := make([]float64, t.n)
	for range farLooks {
		for i := range direction {
			direction[i] = random.NormFloat64()
		}
		c.try(along(t.best, far*random.Float64()/floats.Norm(direction, 2), direction))
	}
	if len(t.fence.Failed) > 0 { // the best point keeps clear of failures, so something else must test their edge
		step, _ := t.newton(c.accounts[0].filter, t.best)
		for share := min(1, reach/floats.Norm(step, 2)); share*floats.Norm(step, 2) > closeEnough; share /= 2 {
			c.try(along(t.best, share, step))
		}
	}
	return c.choice
}

func (t *Tracker) newChooser() *chooser {
	b, n := t.cost.bank, t.n
	c := &chooser{Tracker: t, centre: make([]float64, n), price: math.Inf(1)}
	beliefs, total := b.beliefs(), 0.0
	lead := beliefs[0]
	for _, f := range beliefs {
		total += f.weight
	}
	for _, f := range beliefs {
		a := account{filter: f, share: f.weight / total, optimum: t.best}
		if f != lead {
			a.optimum = t.descend(f, along(t.best, 1, minus(f.mean[shiftAt:][:n], lead.mean[shiftAt:][:n])))
		}
		c.centre = along(c.centre, a.share, a.optimum)
		f.expand(b.at, f.mean, a.optimum)
		for _, slope := range b.at.slopes {
			a.slopes = append(a.slopes, slices.Clone(slope[:b.size()]))
		}
		c.accounts = append(c.accounts, a)
	}
	_, c.metric = t.newton(lead, t.best)
	for i, a := range c.accounts {
		c.accounts[i].pull = c.metric.times(minus(c.centre, a.optimum))
	}
	c.hereMean = lead.forecast(t.best, b.at, b.link).mean
	c.here = slices.Clone(b.at.features[:b.size()])
	for _, f := range b.paced {
		c.horizon += f.weight / b.pooled.weight * min(longestHorizon, horizonScale/math.Sqrt(f.pace.shift))
	}
	return c
}

// tryDithers tries steps of several lengths each way along a few directions. The first direction is
// random, and power iteration turns it towards the one in which the optimum is least sure.
func (c *chooser) tryDithers(random *rand.Rand) {
	b, lead, from := c.cost.bank, c.accounts[0], c.choice
	doubt := make([][]float64, c.n) // Cov g
	for i, slope := range lead.slopes {
		for k := range slope {
			b.link[k] = floats.Dot(lead.row(k), slope)
		}
		doubt[i] = times(lead.slopes, b.link[:len(slope)])
	}
	direction := make([]float64, c.n)
	for _, axis := range c.metric.axes {
		floats.AddScaled(direction, random.NormFloat64(), axis)
	}
	longest := longestDither
	if len(c.limits) > 0 {
		longest = cautiousStep
	}
	for k := range min(c.n, ditherDirections) {
		for range k * k {
			direction = c.metric.solve(times(doubt, direction))
		}
		curvature := floats.Dot(direction, c.metric.times(direction))
		if !(curvature > 0) {
			return
		}
		floats.Scale(1/math.Sqrt(curvature), direction)
		// A step of this length costs half of the scatter, or as much as the doubt does.
		unit := math.Sqrt(max(math.Sqrt(b.noise), floats.Dot(direction, times(doubt, direction))))
		for _, size := range ditherSizes {
			step := min(size*unit, longest/floats.Norm(direction, 2))
			c.try(along(from, step, direction))
			c.try(along(from, -step, direction))
		}
	}
}

func (c *chooser) try(x []float64) {
	if x = c.withdraw(x); x == nil {
		return
	}
	if c.config.Snap != nil {
		if x = c.snap(x); !c.keepsLimits(x) {
			return
		}
	}
	if c.bars(x) {
		return
	}
	cost, saving := c.appraise(x)
	chance := c.fence.Chance(x)
	if len(c.fence.Failed) > 0 { // a better point is of use only once a reading there has succeeded
		saving = max(saving, longestHorizon*(c.hereMean-cost))
	}
	if price := chance*(cost-saving) + (1-chance)*(c.hereMean+failureCost); price < c.price {
		c.choice, c.price = x, price
	}
}

// appraise returns the expected cost of a reading at x, and what it may be expected to save.
func (c *chooser) appraise(x []float64) (cost, saving float64) {
	b := c.cost.bank
	link, variance := b.link[:b.size()], b.noise
	revealed := make([]float64, c.n) // Cov(g, y)
	for i := range c.accounts {
		a := &c.accounts[i]
		p := a.forecast(x, b.at, link)
		unexpressed := b.unexpressed(b.at)
		a.mean = p.mean
		cost += a.share * p.mean
		variance += a.share * (p.variance + unexpressed)
		floats.AddScaled(revealed, a.share, times(a.slopes, link))
		if i == 0 { // x may itself turn out better, which no gradient tells on a plateau or at a bound
			apart := floats.Dot(b.at.features[:len(link)], link) - floats.Dot(c.here, link) + unexpressed
			saving = farHorizon / (1 + c.wasted) * a.share * upset(p.mean-c.hereMean, apart/math.Sqrt(p.variance+unexpressed+b.noise))
		}
	}
	for _, a := range c.accounts {
		variance += a.share * (a.mean - cost) * (a.mean - cost)
		floats.AddScaled(revealed, a.share*(a.mean-cost), a.pull)
	}
	floats.Scale(1/math.Sqrt(variance), revealed)
	correction := c.metric.solve(revealed)
	trust := min(1, trustedCorrection/floats.Norm(correction, 2))
	return cost, max(saving, c.horizon*trust*floats.Dot(revealed, correction)/2)
}

// upset is the expected gain from choosing afresh between two points whose costs differ by lead, once
// a reading has changed that by a normal amount of this deviation: the knowledge gradient.
func upset(lead, deviation float64) float64 {
	if deviation == 0 {
		return 0
	}
	z := -math.Abs(lead / deviation)
	return math.Abs(deviation) * (z*math.Erfc(-z/math.Sqrt2)/2 + math.Exp(-z*z/2)/math.Sqrt(2*math.Pi))
}
