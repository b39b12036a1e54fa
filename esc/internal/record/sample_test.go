package record_test

import (
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/record"
)

func TestWithoutLeavesTheOriginalAlone(t *testing.T) {
	samples := []record.Sample{{ID: 2}, {ID: 3}, {ID: 5}, {ID: 8}}
	for _, c := range [][2][]int{{nil, {2, 3, 5, 8}}, {{2, 3}, {5, 8}}, {{2, 8, 5}, {3}}, {{2, 3, 5, 8}, nil}} {
		if got := record.IDs(record.Without(samples, c[0])); !slices.Equal(got, c[1]) || record.Index(samples, 8) != 3 || record.Index(samples, 4) != -1 {
			t.Errorf("without %v: %v, and the samples are now %v", c[0], got, record.IDs(samples))
		}
	}
}

func TestSamplesFromBeforeAConstraintHaveNoneOfItsOutput(t *testing.T) {
	own := record.Constrained([]record.Sample{{ID: 1, Constrained: []float64{4}}, {ID: 2, Y: 9, Constrained: []float64{5, 6}}}, 1)
	if len(own) != 1 || own[0].ID != 2 || own[0].Y != 6 {
		t.Errorf("%+v", own)
	}
}
