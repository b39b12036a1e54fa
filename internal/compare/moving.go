package compare

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"text/tabwriter"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/csvfile"
	"github.com/kbesc/kbesc/sim"
)

// tunedSinusoid is the peer that a tracker's loss is divided by.
const tunedSinusoid = "sinusoidal"

// A Moving problem reads, at reading k from 0, Output(θ − shift) + level + Gaussian scatter.
type Moving struct {
	Name, Motion, Output string
	Lower, Upper, Start  []float64
	Maximize             bool
	// Best is the best of Output, and Gap how far short of it the start is.
	Best, Gap, Scatter float64
	Readings, WarmUp   int
	// Shift and Level are straight lines through knots of [k, value, …].
	Shift, Level [][]float64
	// Peers are the recorded losses of other methods.
	Peers map[string]float64
}

// ReadMoving returns the problems in a list of moving ones, and nil for any other file.
func ReadMoving(name string, content []byte) ([]Moving, error) {
	var heads []struct{ Shift json.RawMessage }
	content = bytes.TrimPrefix(content, []byte("\ufeff"))
	if json.Unmarshal(content, &heads) != nil || len(heads) == 0 || heads[0].Shift == nil {
		return nil, nil
	}
	var problems []Moving
	if err := json.Unmarshal(content, &problems); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for i, p := range problems {
		if _, _, err := p.start(); err != nil {
			return nil, fmt.Errorf("%s[%d]: %w", name, i, err)
		}
	}
	return problems, nil
}

// start returns a tracker that knows only the ranges, the start and the goal, and the true output.
func (p Moving) start() (*esc.Controller, func([]float64) float64, error) {
	if !(p.Gap > 0) || p.Scatter < 0 || p.WarmUp < 0 || p.WarmUp >= p.Readings || p.Readings > sim.MaxMeasurements {
		return nil, nil, fmt.Errorf(`needs a "gap" above 0, a "scatter" of 0 or more, and more "readings" than "warmUp", up to %d`, sim.MaxMeasurements)
	}
	if !areKnots(p.Shift, len(p.Start)) || !areKnots(p.Level, 1) {
		return nil, nil, errors.New(`"shift" and "level" each need two knots or more, as [reading, value, …] in order of reading`)
	}
	text, err := json.Marshal(map[string]any{
		"plant":      map[string]any{"kind": "formula", "inputs": len(p.Start), "output": p.Output},
		"controller": map[string]any{"auto": true, "start": p.Start, "lower": p.Lower, "upper": p.Upper, "maximize": p.Maximize},
	})
	if err != nil {
		return nil, nil, err
	}
	s, err := sim.Parse(text)
	if err != nil {
		return nil, nil, err
	}
	loop, err := sim.Start(s)
	if err != nil {
		return nil, nil, err
	}
	settings := esc.Auto(p.Lower, p.Upper)
	settings.Start, settings.Maximize, settings.Errors, settings.Track = p.Start, p.Maximize, esc.ErrorsRandom, true
	controller, err := esc.New(settings, nil)
	return controller, loop.Moment(1).Cost, err
}

func areKnots(knots [][]float64, values int) bool {
	for i, knot := range knots {
		if len(knot) != 1+values || i > 0 && knot[0] <= knots[i-1][0] {
			return false
		}
	}
	return len(knots) > 1
}

// between is the value of the line through some knots at a reading. It stays level beyond them.
func between(knots [][]float64, k float64) []float64 {
	next := slices.IndexFunc(knots[1:len(knots)-1], func(knot []float64) bool { return knot[0] > k })
	if next < 0 {
		next = len(knots) - 2
	}
	a, b := knots[next], knots[next+1]
	share := min(max((k-a[0])/(b[0]-a[0]), 0), 1)
	value := floats.ScaleTo(make([]float64, len(a)-1), 1-share, a[1:])
	floats.AddScaled(value, share, b[1:])
	return value
}

// Loss is the tracker's mean gap at the inputs applied, probes included, from WarmUp on. It is a share
// of the starting gap, averaged over so many seeds of the scatter.
func (p Moving) Loss(seeds int) (float64, error) {
	sum := 0.0
	for seed := range seeds {
		controller, output, err := p.start()
		if err != nil {
			return 0, err
		}
		random := rand.New(rand.NewPCG(uint64(seed), math.Float64bits(p.Gap)+uint64(len(p.Shift))))
		for k := range p.Readings {
			theta := slices.Clone(controller.Ask().Measure)
			floats.Sub(theta, between(p.Shift, float64(k)))
			y := output(theta)
			if k >= p.WarmUp {
				sum += math.Abs(y - p.Best)
			}
			if _, err := controller.Tell(y + between(p.Level, float64(k))[0] + p.Scatter*random.NormFloat64()); err != nil {
				return 0, fmt.Errorf("reading %d: %w", k+1, err)
			}
		}
	}
	return sum / p.Gap / float64(seeds*(p.Readings-p.WarmUp)), nil
}

