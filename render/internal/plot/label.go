package plot

import (
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/render/scene"
)

// A claim is room that is taken during some phases.
type claim struct {
	room   scene.Rect
	phases Span
}

func phasesOf(cue scene.Cue) Span {
	if cue.Until > 0 {
		return Span{cue.Start, cue.Until}
	}
	return Span{cue.Start, math.Inf(1)}
}

// Reserve keeps all later labels out of a rectangle.
func (p *Plot) Reserve(room scene.Rect) {
	p.taken = append(p.taken, claim{room, phasesOf(scene.Cue{})})
}

func (p *Plot) freeDuring(room scene.Rect, phases Span) bool {
	return !slices.ContainsFunc(p.taken, func(c claim) bool {
		return Overlap(c.room, room) && c.phases.Lo < phases.Hi && phases.Lo < c.phases.Hi
	})
}

func (p *Plot) fits(label Pen, at scene.Point) bool {
	room, bounds := textBox(label, at), p.Box
	if label.Clip {
		bounds = p.Plot
	}
	return label.Text != "" && within(room, bounds) && p.freeDuring(room, phasesOf(label.Cue))
}

// Write sets a label, unless it would be cut or would overprint another, and reports whether it
// did. All text goes through here, so the more important must be written first.
func (p *Plot) Write(label Pen, at scene.Point) bool {
	if !p.fits(label, at) {
		return false
	}
	room := textBox(label, at)
	if !label.Upward { // words side by side need a space
		room.X, room.W = room.X-2, room.W+4
	}
	p.taken = append(p.taken, claim{room, phasesOf(label.Cue)})
	p.Free(label, at)
	if label.Cue.Until == 0 {
		p.Words = append(p.Words, Word{label.Text, room})
	}
	return true
}

// WriteOnCard is Write within the plot area, on a patch of ground that hides a pattern but no dot.
func (p *Plot) WriteOnCard(label Pen, at scene.Point) bool {
	label.Clip = true
	card := Grown(textBox(label, at), 1)
	covers := func(s scene.Shape) bool {
		return s.Kind == scene.Dots && s.Size > 2 && slices.ContainsFunc(s.Points, func(q scene.Point) bool { return Contains(Grown(card, s.Size+2), q) })
	}
	if !p.fits(label, at) || slices.ContainsFunc(p.Shapes, covers) {
		return false
	}
	p.Draw(p.card(), Corners(card)...)
	return p.Write(label, at)
}

// Note explains an empty plot.
func (p *Plot) Note(text string) {
	lines := Wrap(text, p.Em, p.Plot.W-8)
	for i, line := range lines {
		row := float64(i) - float64(len(lines)-1)/2
		p.Write(p.Label(p.Muted, line, 0.5), Pt(p.Plot.X+p.Plot.W/2, p.Plot.Y+p.Plot.H/2+1.3*p.Em*row))
	}
}

// Annotate puts a label near a point, at the place that covers least of what is already drawn.
func (p *Plot) Annotate(label Pen, at scene.Point) { p.AnnotateMark(label, at, 0, -1) }

// AnnotateMark keeps clear of a mark of some radius, and prefers the side above it (−1) or below (1).
// A newline in the text is a space at which it may be broken.
func (p *Plot) AnnotateMark(label Pen, at scene.Point, radius, side float64) {
	if !Contains(Grown(p.Plot, 1), at) {
		return
	}
	label.Clip, label.Anchor = true, 0.5
	lines := strings.Split(label.Text, "\n")
	best := p.bestPlace(label, []string{strings.Join(lines, " ")}, at, radius, side)
	if len(lines) > 1 {
		if broken := p.bestPlace(label, lines, at, radius, side); broken.cost < best.cost {
			best = broken
		}
	}
	p.set(best)
}

// AnnotateLevel names a level line, at its clearest stretch, and rather near a point of it than not.
func (p *Plot) AnnotateLevel(label Pen, at scene.Point, side float64) {
	if !Contains(Grown(p.Plot, 1), at) {
		return
	}
	const stretches = 8
	label.Clip, label.Anchor = true, 0.5
	best := placing{cost: math.Inf(1)}
	for i := range stretches + 1 {
		spot := Pt(p.Plot.X+p.Plot.W*float64(i)/stretches, at.Y)
		place := p.bestPlace(label, []string{label.Text}, spot, -3, side)
		// A label that has left its line would seem to name another.
		if place.cost += Distance(spot, at)/p.Plot.W + 0.2*math.Abs(place.room.Y+place.room.H/2-at.Y); place.cost < best.cost {
			best = place
		}
	}
	p.set(best)
}

