package compare

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"text/tabwriter"

	"gonum.org/v1/gonum/stat"

	"github.com/kbesc/kbesc/internal/csvfile"
)

// leastLeft is the share of the gap below which a result counts as no better.
const leastLeft = 0.005

// A tally sums up trials.
type tally struct {
	left                                                         float64 // the geometric mean
	runs, overHalf, moves, falseMoves, outputs, gains, taken, of int
}

func meanLeft(shares []float64) float64 {
	counted := make([]float64, len(shares))
	for i, share := range shares {
		if counted[i] = min(max(share, leastLeft), 1); math.IsNaN(share) {
			counted[i] = 1
		}
	}
	return stat.GeometricMean(counted, nil)
}

func tallyOf(trials []Trial) (t tally) {
	count := func(into *int, holds bool) {
		if holds {
			*into++
		}
	}
	var shares []float64
	for _, trial := range trials {
		shares = append(shares, trial.Left)
		t.moves, t.falseMoves, t.taken, t.of = t.moves+trial.Moves, t.falseMoves+trial.FalseMoves, t.taken+trial.Taken, t.of+trial.Readings
		count(&t.overHalf, !(trial.Left <= 0.5))
		count(&t.outputs, trial.OutputHeld)
		count(&t.gains, trial.GainHeld)
	}
	t.runs, t.left = len(trials), meanLeft(shares)
	return t
}

// peerShares returns what a peer left on each trial's problem, once for each problem.
func peerShares(trials []Trial, peer string) (shares []float64) {
	for _, t := range trials {
		if share, recorded := t.Peers[peer]; recorded && t.Seed == trials[0].Seed {
			shares = append(shares, share)
		}
	}
	return shares
}

// WriteTrials writes a line for each group of problems, or else for each name, and one for
// all, with the peers' recorded figures below.
func WriteTrials(w io.Writer, trials []Trial) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "problem\truns\tgap left\tover half\tfalse moves\toutput in interval\tgain in interval\treadings taken")
	line := func(name string, trials []Trial) {
		t := tallyOf(trials)
		fmt.Fprintf(table, "%s\t%d\t%.2f%%\t%d\t%d of %d\t%d\t%d\t%.0f%%\n",
			Printable(name), t.runs, 100*t.left, t.overHalf, t.falseMoves, t.moves, t.outputs, t.gains, 100*float64(t.taken)/float64(t.of))
	}
	var names []string
	groups, peers := map[string][]Trial{}, map[string]bool{}
	for _, t := range trials {
		name := cmp.Or(t.Group, t.Name)
		if groups[name] == nil {
			names = append(names, name)
		}
		groups[name] = append(groups[name], t)
		for peer := range t.Peers {
			peers[peer] = true
		}
	}
	for _, name := range names {
		line(name, groups[name])
	}
	line("all", trials)
	for _, peer := range slices.Sorted(maps.Keys(peers)) {
		shares := peerShares(trials, peer)
		overHalf := len(slices.DeleteFunc(slices.Clone(shares), func(share float64) bool { return share <= 0.5 }))
		fmt.Fprintf(table, "%s (recorded)\t%d\t%.2f%%\t%d\n", Printable(peer), len(shares), 100*meanLeft(shares), overHalf)
	}
	fmt.Fprintf(table, "\nThe gap left is that of the result's setting, as a share of the start's. It is a geometric mean, each run counted as between %g%% and all.\n", 100*leastLeft)
	return table.Flush()
}

// WriteTrialsCSV writes a row for each trial.
func WriteTrialsCSV(w io.Writer, trials []Trial) error {
	rows := [][]string{{"scenario", "seed", "gapLeft", "measurements", "moves", "falseMoves", "outputInInterval", "gainInInterval"}}
	for _, t := range trials {
		rows = append(rows, []string{
			csvfile.Text(t.Name), strconv.FormatUint(t.Seed, 10), csvfile.Number(t.Left), strconv.Itoa(t.Taken), strconv.Itoa(t.Moves),
			strconv.Itoa(t.FalseMoves), strconv.FormatBool(t.OutputHeld), strconv.FormatBool(t.GainHeld),
		})
	}
	return csvfile.Write(w, rows)
}