// A Chase is the tracker's loss on a moving problem.
type Chase struct {
	Moving
	Loss float64
}

const everyMotion = "all"

// overSinusoid returns, for each motion and for all, the geometric mean of a method's losses over the
// tuned sinusoid's. The empty method is the tracker.
func overSinusoid(chases []Chase, method string) map[string]float64 {
	ratios := map[string][]float64{}
	for _, c := range chases {
		loss, recorded := c.Peers[method]
		if method == "" {
			loss, recorded = c.Loss, true
		}
		if peer := c.Peers[tunedSinusoid]; recorded && peer > 0 {
			ratios[c.Motion] = append(ratios[c.Motion], loss/peer)
			ratios[everyMotion] = append(ratios[everyMotion], loss/peer)
		}
	}
	means := map[string]float64{}
	for motion, list := range ratios {
		means[motion] = stat.GeometricMean(list, nil)
	}
	return means
}

// namesIn lists the motions as they first appear, and the peers by name.
func namesIn(chases []Chase) (motions, peers []string) {
	for _, c := range chases {
		if !slices.Contains(motions, c.Motion) {
			motions = append(motions, c.Motion)
		}
		for peer := range c.Peers {
			peers = append(peers, peer)
		}
	}
	slices.Sort(peers)
	return motions, slices.Compact(peers)
}

func lossOf(losses map[string]float64, name string) float64 {
	if loss, known := losses[name]; known {
		return loss
	}
	return math.NaN()
}

// WriteChasesCSV writes a row for each problem.
func WriteChasesCSV(w io.Writer, chases []Chase) error {
	_, peers := namesIn(chases)
	rows := [][]string{{"scenario", "motion", "tracker"}}
	for _, peer := range peers {
		rows[0] = append(rows[0], csvfile.Text(peer))
	}
	for _, c := range chases {
		row := []string{csvfile.Text(c.Name), csvfile.Text(c.Motion), csvfile.Number(c.Loss)}
		for _, peer := range peers {
			row = append(row, csvfile.Number(lossOf(c.Peers, peer)))
		}
		rows = append(rows, row)
	}
	return csvfile.Write(w, rows)
}

// WriteChases writes each loss, and then each method's beside the tuned sinusoid's.
func WriteChases(w io.Writer, chases []Chase, seeds int) error {
	motions, peers := namesIn(chases)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "scenario\tmotion\ttracker")
	for _, peer := range peers {
		fmt.Fprint(table, "\t", Printable(peer))
	}
	for _, c := range chases {
		fmt.Fprintf(table, "\n%s\t%s\t%s", Printable(c.Name), Printable(c.Motion), short(100*c.Loss, 3))
		for _, peer := range peers {
			fmt.Fprint(table, "\t", short(100*lossOf(c.Peers, peer), 3))
		}
	}
	fmt.Fprintln(table)
	if slices.Contains(peers, tunedSinusoid) {
		motions = append(motions, everyMotion)
		fmt.Fprint(table, "\nloss over the sinusoid's")
		for _, motion := range motions {
			fmt.Fprint(table, "\t", Printable(motion))
		}
		for _, method := range slices.Insert(peers, 0, "") {
			if method == tunedSinusoid {
				continue
			} else if method == "" {
				fmt.Fprint(table, "\ntracker")
			} else {
				fmt.Fprintf(table, "\n%s (recorded)", Printable(method))
			}
			means := overSinusoid(chases, method)
			for _, motion := range motions {
				fmt.Fprint(table, "\t", short(lossOf(means, motion), 2))
			}
		}
		fmt.Fprintln(table)
	}
	fmt.Fprintf(table, "\nA loss is the mean gap at the inputs applied, in percent of the starting gap. The tracker's is over %d seeds.\n", seeds)
	if len(peers) > 0 {
		fmt.Fprintln(table, "The other losses are recorded in the file. Ratios are geometric means.")
	}
	return table.Flush()
}