func (p *Plot) set(best placing) {
	for i, line := range best.lines {
		p.Write(line, Pt(best.room.X+best.room.W/2, best.room.Y+best.room.H*(float64(i)+0.5)/float64(len(best.lines))))
	}
}

// A placing is room for some lines of text. It has no lines, and an infinite cost, if there is none.
type placing struct {
	lines []Pen
	room  scene.Rect
	cost  float64
}

func (p *Plot) bestPlace(label Pen, texts []string, at scene.Point, radius, side float64) placing {
	var lines []Pen
	width, row := 0.0, 1.2*label.Size
	for _, label.Text = range texts {
		line := label.Fitted(p.Plot.W - 6)
		lines, width = append(lines, line), max(width, TextWidth(line.Text, line.Size))
	}
	height := row * float64(len(lines))
	across := Span{p.Plot.X + width/2 + 3, p.Plot.X + p.Plot.W - width/2 - 1}
	down := Span{p.Plot.Y + height/2, p.Plot.Y + p.Plot.H - height/2}
	best := placing{cost: math.Inf(1)}
	for _, rows := range []float64{1.1 * side, -1.1 * side, 1.9 * side, -1.9 * side, 0} {
		for _, columns := range []float64{0, 1, -1, 0.5, -0.5} {
			centre := Pt(across.Clamp(at.X+columns*(width/2+10+radius)), down.Clamp(at.Y+rows*(row+radius+(height-row)/2)))
			room := scene.Rect{X: centre.X - width/2, Y: centre.Y - height/2, W: width, H: height}
			cost := 0.02*Distance(centre, at) + 0.3*math.Abs(rows)
			if cost >= best.cost || !within(room, p.Plot) || !p.freeDuring(room, phasesOf(label.Cue)) {
				continue
			}
			if Contains(Grown(room, radius+2), at) {
				cost += 50
			}
			if p.struck(room) {
				cost += 4
			}
			if cost += p.Clutter(room); cost < best.cost-1e-6 {
				best = placing{lines, room, cost}
			}
		}
	}
	return best
}

// Clutter weighs the lasting marks that a rectangle would cover.
func (p *Plot) Clutter(room scene.Rect) (weight float64) {
	for k := range p.Shapes {
		s := &p.Shapes[k]
		if s.Cue.Until > 0 || !s.Clip || s.Cue.Motion == scene.Morph {
			continue
		}
		switch s.Kind {
		case scene.Line:
			for i := 1; i < len(s.Points); i++ {
				a, b := s.Points[i-1], s.Points[i]
				if (a.X < room.X && b.X < room.X) || (a.X > room.X+room.W && b.X > room.X+room.W) {
					continue
				}
				if a, b, visible := ClipSegment(a, b, room); visible {
					weight += 0.15 * s.Size * Distance(a, b) * float64(s.Color.A) / 255
				}
			}
		case scene.Dots:
			near := Grown(room, s.Size+1)
			for _, q := range s.Points {
				if Contains(near, q) {
					weight += 6 * float64(s.Color.A) / 255
				}
			}
		}
	}
	return weight
}

// struck reports whether a lasting line runs through the letters in a label's room.
func (p *Plot) struck(room scene.Rect) bool {
	letters := Grown(room, -1)
	for k := range p.Shapes {
		s := &p.Shapes[k]
		if s.Kind != scene.Line || !s.Clip || s.Cue.Until > 0 || s.Cue.Motion == scene.Morph {
			continue
		}
		for i := 1; i < len(s.Points); i++ {
			a, b := s.Points[i-1], s.Points[i]
			if max(a.X, b.X) < letters.X || min(a.X, b.X) > letters.X+letters.W {
				continue
			}
			if _, _, visible := ClipSegment(a, b, letters); visible {
				return true
			}
		}
	}
	return false
}

// Finish lifts each label that found no place clear of the lines above them, onto a patch of ground.
func (p *Plot) Finish() {
	var lifted []scene.Shape
	kept := make([]scene.Shape, 0, len(p.Shapes))
	for k, s := range p.Shapes {
		onCard := k > 0 && p.Shapes[k-1].Color == p.card().Color
		if s.Kind != scene.Text || !s.Clip || onCard || !p.struck(textBox(Pen(s), s.Points[0])) {
			kept = append(kept, s)
			continue
		}
		if s.Cue.Motion == scene.Still { // or a moving line would pass over it
			s.Cue = From(0)
		}
		card := p.card().Cued(s.Cue)
		card.Clip, card.Points = true, Corners(textBox(Pen(s), s.Points[0]))
		lifted = append(lifted, scene.Shape(card), s)
	}
	p.Shapes = append(kept, lifted...)
}

func (p *Plot) card() Pen { return Fill(Faded(p.Ground, 0.85)) }
