package score

import (
	"math"

	"github.com/kbesc/kbesc/sim"
)

// leastForFloor is the fewest updates that can show one.
const leastForFloor = 20

// Floor returns the greatest value of the paper's W in the last quarter of a run: a measured stand-in for the
// bound that the stability theorem says W ends under. It is NaN if W is unknown or the run is short, and if W
// has not levelled off: that value must be within a factor of two of the one a quarter earlier.
func Floor(updates []sim.Update) float64 {
	n := len(updates)
	if n < leastForFloor {
		return math.NaN()
	}
	greatest := func(updates []sim.Update) (most float64) {
		for _, u := range updates {
			if u.Audit == nil || u.Audit.W == nil {
				return math.NaN()
			}
			most = max(most, *u.Audit.W)
		}
		return most
	}
	before, last := greatest(updates[n-n/2:n-n/4]), greatest(updates[n-n/4:])
	if before > 2*last || !(last <= 2*before) {
		return math.NaN()
	}
	return last
}
