// Package stage draws scenes with Ebitengine, and their text with freetype.
package stage

import (
	"image"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/kbesc/kbesc/render/scene"
)

// A Stage is an [ebiten.Game] that shows the latest scene at the latest phase. It repaints only
// what changed, so the screen must not be cleared between frames.
type Stage struct {
	scene   scene.Scene
	phase   float64
	fresh   bool
	painter *painter
	panels  []*panel
	screen  image.Rectangle
}

// New returns an empty stage.
func New() (*Stage, error) {
	p, err := newPainter()
	return &Stage{painter: p}, err
}

// SetFallback names the source of glyphs that the stage's font lacks, as a user's names may hold any.
func (s *Stage) SetFallback(r Rasterizer) { s.painter.glyphs.fallback = r }

// Show replaces the scene.
func (s *Stage) Show(next scene.Scene) {
	if !sameLayout(&s.scene, &next) {
		s.screen = image.Rectangle{}
	}
	s.scene, s.fresh = next, true
}

// Seek sets the phase of the scene's animation.
func (s *Stage) Seek(phase float64) { s.phase = phase }

// Update does nothing: the clock and the gestures belong to the page.
func (s *Stage) Update() error { return nil }

// Draw brings the screen up to date.
func (s *Stage) Draw(screen *ebiten.Image) {
	if s.screen != screen.Bounds() {
		s.startOver(screen)
	}
	for i, p := range s.panels {
		if s.fresh {
			p.set(s.painter, &s.scene.Panels[i], s.scene.Ground)
		}
		p.draw(s.painter, screen, s.phase)
	}
	s.fresh = false
}

// DrawFinalScreen copies pixel for pixel, where Ebitengine's default would filter.
func (s *Stage) DrawFinalScreen(screen ebiten.FinalScreen, offscreen *ebiten.Image, _ ebiten.GeoM) {
	screen.DrawImage(offscreen, &ebiten.DrawImageOptions{Blend: ebiten.BlendCopy})
}

// Layout asks for one pixel for each of the device's.
func (s *Stage) Layout(width, height int) (int, int) {
	scale := ebiten.Monitor().DeviceScaleFactor()
	s.painter.scale = scale
	return max(1, int(float64(width)*scale)), max(1, int(float64(height)*scale))
}

func (s *Stage) startOver(screen *ebiten.Image) {
	for _, p := range s.panels {
		p.free()
	}
	s.panels = nil
	for _, p := range s.scene.Panels {
		s.panels = append(s.panels, newPanel(pixels(p.Box, s.painter.scale)))
	}
	screen.Fill(s.scene.Ground)
	s.screen, s.fresh = screen.Bounds(), true
}

func sameLayout(a, b *scene.Scene) bool {
	if a.Ground != b.Ground || len(a.Panels) != len(b.Panels) {
		return false
	}
	for i := range a.Panels {
		if a.Panels[i].Box != b.Panels[i].Box {
			return false
		}
	}
	return true
}

func pixels(r scene.Rect, scale float64) image.Rectangle {
	round := func(v float64) int { return int(math.Round(v * scale)) }
	return image.Rect(round(r.X), round(r.Y), round(r.X+r.W), round(r.Y+r.H))
}
