package inforce_test

import (
	"testing"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
)

func TestAnErrorBoundGrowsWithAgeAndTheModelsWithSlack(t *testing.T) {
	o := inforce.Output{Inputs: space.Space{Scale: []float64{2}}, Maximize: true, Offset: 10, Delta: 0.5, DriftRate: 0.25, Slack: 0.125}
	samples := []record.Sample{{ID: 4, Theta: []float64{3}, Y: 13, Time: 2}, {ID: 7, Theta: []float64{5}, Y: 9, Time: 10}}
	intervals, scaled := o.Intervals(samples, 10), o.Scaled(samples, []float64{1}, 10)
	costs, ids := o.Costs(samples, 10)
	for i, want := range []struct{ delta, cost, offset float64 }{{2.5, -3, 1}, {0.5, 1, 2}} {
		if got := intervals[i]; got.Delta != want.delta || got.Y != samples[i].Y || got.ID != samples[i].ID {
			t.Errorf("interval %d is %+v", i, got)
		}
		if got := scaled[i]; got.Delta != want.delta || got.Y != samples[i].Y || got.Theta[0] != want.offset {
			t.Errorf("scaled interval %d is %+v", i, got)
		}
		if got := costs[i]; got.Delta != want.delta+0.125 || got.Y != want.cost || o.Y(got.Y) != samples[i].Y || ids[i].ID != samples[i].ID {
			t.Errorf("cost %d is %+v", i, got)
		}
	}
}

func TestALimitsCeilingErrsOnTheSafeSide(t *testing.T) {
	for _, floor := range []bool{false, true} {
		limit := inforce.Limit{Output: inforce.Output{Maximize: floor, Offset: 0.1}, Value: 3}
		beyond := 3 + limit.Sign()
		if limit.Excess(beyond) != 1 || !(limit.Ceiling() < limit.Cost(3)) || limit.Ceiling() < limit.Cost(3)-1e-15 {
			t.Errorf("%+v has the excess %v at %v, and the ceiling %v", limit, limit.Excess(beyond), beyond, limit.Ceiling())
		}
	}
}
