package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// bowl is the report of a yield that falls off along each input, more steeply along each next one.
// The last of several is idle.
func bowl(inputs int) Report {
	r := Report{Output: sim.Quantity{Name: "yield", Unit: "%"}, Best: Interval{70.123, 69.66, 70.52}, Gain: Interval{7.94, 7.04, 8.77}, Near: 0.4}
	r.Captions = playback.Captioner{Output: plot.Between(55, 71)}
	for i := range inputs {
		in := Input{Quantity: sim.Quantity{Name: fmt.Sprint("oven zone ", i+1), Unit: "°C"}, Index: i, Setting: 210.04, Good: plot.Between(203.6, 216.4), Effect: float64(i + 1)}
		if in.Idle = i > 0 && i == inputs-1; in.Idle {
			in.Effect, in.Good = 0, plot.Between(150, 250)
		}
		for at := 150.0; at <= 250; at += 5 {
			y, doubt := 70.123-in.Effect/float64(inputs)*(at-210)*(at-210)/300, 0.4+math.Abs(at-210)/40
			in.At, in.Estimate, in.Low, in.High = append(in.At, at), append(in.Estimate, y), append(in.Low, y-doubt), append(in.High, y+doubt)
		}
		r.Inputs = append(r.Inputs, in)
	}
	for id := 1; id <= 12; id++ {
		r.Readings = append(r.Readings, esc.Sample{ID: id, Theta: slices.Repeat([]float64{150 + 5.5*float64(id)}, inputs), Y: 58 + float64(id), Failed: id == 3})
	}
	r.Kept, r.Count = slices.Delete(slices.Clone(r.Readings), 2, 3), 11
	return r
}

// drawn gives a report the height that it asks for, or another, and returns all its text.
func drawn(r Report, width, height float64) (d Drawing, text string) {
	light := plot.Themes["light"]
	d = Draw(r, light, scene.Rect{W: width, H: cmp.Or(height, Height(r, light, width))})
	for _, p := range d.Plots {
		for _, word := range p.Words {
			text += word.Text + " "
		}
	}
	return d, text
}

func TestEveryInputCanBeReadAtEveryWidth(t *testing.T) {
	for _, width := range []float64{300, 348, 648, 1100} {
		for inputs := 1; inputs <= 20; inputs++ {
			d, text := drawn(bowl(inputs), width, 0)
			if d.Omitted > 0 || strings.Count(text, " = 210 °C") != inputs || strings.Count(text, "204 to 216") != max(inputs-1, 1) ||
				strings.Contains(text, "no clear effect") != (inputs > 1) || !strings.Contains(text, "every reading") {
				t.Errorf("%d inputs, %v px: %s", inputs, width, text)
			}
			for _, p := range d.Plots {
				if p.X.Size() > 0 && (p.Plot.W < 95 || p.Plot.H < 40) {
					t.Errorf("%d inputs, %v px: a plot is %v", inputs, width, p.Plot)
				}
			}
		}
	}
}

func TestTheHeadSaysWhatIsKnownAndNoMore(t *testing.T) {
	r := bowl(2)
	for gain, want := range map[Interval]string{
		r.Gain:             "yield: about 70.1 % at the best setting Its 95% interval is 69.6 to 70.6. The gain over the start is 7.9 % (7.0 to 8.8). Estimated from 11 readings; 1 more failed.",
		{0.3, -0.5, 1.1}:   "The gain over the start, 0.3 % (−0.5 to 1.1), may be none.",
		{2817, 1903, 3790}: "The gain over the start is 2800 % (1900 to 3800).",
		{}:                 "No setting is known to beat the start.",
	} {
		r.Gain = gain
		if _, text := drawn(r, 348, 0); !strings.Contains(text, want) {
			t.Errorf("it says %q, want %q", text, want)
		}
	}
}

func TestNoSettingIsCalledBestThatIsNotKnownToBe(t *testing.T) {
	alike, unsafe := bowl(2), bowl(2)
	alike.Alike, unsafe.Unsafe = true, true
	unsafe.Limits = []playback.Limit{{Constraint: esc.Constraint{AtMost: new(4.5)}, Output: sim.Quantity{Name: "soot"}}}
	unsafe.Limited = []Interval{{4.62, 4.5, 4.74}}
	for want, r := range map[string]Report{"No setting has read clearly better": alike, "Limit: soot ≤ 4.5; it is about 4.62 (4.50 to 4.74).": unsafe} {
		if _, text := drawn(r, 648, 0); !strings.Contains(text, want) || strings.Contains(text, "best") || strings.Contains(text, "gain") {
			t.Errorf("it says %q, want %q", text, want)
		}
	}
}

func TestASmallBoxKeepsTheInputsThatMatterMost(t *testing.T) {
	d, text := drawn(bowl(8), 648, 250)
	if d.Omitted != 4 || !strings.Contains(text, "No room for 4") || !strings.Contains(text, "zone 7") || strings.Contains(text, "zone 3") {
		t.Errorf("%d are left out: %s", d.Omitted, text)
	}
}

func TestOnlyReadingsNearASliceAreDrawnOnIt(t *testing.T) {
	d, _ := drawn(bowl(3), 648, 0)
	if first := d.Plots[len(d.Plots)-3]; len(first.Marks) != 3 { // the second input is within its span at 205, 210.5 and 216
		t.Errorf("the first slice has %d readings", len(first.Marks))
	}
}

func TestLongNamesCanBeToldApart(t *testing.T) {
	r := bowl(20)
	for i := range r.Inputs {
		r.Inputs[i].Name = fmt.Sprintf("Heater band %d set point", i)
	}
	d, text := drawn(r, 648, 0)
	for _, input := range r.Inputs {
		if !strings.Contains(text, input.Name+" = 210 °C") || d.Omitted > 0 {
			t.Fatalf("no %s in %s", input.Name, text)
		}
	}
}

func TestASliceShowsWhereALimitMayBeBroken(t *testing.T) {
	r := bowl(1)
	if _, text := drawn(r, 648, 0); strings.Contains(text, "limit") {
		t.Errorf("it says %q", text)
	}
	for _, at := range r.Inputs[0].At {
		r.Inputs[0].Barred = append(r.Inputs[0].Barred, at > 220)
	}
	d, text := drawn(r, 648, 0)
	p := d.Plots[len(d.Plots)-1]
	shaded := slices.ContainsFunc(p.Shapes, func(s scene.Shape) bool {
		return s.Color == p.ForbiddenFill().Color && math.Abs(s.Points[0].X-p.At(220, 0).X) < 1 && math.Abs(s.Points[3].X-p.At(250, 0).X) < 1
	})
	if !shaded || !strings.Contains(text, "may break a limit") {
		t.Errorf("shaded from 220 to 250: %v; it says %q", shaded, text)
	}
}
