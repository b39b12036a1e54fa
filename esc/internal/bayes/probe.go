package bayes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/posterior"
	"github.com/kbesc/kbesc/internal/stable"
)

// A Reason says why a point is to be read, or why none is.
type Reason int

// The reasons for a probe, and those for a stop.
const (
	Explore Reason = iota // too little is known to choose by the model
	Seek                  // it tells most about the likeliest rival of the best estimate
	Repeat                // to learn the scatter, or to check a surprise
	Refute                // it looks where the model could be wrong

	Settled // no reading is worth taking
	Alike   // the readings differ by no more than they scatter
	Hemmed  // no other point is allowed
)

// A Probe is the point to read next. It has none if the search should stop.
type Probe struct {
	X   []float64
	Why Reason
	// Rival is the point likeliest to beat the best estimate, if one was sought, and
	// Gain what it is expected to gain, in the cost's units.
	Rival []float64
	Gain  float64
}

const (
	// The first probe along an input goes firstStep, and a later one within probeReach
	// of the best estimate.
	firstStep, probeReach = 0.2, 0.4
	// A gain is worth a reading if it is this share of the scatter, and of what has been gained.
	worthOfScatter, worthOfGain = 0.01, 1e-5
	// Before it stops, and at every doubtEvery-th reading once it has stalled, the search
	// supposes its deviations to be doubt times too small. A gain must then be these shares.
	doubt, doubtEvery               = 3, 6
	doubtedOfScatter, doubtedOfGain = 0.05, 3e-4
	// It takes fewestRounds·(n + 1) readings before any stop, and alikeRounds·(n + 1)
	// before it gives up on readings that are all alike. Beyond manyRounds it asks more of a gain.
	fewestRounds, alikeRounds, manyRounds = 6, 35, 20
	// Readings are alike while the model varies by less than alikeWithin times their scatter,
	// and less than plainAt of its own deviations.
	alikeWithin, plainAt = 2, 5
	// Having gained nothing, it goes on until no point is further than this from a reading.
	widestHole = 0.25
	// After this many readings of one point in a row, another is asked for.
	longestRun = 4
)

// Probe chooses the next reading. The search must be Feasible.
func (s *Search) Probe() Probe {
	choose := s.choose
	if s.close() {
		choose = s.probeCloseUp
	}
	if probe := choose(); probe.X == nil || !s.stuck(probe.X) {
		return probe
	}
	return s.elsewhere()
}

// stuck reports whether the last readings were all of one point, although x is next or
// although other points may have been asked for. Exact readings may close in on a point.
func (s *Search) stuck(x []float64) bool {
	n := len(s.Readings)
	if n < longestRun {
		return false
	}
	last := s.Readings[n-1].X
	all := func(same func(a, b []float64) bool) bool {
		return !slices.ContainsFunc(s.Readings[n-longestRun:], func(r posterior.Reading) bool { return !same(r.X, last) })
	}
	return all(slices.Equal) || !s.close() && all(posterior.Same) && posterior.Same(x, last)
}

func (s *Search) choose() Probe {
	if x, barred := s.unvaried(); x != nil {
		return Probe{X: x, Why: Explore}
	} else if barred != nil {
		// Further from the limit there may be room for that step. Or a repeat may show
		// that the limited output scatters less than was feared.
		probe, repeats := s.elsewhere(), s.timesRead(s.Read)
		switch room := probe.X != nil && s.timesRead(probe.X) == 0; {
		case room && s.rounds() < fewestRounds:
			return probe
		case repeats < 2:
			return Probe{X: s.Read, Why: Repeat}
		case repeats == len(s.Readings) || !room && repeats >= futileRepeats:
			return Probe{Why: Hemmed, Rival: barred}
		}
	}
	if x := s.surprise(); x != nil {
		return Probe{X: x, Why: Repeat}
	}
	if x := s.baseline(); x != nil {
		return Probe{X: x, Why: Repeat}
	}
	stalled, justStalled := s.stalled()
	if _, repeated := s.disagreement(); !repeated && (justStalled || s.blamesScatter()) {
		return Probe{X: s.Read, Why: Repeat}
	}
	if s.Flat() {
		if s.rounds() < alikeRounds || s.Persist {
			return s.elsewhere()
		}
		return Probe{Why: Alike}
	}
	// The more readings there are, the less of a rival's promise one more can realise.
	scatter, gained := s.Scatter()*math.Pow(max(float64(s.rounds())/manyRounds, 1), 2), s.gained()
	refute := func() (far Probe, worthwhile bool) {
		far = s.seek(Refute, doubt, 1)
		return far, far.Gain > max(doubtedOfScatter*scatter, doubtedOfGain*gained)
	}
	if s.rounds() >= fewestRounds && len(s.Readings)%doubtEvery == doubtEvery/2 {
		if x := s.undecided(); x != nil {
			return Probe{X: x, Why: Explore}
		}
	}
	if stalled && len(s.Readings)%doubtEvery == 0 {
		if far, worthwhile := refute(); worthwhile {
			return far
		}
	}
	near := s.seek(Seek, 1, probeReach)
	if near.Gain > max(worthOfScatter*scatter, worthOfGain*gained) {
		return near
	}
	if _, repeated := s.disagreement(); !repeated && s.timesRead(s.Read) < 2 {
		return Probe{X: s.Read, Why: Repeat}
	}
	if far, worthwhile := refute(); worthwhile || s.rounds() < fewestRounds || s.Persist {
		return far
	}
	if x := s.undecided(); x != nil {
		return Probe{X: x, Why: Explore}
	}
	// To have gained nothing may only mean that the search began in a trough.
	if disagreement, _ := s.disagreement(); disagreement > 0 && gained < alikeWithin*s.Scatter() && s.rounds() < manyRounds {
		if far := s.elsewhere(); far.X != nil {
			if _, apart := nearest(s.Whole().Model.Centres(), far.X); apart > widestHole {
				return far
			}
		}
	}
	return Probe{Why: Settled, Rival: near.Rival, Gain: near.Gain}
}

