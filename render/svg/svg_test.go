package svg

import (
	"encoding/xml"
	"math"
	"testing"

	"github.com/kbesc/kbesc/render/scene"
)

func TestTextStaysText(t *testing.T) {
	const hostile = `</text><script>&"`
	s := scene.Scene{Panels: []scene.Panel{{Shapes: []scene.Shape{{Kind: scene.Text, Points: []scene.Point{{}}, Text: hostile}}}}}
	var image struct {
		Title string `xml:"title"`
		Text  string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(Write(&s, 1, 10, 10, hostile)), &image); err != nil {
		t.Fatal(err)
	}
	if image.Title != hostile || image.Text != hostile {
		t.Errorf("read back %+v", image)
	}
}

func TestOutlinesOfARing(t *testing.T) {
	f := scene.Field{Columns: 41, Rows: 41}
	for i := range 41 * 41 {
		f.Levels = append(f.Levels, float32(4-math.Abs(math.Hypot(float64(i%41-20), float64(i/41-20))-10)))
	}
	loops := outlines(&f, 0.5)
	if len(loops) != 2 {
		t.Fatalf("%d loops, want the outer and the inner border", len(loops))
	}
	for i, radius := range []float64{13.5, 6.5} {
		for _, p := range loops[i] {
			if r := math.Hypot(p.X-20, p.Y-20); math.Abs(r-radius) > 0.05 {
				t.Fatalf("loop %d passes at radius %g, want %g", i, r, radius)
			}
		}
	}
}
