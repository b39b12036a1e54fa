package render

import (
	"image/color"
	"math"
)

// A theme holds the colours and sizes of every figure. Blue is accepted, orange rejected and grey
// measured; no meaning rests on red against green, or on colour alone.
type theme struct {
	ground, ink, muted, rule, wash color.NRGBA
	accepted, rejected, measured   color.NRGBA
	model, rival, probing          color.NRGBA
	rampFrom, rampTo               oklab
	text                           float64 // size in pixels
	weight                         float64 // factor on the width of lines
}

func hex(rgb uint32) color.NRGBA {
	return color.NRGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
}

var themes = map[string]*theme{
	"light": {
		ground: hex(0xffffff), ink: hex(0x1d232b), muted: hex(0x5a6470), rule: hex(0xdde1e6), wash: hex(0xf4f5f7),
		accepted: hex(0x1559c9), rejected: hex(0xbf5200), measured: hex(0x505a66),
		model: hex(0x7a4fb5), rival: hex(0x7d8793), probing: hex(0x0a7a78),
		rampFrom: oklab{0.985, -0.001, 0.008}, rampTo: oklab{0.80, -0.052, 0.002}, text: 11.5, weight: 1,
	},
	"dark": {
		ground: hex(0x14181d), ink: hex(0xe9edf2), muted: hex(0xa2acb8), rule: hex(0x333b45), wash: hex(0x1e242b),
		accepted: hex(0x74b0ff), rejected: hex(0xffa24d), measured: hex(0xbcc5d0),
		model: hex(0xc4a3f5), rival: hex(0x8893a0), probing: hex(0x55d3cc),
		rampFrom: oklab{0.225, -0.004, -0.010}, rampTo: oklab{0.45, -0.052, -0.006}, text: 11.5, weight: 1,
	},
	"projector": {
		ground: hex(0xffffff), ink: hex(0x000000), muted: hex(0x30363d), rule: hex(0xb9c0c8), wash: hex(0xeceef1),
		accepted: hex(0x0040c0), rejected: hex(0xb34700), measured: hex(0x30363d),
		model: hex(0x6a2fb8), rival: hex(0x68727e), probing: hex(0x006866),
		rampFrom: oklab{0.99, 0, 0.006}, rampTo: oklab{0.76, -0.07, 0.004}, text: 14.5, weight: 1.45,
	},
}

// Palettes returns each theme's colours by name, so that a page can match its figures.
func Palettes() map[string]map[string]color.NRGBA {
	palettes := map[string]map[string]color.NRGBA{}
	for name, t := range themes {
		palettes[name] = map[string]color.NRGBA{
			"ground": t.ground, "ink": t.ink, "muted": t.muted, "rule": t.rule, "wash": t.wash, "accepted": t.accepted,
			"rejected": t.rejected, "measured": t.measured, "model": t.model, "rival": t.rival, "probing": t.probing,
		}
	}
	return palettes
}

func faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(float64(c.A) * opacity)
	return c
}

// tint is faded over the ground but opaque, so that overlapping strokes do not darken.
func (t *theme) tint(c color.NRGBA, part float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a)*part + float64(b)*(1-part)) }
	return color.NRGBA{mix(c.R, t.ground.R), mix(c.G, t.ground.G), mix(c.B, t.ground.B), 255}
}

// An oklab is a colour in Björn Ottosson's Oklab space, where equal steps look equal.
type oklab struct{ l, a, b float64 }

// ramp returns the colour map at a part from 0 to 1.
func (t *theme) ramp(part float64) color.NRGBA {
	from, to := t.rampFrom, t.rampTo
	c := oklab{from.l + part*(to.l-from.l), from.a + part*(to.a-from.a), from.b + part*(to.b-from.b)}
	l := math.Pow(c.l+0.3963377774*c.a+0.2158037573*c.b, 3)
	m := math.Pow(c.l-0.1055613458*c.a-0.0638541728*c.b, 3)
	s := math.Pow(c.l-0.0894841775*c.a-1.2914855480*c.b, 3)
	srgb := func(linear float64) uint8 { return uint8(255*min(1.055*math.Pow(linear, 1/2.4)-0.055, 1) + 0.5) }
	return color.NRGBA{
		srgb(4.0767416621*l - 3.3077115913*m + 0.2309699292*s),
		srgb(-1.2684380046*l + 2.6097574011*m - 0.3413193965*s),
		srgb(-0.0041960863*l - 0.7034186147*m + 1.7076147010*s), 255,
	}
}
