package render

import (
	"slices"
	"testing"

	"github.com/kbesc/kbesc/render/scene"
)

const hill = `{"plant":{"kind":"formula","inputs":1,"output":"-(x1-5)^2","states":[{"rate":"(theta1-x1)/0.05","initial":2}]},"updates":8,
	"controller":{"kind":"sinusoidal","maximize":true,"start":[2],"wait":2,"sinusoid":{"amplitude":[0.4],"frequency":[5],"gain":0.05,"highPass":2,"lowPass":1}},
	"events":[{"afterUpdate":4,"shove":[8]}]}`

func shapesOf(t *testing.T, name string, view View, phase float64) (shapes []scene.Shape) {
	t.Helper()
	view.Slots = slots(460, 280, name)
	composed, _, err := new(Composer).Compose(finished(t, hill), nil, view)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range composed.Panels {
		shapes = slices.Concat(shapes, p.StillShapes(), p.MovingAt(phase))
	}
	return shapes
}

func hasLabel(shapes []scene.Shape, text string) bool {
	return slices.ContainsFunc(shapes, func(s scene.Shape) bool { return s.Text == text })
}

func TestTheProductsMeanChangesSignAcrossThePeak(t *testing.T) {
	for update, says := range map[int]string{3: "mean > 0", 8: "mean < 0"} {
		for _, resting := range []bool{false, true} {
			if shapes := shapesOf(t, "loop", View{Update: update, Resting: resting}, 0.6); !hasLabel(shapes, says) || !hasLabel(shapes, "true slope") {
				t.Errorf("update %d does not say %q beside the true slope", update, says)
			}
		}
	}
	if hasLabel(shapesOf(t, "loop", View{Update: 3, HideTruth: true}, 1), "true slope") {
		t.Error("the hidden truth is on show")
	}
}

// The plant's lag is 0.05, 1/ω is 0.2, and the climb takes 1/(k·f″) = 10.
func TestTimescalesAreThoseOfTheRun(t *testing.T) {
	shapes := shapesOf(t, "timescales", View{Update: 2}, 1)
	for _, label := range []string{"0.2", "0.5 to 1", "10"} {
		if !hasLabel(shapes, label) {
			t.Errorf("no label %q", label)
		}
	}
	if !slices.ContainsFunc([]string{"0.049", "0.05", "0.051", "0.052", "0.053", "0.054"}, func(lag string) bool { return hasLabel(shapes, lag) }) {
		t.Error("the plant's lag is not stated")
	}
}
