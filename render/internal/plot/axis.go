package plot

import (
	"math"

	"github.com/kbesc/kbesc/render/scene"
)

// An Axis maps values to a part of its length.
type Axis struct {
	Span
	Title string
	Log   bool
	// Decades says that the values are powers of ten, and are labelled as the numbers that they stand for.
	Decades bool
	Whole   bool // ticks at whole numbers only
}

// Part returns how far along the axis a value lies.
func (a Axis) Part(v float64) float64 {
	if a.Log {
		return math.Log(v/a.Lo) / math.Log(a.Hi/a.Lo)
	}
	return a.Span.Part(v)
}

type tick struct {
	value float64
	label string
}

func (t tick) length() float64 {
	if t.label == "" {
		return 2
	}
	return 3
}

// ticks returns at most about this many round values, and the axis's title. Labels that would be
// wider than room, in ems, count from the first tick, and the title says so.
func (a Axis) ticks(most, room float64) (ticks []tick, title string) {
	if most = max(most, 2); a.Decades {
		return a.decadeTicks(most, room)
	}
	if first, last := math.Ceil(math.Log10(a.Lo)-1e-9), math.Floor(math.Log10(a.Hi)+1e-9); a.Log {
		for power := last; power >= first; power -= math.Ceil((last - first + 1) / most) {
			value := math.Pow(10, power)
			ticks = append(ticks, tick{value, ToStep(value, value)})
		}
		for _, value := range []float64{5 * math.Pow(10, first-1), 5 * math.Pow(10, last)} {
			if first == last && a.Contains(value) { // one power gives no scale
				ticks = append(ticks, tick{value, ToStep(value, value)})
			}
		}
		return ticks, a.Title
	}
	step := RoundStep(a.Size() / most)
	for math.Floor(a.Hi/step) <= math.Ceil(a.Lo/step) && step > 1e-3*a.Size() { // one tick gives no scale
		step = RoundStep(step / 2.6)
	}
	if a.Whole {
		step = max(step, 1)
	}
	first := math.Ceil(a.Lo / step)
	origin, title := 0.0, a.Title
	if label := ToStep(first*step, step); math.Abs(first) > 100 && TextWidth(label, 1) > room {
		if origin = first; first > 0 {
			title += " − " + label
		} else {
			title += " + " + ToStep(-first*step, step)
		}
	}
	for i := 0.0; i <= most+3 && (first+i)*step <= a.Hi+1e-9*step; i++ {
		ticks = append(ticks, tick{(first + i) * step, ToStep((first-origin+i)*step, step)})
	}
	return ticks, title
}

// RoundStep returns the least of 1, 2 or 5 times a power of ten that is not below size.
func RoundStep(size float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(size)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= size*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

// Axes sets and draws both axes. An x axis without a title is shared with the plot below, and bare.
func (p *Plot) Axes(x, y Axis) {
	p.X, p.Y = x, y
	if p.DrawYAxis(); x.Title != "" {
		p.DrawXAxis()
	} else {
		p.drawBaseline()
	}
}

func (p *Plot) axisPen() Pen { return p.Hairline(p.Tint(p.Muted, 0.6)) }

func (p *Plot) drawBaseline() {
	p.Free(p.axisPen(), Pt(p.Plot.X, p.Plot.Y+p.Plot.H), Pt(p.Plot.X+p.Plot.W, p.Plot.Y+p.Plot.H))
}

// DrawXAxis draws that axis alone. Without a title, its ticks have all their digits.
func (p *Plot) DrawXAxis() {
	p.drawBaseline()
	bottom, room := p.Plot.Y+p.Plot.H, 4.6
	if p.X.Title == "" {
		room = math.Inf(1)
	}
	ticks, title := p.X.ticks(p.Plot.W/(4.5*p.Em), room)
	for _, t := range ticks {
		at := p.At(t.value, p.Y.Lo).X
		p.Free(p.axisPen(), Pt(at, bottom), Pt(at, bottom+t.length()))
		label := p.Label(p.Muted, t.label, 0.5)
		half := TextWidth(t.label, label.Size)/2 + 0.01
		if within := (Span{p.Box.X + half, p.Box.X + p.Box.W - half}).Clamp(at); math.Abs(within-at) < 0.8*half {
			p.Write(label, Pt(within, bottom+1.16*p.Em))
		}
	}
	p.title(p.Label(p.Ink, title, 0.5), Pt(p.Plot.X+p.Plot.W/2, bottom+2.32*p.Em))
}

// DrawYAxis draws that axis alone.
func (p *Plot) DrawYAxis() {
	left := p.Plot.X
	p.Free(p.axisPen(), Pt(left, p.Plot.Y), Pt(left, p.Plot.Y+p.Plot.H))
	room := left - p.Box.X - 8 - 1.2*p.Em
	ticks, title := p.Y.ticks(min(p.Plot.H/(1.7*p.Em), 2+p.Plot.H/(4*p.Em)), 1.15*room/p.Em)
	widest := 1.5 * p.Em
	for _, t := range ticks {
		widest = max(widest, TextWidth(t.label, p.Em))
	}
	for _, t := range ticks {
		at, label := p.At(p.X.Lo, t.value).Y, p.Label(p.Muted, t.label, 1)
		label.Size *= min(1, room/widest)
		p.Free(p.axisPen(), Pt(left-t.length(), at), Pt(left, at))
		p.Write(label, Pt(left-5, at))
	}
	label := p.Label(p.Ink, title, 0.5)
	label.Upward = true
	p.title(label, Pt(max(p.Box.X+0.6*p.Em, left-widest-1.5*p.Em), p.Plot.Y+p.Plot.H/2))
}

// title fits an axis's title into the box, as near to a point as it can be.
func (p *Plot) title(label Pen, at scene.Point) {
	along, room := &at.X, Span{p.Box.X + 1, p.Box.X + p.Box.W - 1}
	if label.Upward {
		along, room = &at.Y, Span{p.Box.Y + p.top + 1, p.Box.Y + p.Box.H - 1}
	}
	label = label.Fitted(room.Size())
	half := TextWidth(label.Text, label.Size) / 2
	*along = Span{room.Lo + half, room.Hi - half}.Clamp(*along)
	p.Write(label, at)
}
