package plot

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/render/scene"
)

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		axis Axis
		want string
	}{
		{Axis{Span: Span{-4.3, 5.1}}, "−4 −2 0 2 4"},
		{Axis{Span: Span{-2.013, -1.987}}, "−2.01 −2.00 −1.99"},
		{Axis{Span: Span{0, 3}, Whole: true}, "0 1 2 3"},
		{Axis{Span: Span{0, 4e-6}}, "0 1e−6 2e−6 3e−6 4e−6"},
		{Axis{Span: Span{0.005, 2}, Log: true}, "1 0.1 0.01"},
		{Axis{Span: Span{2.4e9, 2.4e9 + 400}, Title: "Hz"}, "0 100 200 300 400 Hz − 2.4000000e9"},
	} {
		ticks, title := c.axis.ticks(5, 4)
		var labels []string
		for _, tick := range ticks {
			labels = append(labels, tick.label)
		}
		if got := strings.TrimSpace(strings.Join(append(labels, title), " ")); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.axis, got, c.want)
		}
	}
}

func TestALongLabelKeepsItsUnit(t *testing.T) {
	label := Themes["light"].Label(hex(0), "temperature of the second zone of the oven (°C)", 0).Fitted(120)
	if !strings.HasPrefix(label.Text, "temper") || !strings.HasSuffix(label.Text, "(°C)") || TextWidth(label.Text, label.Size) > 120 {
		t.Errorf("got %q at %g px", label.Text, label.Size)
	}
}

func TestLabelsShareAPlaceOnlyAtDifferentTimes(t *testing.T) {
	p := Blank(Themes["light"], scene.Rect{W: 100, H: 100})
	label, at := p.Label(p.Ink, "word", 0.5), Pt(50, 50)
	if !p.Write(label.Cued(Span{0, 0.5}.Only()), at) || !p.Write(label.Cued(From(0.5)), at) {
		t.Error("one label could not follow another")
	}
	if p.Write(label, at) || p.Write(label, Pt(95, 10)) {
		t.Error("a label overprints, or leaves the box")
	}
}

// A cost that spans decades would otherwise be one flat colour around its optimum.
func TestALopsidedSurfaceStillShowsItsShape(t *testing.T) {
	var values []float64
	for i := range 41 * 41 {
		x, y := float64(i%41-20)/10, float64(i/41-20)/10
		values = append(values, 100*(y-x*x)*(y-x*x)+(1-x)*(1-x))
	}
	c, deepest := NewContour(values, true), 0
	for _, level := range c.levels {
		if level < 1 {
			deepest++
		}
	}
	if part := float64(deepest) / float64(len(c.levels)); part > 0.2 || part == 0 {
		t.Errorf("the deepest band takes %.2f of Rosenbrock's function", part)
	}
}

func TestAnAxisInDecadesIsLabelledInTheInputsUnit(t *testing.T) {
	for span, want := range map[Span]string{
		{-6.1, 0.1}:  "1 0.1 0.01 0.001 1e−4 1e−5 1e−6",
		{-30, 30}:    "1e30 1e21 1e12 1000 1e−6 1e−15 1e−24",
		{0.2, 1.8}:   "10 2 5 20 50",
		{0.89, 1.15}: "8 10 12 14",
	} {
		var labels []string
		ticks, _ := Axis{Span: span, Decades: true}.ticks(6, 5)
		for _, tick := range ticks {
			if value, err := strconv.ParseFloat(strings.ReplaceAll(tick.label, "−", "-"), 64); err == nil && math.Abs(math.Log10(value)-tick.value) < 1e-9 {
				labels = append(labels, tick.label)
			}
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v has the ticks %s, want %s", span, got, want)
		}
	}
}
