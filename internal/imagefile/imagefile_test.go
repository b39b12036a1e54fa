package imagefile

import (
	"bytes"
	"compress/zlib"
	"image/color"
	"image/png"
	"io"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

var white, blue = color.NRGBA{255, 255, 255, 255}, color.NRGBA{0, 0, 255, 255}

// imageOf has a plot area in its left half.
func imageOf(shapes ...scene.Shape) Image {
	panel := scene.Panel{Box: scene.Rect{W: 100, H: 60}, Plot: scene.Rect{W: 50, H: 60}, Shapes: shapes}
	return Image{Scene: scene.Scene{Ground: white, Panels: []scene.Panel{panel}}, Width: 100, Height: 60, DPI: 192}
}

func label(text string) scene.Shape {
	return scene.Shape{Kind: scene.Text, Text: text, Size: 12, Color: blue, Anchor: 1, Points: []scene.Point{{X: 90, Y: 50}}}
}

func TestAPNGHasItsInkWhereTheSceneSays(t *testing.T) {
	encoded, err := encodePNG(imageOf(
		scene.Shape{Kind: scene.Line, Color: blue, Size: 4, Clip: true, Points: []scene.Point{{X: 0, Y: 10}, {X: 100, Y: 10}}},
		scene.Shape{Kind: scene.Line, Color: blue, Size: 2, Dash: 0.1, Points: []scene.Point{{X: 10, Y: 20}, {X: 40, Y: 20}}},
		scene.Shape{Kind: scene.Dots, Color: blue, Size: 6, Ring: 2, Points: []scene.Point{{X: 70, Y: 30}}},
		label("█"),
	))
	if err != nil {
		t.Fatal(err)
	}
	image, err := png.Decode(bytes.NewReader(encoded))
	if err != nil || image.Bounds().Dx() != 200 || image.Bounds().Dy() != 120 {
		t.Fatalf("%v, %v", image, err)
	}
	for what, c := range map[string]struct {
		x, y  int
		inked bool
	}{
		"the line": {25, 10, true}, "the line beyond the plot": {75, 10, false},
		"a dot of the dotted line": {15, 20, true}, "a gap in it": {18, 20, false},
		"the ring": {76, 30, true}, "its middle": {70, 30, false},
		"the label": {86, 50, true}, "beyond its end": {93, 50, false},
	} {
		if red, _, _, _ := image.At(2*c.x, 2*c.y).RGBA(); (red < 0x8000) != c.inked {
			t.Errorf("%s has the red %#x", what, red)
		}
	}
	if !bytes.Contains(encoded, []byte("pHYs\x00\x00\x1d\x87")) { // 7559 to the metre
		t.Error("it does not say that it has 192 pixels to the inch")
	}
}

func TestAPDFHasItsSizeRealTextAndItsFont(t *testing.T) {
	encoded, err := encodePDF(imageOf(label("Γ=1")))
	if err != nil {
		t.Fatal(err)
	}
	_, stream, _ := bytes.Cut(encoded, []byte("stream\n"))
	reader, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	content, _ := io.ReadAll(reader)
	for _, want := range []string{"/MediaBox [0 0 75.00 45.00]", "/FontFile2", "/ToUnicode", "(\x03\x93\x00=\x001) Tj"} {
		if !strings.Contains(string(encoded)+string(content), want) {
			t.Errorf("it lacks %q", want)
		}
	}
	if again, _ := encodePDF(imageOf(label("Γ=1"))); !bytes.Equal(again, encoded) {
		t.Error("the same image gave other bytes")
	}
}

func TestOnlyALetterThatTheFontLacksIsRefused(t *testing.T) {
	if _, err := encodePDF(imageOf(label("温度"))); err == nil || !strings.Contains(err.Error(), "write SVG") {
		t.Errorf("the error is %v", err)
	}
	texts := []string{"±δ̄ θ₁₀ μ Γ − × → ’ … ≤"}
	for _, plant := range sim.Gallery() {
		for _, q := range append(plant.Inputs, plant.Output, sim.Quantity{Unit: plant.TimeUnit}) {
			texts = append(texts, q.Name+q.Unit)
		}
	}
	for _, text := range texts {
		if _, err := typeset(label(text)); err != nil {
			t.Error(err)
		}
	}
}
