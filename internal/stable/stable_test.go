package stable

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestItSortsAsTheLibraryDoes(t *testing.T) {
	byTens := func(a, b int) int { return a/10 - b/10 }
	for _, count := range []int{0, 1, 5, 300} {
		values := rand.New(rand.NewPCG(1, 1)).Perm(count)
		if got, want := Sorted(slices.Values(values), byTens), slices.SortedStableFunc(slices.Values(values), byTens); !slices.Equal(got, want) {
			t.Errorf("%v, not %v", got, want)
		}
	}
}
