package sim

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// The values of PlantSettings.Motion. The empty one means still too.
const (
	still   = "still"
	glide   = "glide"
	jumps   = "jumps"
	weather = "weather"
	clouds  = "clouds"
)

const (
	// At a pace of 1 a beat lasts this many waits. A plant jumps once a beat.
	waitsToABeat = 60
	// sway is how far the optimum strays to either side, as a share of each range.
	sway = 0.15
	// thickestCloud is the share of the light that clouds can take.
	thickestCloud = 0.7
)

// Moves reports whether the plant changes by itself, between events.
func (p PlantSettings) Moves() bool { return p.drifts() || p.hasMotion() }

func (p PlantSettings) hasMotion() bool { return p.Motion != "" && p.Motion != still }

// dropDefaultMotion leaves one way to say each default, as a scenario that knows of no motion has it.
func (p *PlantSettings) dropDefaultMotion() {
	if p.Motion == still {
		p.Motion = ""
	}
	if p.Pace == 1 {
		p.Pace = 0
	}
}

func (p PlantSettings) checkMotion() error {
	if p.Motion == clouds && p.Kind != "solar" {
		return errorf("plant.motion", "only the solar panel has clouds; choose from %s, %s and %s", glide, jumps, weather)
	}
	if p.Motion != "" {
		if err := parameter("plant.motion").Check(p.Motion, 0); err != nil {
			return err
		}
	}
	if p.Pace != 0 {
		return parameter("plant.pace").Check(p.Pace, 0)
	}
	return nil
}

// A course is a motion under way. It takes its measures when it begins, so that a change to the
// controller never moves the plant.
type course struct {
	motion string
	seed   int64
	beat   float64 // in plant time, at a pace of 1
	sway   []float64
	beats  float64 // gone so far
}

func newCourse(s *setup) course {
	c := course{motion: s.plant.Motion, seed: s.plant.Seed, beat: waitsToABeat * s.controller.Wait}
	info, _ := plant.Describe(s.plant.Kind, s.built.Inputs())
	for i, x := range s.controller.Start {
		low, high := roundRange(x, true)
		if i < len(info.View) {
			low, high = info.View[i][0], info.View[i][1]
		}
		if lower, upper := s.controller.Lower, s.controller.Upper; len(lower) > 0 && len(upper) > 0 && upper[i]-lower[i] < esc.MaxMagnitude {
			low, high = lower[i], upper[i]
		}
		if decades.Inputs(s.controller.Logarithmic).Has(i) { // a share of its range would be out of all proportion
			high = low
		}
		c.sway = append(c.sway, sway*(high-low))
	}
	return c
}

// knot is a random number between −1 and 1 for each whole place along a lane, and 0 at the first.
func (c course) knot(lane int, place float64) float64 {
	if place == 0 {
		return 0
	}
	var key [32]byte
	putKey(&key, uint64(c.seed), math.Float64bits(place), uint64(lane), 1)
	return 2*rand.New(rand.NewChaCha8(key)).Float64() - 1
}

// wander passes smoothly through a lane's knots.
func (c course) wander(lane int, place float64) float64 {
	whole, part := math.Modf(place)
	part *= part * (3 - 2*part)
	return (1-part)*c.knot(lane, whole) + part*c.knot(lane, whole+1)
}

// offset is how far the optimum is from where it began.
func (c course) offset() []float64 {
	offset := slices.Clone(c.sway)
	for i := range offset {
		switch c.motion {
		case glide: // no two inputs keep step
			offset[i] *= math.Sin(2 * math.Pi * c.beats / (4 * math.Pow(math.Phi, float64(i)/float64(len(offset)))))
		case jumps:
			offset[i] *= c.knot(i, math.Floor(c.beats+1e-9))
		case weather:
			offset[i] *= 0.8*c.wander(2*i, c.beats/1.5) + 0.2*c.wander(2*i+1, 4*c.beats)
		default:
			offset[i] = 0
		}
	}
	return offset
}

// cloud is the share of the light that passing clouds take. The sky is clear about half of the time.
func (c course) cloud() float64 {
	cover := min(max(2*c.wander(0, 2*c.beats), 0), 1)
	return thickestCloud * cover * cover * (3 - 2*cover)
}

// driftFor moves the plant on by its drift and its motion.
func (r *rig) driftFor(duration float64) {
	if !r.plant.Moves() {
		return
	}
	r.shift = slices.Clone(r.shift)
	if r.plant.drifts() {
		floats.AddScaled(r.shift, duration, r.plant.Drift)
	}
	if c := &r.course; r.plant.hasMotion() {
		floats.Sub(r.shift, c.offset())
		if r.plant.Pace != 0 {
			duration *= r.plant.Pace
		}
		c.beats += duration / c.beat
		floats.Add(r.shift, c.offset())
	}
	r.place()
}

// place makes the plant as it now is.
func (r *rig) place() {
	built := r.built
	if r.plant.Motion == clouds {
		spec := built.Spec()
		spec.Cloud += (1 - spec.Cloud) * r.course.cloud()
		if spec.Cloud != built.Spec().Cloud {
			built, _ = plant.New(spec) // it was built once, and the cloud is still a share
		}
	}
	r.now = built.Shifted(r.shift)
}
