package screen_test

import (
	"testing"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
)

// A reading of 1 ± 0.25 leaves 0.75 to a limit on either side, which the slopes use up at these points.
func TestASlopeProvesExactlyWhatItAllows(t *testing.T) {
	for _, limit := range []inforce.Limit{{Value: 2}, {Value: 0, Output: inforce.Output{Maximize: true}}} {
		limit.Slope, limit.Delta, limit.Fitted = []float64{3, 0.5}, 0.25, true
		samples := []record.Sample{{ID: 1, Theta: []float64{0, 0}, Constrained: []float64{1}}}
		sc := screen.Screen{Guards: screen.Guards(&inforce.Settings{Limits: []inforce.Limit{limit}}, samples[0].Theta, samples, 0)}
		for _, edge := range [][2]float64{{0.25, 0}, {0, -1.5}, {-0.125, 0.75}} {
			if !sc.Permits([]float64{0.999 * edge[0], 0.999 * edge[1]}) || sc.Permits(edge[:]) {
				t.Errorf("with a limit of %v, the proved region does not end just short of %v", limit.Value, edge)
			}
		}
	}
}
