package engine

import (
	"fmt"
	"testing"
)

// BenchmarkSlider is the engine's part of one move of Γ's slider: the published race, and a scene of
// the whole board with a petal.
func BenchmarkSlider(b *testing.B) {
	const slots = `[{"name":"map","box":{"w":600,"h":500}},{"name":"section","box":{"w":600,"h":220}},
		{"name":"convergence","box":{"w":600,"h":190}},{"name":"apparatus","box":{"w":360,"h":130}}]`
	e, moves := new(Engine), 0
	load := func() {
		moves++
		e.Call("load", fmt.Appendf(nil, `{"id":1,"keep":1,"milliseconds":1000,"scenario":{"controller":{"gamma":%g}}}`, 1.5+float64(moves%50)/1e4), nil)
	}
	b.Run("run", func(b *testing.B) {
		for b.Loop() {
			load()
		}
	})
	b.Run("runAndScene", func(b *testing.B) {
		for b.Loop() {
			load()
			if answer, shapes := e.Call("scene", []byte(`{"id":1,"view":{"update":5,"resting":true,"preview":true,"slots":`+slots+`}}`), nil); shapes == nil {
				b.Fatalf("%s", answer)
			}
		}
	})
}

func TestTheResultTakesTheHeightThatItsWidthNeeds(t *testing.T) {
	e, heights := new(Engine), map[int]float64{}
	e.Call("load", []byte(`{"id":1,"milliseconds":60000,"scenario":{"plant":{"kind":"formula","output":"a^2+b^2+c^2"},
		"controller":{"auto":true,"lower":[-1,-2,-3],"upper":[3,3,1]},"measurements":9}}`), nil)
	for _, width := range []int{340, 900} {
		svg, err := e.figure(figureRequest{ID: 1, Name: "result", Width: float64(width)})
		var height float64
		if _, scanErr := fmt.Sscanf(svg, fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%%g"`, width), &height); err != nil || scanErr != nil {
			t.Fatalf("%v, %.90s", err, svg)
		}
		heights[width] = height
	}
	if heights[340] < 1.3*heights[900] {
		t.Errorf("the heights by width are %v", heights)
	}
}