// baseline returns the first point, once, to be read again before any stop. The gain is
// stated from there, where the scatter may be greater and a lone reading may have strayed.
func (s *Search) baseline() []float64 {
	first := s.Readings[0].X
	if len(s.Readings) != fewestRounds*(len(first)+1) || s.timesRead(first) > 1 {
		return nil
	}
	disagreement, repeated := s.disagreement()
	if x := s.Settle(first); s.Allowed(x) && (disagreement > 0 || !repeated) {
		return x
	}
	return nil
}

// blamesScatter reports whether the model has early on put much down to scatter. One
// repeat then tells whether it is right, or has only missed the shape.
func (s *Search) blamesScatter() bool {
	const much = 0.01 // of the readings' spread
	early := len(s.Readings) > 2*(len(s.Best)+1) && s.rounds() < fewestRounds
	return early && s.Model.Noise(s.best.Mean) > much && s.timesRead(s.Read) < 2
}

// Flat reports whether the readings differ by no more than they scatter, and are too few
// to show a lesser effect for sure.
func (s *Search) Flat() bool {
	m, centres := s.Model, s.Model.Centres()
	lowest, highest := m.At(centres[0]), m.At(centres[len(centres)-1])
	rise, deviation := m.Change(lowest, highest)
	alike := alikeWithin * m.Scatter(lowest.Mean)
	// The model attends to the lowest readings, and may pass over a great many others.
	return m.Output(highest.Mean)-m.Output(lowest.Mean) < alike && rise < plainAt*deviation && s.decileRange() <= 2*alike
}

// decileRange is that of the readings without the highest and the lowest tenth.
func (p *Problem) decileRange() float64 {
	sorted := stable.Sorted(slices.Values(p.Readings), byOutput)
	tenth := (len(sorted) + 9) / 10
	return sorted[max(len(sorted)-1-tenth, 0)].Y - sorted[min(tenth, len(sorted)-1)].Y
}

// unvaried returns a step along an input that has not been varied yet. If limits allow
// none, it returns one that they bar.
func (s *Search) unvaried() (x, barred []float64) {
	from := s.Read
	for i := range from {
		// Within a limit even a short step tells its slope, and longer ones follow.
		least := posterior.SamePoint
		if len(s.limits) > 0 {
			least /= 100
		}
		if slices.ContainsFunc(s.Readings, func(r posterior.Reading) bool { return math.Abs(r.X[i]-from[i]) > least }) {
			continue
		}
		inward := max(firstStep, s.Spacing[i])
		if s.Upper[i]-from[i] < from[i]-s.Lower[i] {
			inward = -inward
		}
		for _, step := range [...]float64{inward, -inward} {
			to := slices.Clone(from)
			to[i] += step
			if x = s.toward(from, to); math.Abs(x[i]-from[i]) > least {
				return x, nil
			}
			if to = s.Settle(to); barred == nil && s.Barring(to) >= 0 {
				barred = to
			}
		}
	}
	return nil, barred
}

// surprise returns the point of a lone reading that was discounted although the choice
// hangs on it: it is the best of all, or it is bad where the model expects the best.
func (s *Search) surprise() []float64 {
	if s.close() {
		return nil
	}
	for _, i := range s.Model.Outliers() {
		r := s.Readings[i]
		matters := r.Y < s.Model.Output(s.best.Mean) || s.Model.Mean(r.X, nil) < s.best.Mean+s.Model.Noise(s.best.Mean)
		// One that is still alone some readings later may be out of reach, so it is seldom asked for.
		fresh := len(s.Readings)-i <= longestRun || len(s.Readings)%doubtEvery == 0
		if x := s.Settle(r.X); matters && fresh && s.timesRead(r.X) == 1 && s.timesRead(x) <= 1 && s.Allowed(x) {
			return x
		}
	}
	return nil
}

// gained is how far the best estimate lies below the first reading's point, in the cost's units.
func (s *Search) gained() float64 {
	return max(s.Model.Output(s.Model.Mean(s.Readings[0].X, nil))-s.Model.Output(s.best.Mean), 0)
}

// elsewhere returns the allowed point that is furthest from every reading, of some drawn at random.
func (s *Search) elsewhere() Probe {
	draws := 200
	if len(s.limits) > 0 { // each is then a search of its own
		draws = 20
	}
	probe, furthest, box := Probe{Why: Hemmed}, -1.0, s.around(s.Best, 1)
	last, read := s.Readings[len(s.Readings)-1].X, s.Whole().Model.Centres()
	for range draws {
		x := make([]float64, len(s.Best))
		for i := range x {
			x[i] = box.Lower[i] + (box.Upper[i]-box.Lower[i])*s.random.Float64()
		}
		from, _ := nearest(read, x)
		if from = s.Settle(from); !s.Allowed(from) {
			from = s.Read
		}
		x = s.toward(from, x)
		if _, distance := nearest(read, x); distance > furthest && !slices.Equal(x, last) {
			probe, furthest = Probe{X: x, Why: Explore}, distance
		}
	}
	return probe
}

func nearest(points [][]float64, x []float64) (point []float64, distance float64) {
	distance = math.Inf(1)
	for _, p := range points {
		if d := floats.Distance(p, x, 2); d < distance {
			point, distance = p, d
		}
	}
	return point, distance
}
