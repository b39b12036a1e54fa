package outline

import (
	"math"
	"testing"

	"github.com/kbesc/kbesc/render/scene"
)

func TestARingIsWhatTwoFieldsShare(t *testing.T) {
	var inOuter, outOfInner []float64
	for i := range 41 * 41 {
		r := math.Hypot(float64(i%41-20), float64(i/41-20))
		inOuter, outOfInner = append(inOuter, r-13.5), append(outOfInner, 1000*(6.5-r))
	}
	loops := Grid{41, 41, scene.Rect{X: -40, Y: -40, W: 80, H: 80}}.Below(0, inOuter, outOfInner)
	if len(loops) != 2 {
		t.Fatalf("%d loops, want the outer and the inner border", len(loops))
	}
	for i, radius := range []float64{27, 13} {
		for _, p := range loops[i] {
			if r := math.Hypot(p.X, p.Y); math.Abs(r-radius) > 0.1 {
				t.Fatalf("loop %d passes at radius %g, want %g", i, r, radius)
			}
		}
	}
}
