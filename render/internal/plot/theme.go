package plot

import (
	"image/color"
	"math"
)

// A Theme holds the colours and sizes of every figure. Blue is accepted, orange rejected and grey
// measured; no meaning rests on red against green, or on colour alone.
type Theme struct {
	Ground, Ink, Muted, Rule, Wash color.NRGBA
	Accepted, Rejected, Measured   color.NRGBA
	Model, Rival, Probing, Safe    color.NRGBA
	Sinusoid                       color.NRGBA
	Em                             float64 // the size of text, in pixels
	Weight                         float64 // a factor on the width of lines

	pale oklab
	deep [4]oklab // by Ramp
}

// A Ramp is a colour map. Each quantity has its own hue, so that a colour means one thing.
type Ramp int

const (
	CostRamp  Ramp = iota // green, deepest at the best cost
	DoubtRamp             // the band's violet, deepest where least is known
	ErrorRamp             // ochre, deepest where the model is most wrong
	MeritRamp             // blue, deepest where a study's runs did best
)

func hex(rgb uint32) color.NRGBA {
	return color.NRGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
}

// Themes are to be read only.
var Themes = map[string]*Theme{
	"light": {
		Ground: hex(0xffffff), Ink: hex(0x1d232b), Muted: hex(0x5a6470), Rule: hex(0xdde1e6), Wash: hex(0xf4f5f7),
		Accepted: hex(0x1559c9), Rejected: hex(0xbf5200), Measured: hex(0x505a66),
		Model: hex(0x7a4fb5), Rival: hex(0x7d8793), Probing: hex(0xa82a7c), Safe: hex(0x0a6b62), Sinusoid: hex(0x00788c), Em: 11.5, Weight: 1,
		pale: oklab{0.985, -0.001, 0.008}, deep: [4]oklab{{0.83, -0.048, 0.014}, {0.80, 0.04, -0.06}, {0.83, 0.012, 0.07}, {0.40, -0.025, -0.135}},
	},
	"dark": {
		Ground: hex(0x14181d), Ink: hex(0xe9edf2), Muted: hex(0xa2acb8), Rule: hex(0x333b45), Wash: hex(0x1e242b),
		Accepted: hex(0x74b0ff), Rejected: hex(0xffa24d), Measured: hex(0xbcc5d0),
		Model: hex(0xc4a3f5), Rival: hex(0x8893a0), Probing: hex(0xf58fcb), Safe: hex(0x6fdccb), Sinusoid: hex(0x5cd0e6), Em: 11.5, Weight: 1,
		pale: oklab{0.225, -0.004, -0.010}, deep: [4]oklab{{0.43, -0.05, 0.008}, {0.44, 0.04, -0.065}, {0.45, 0.012, 0.055}, {0.80, -0.05, -0.09}},
	},
	"projector": {
		Ground: hex(0xffffff), Ink: hex(0x000000), Muted: hex(0x30363d), Rule: hex(0xb9c0c8), Wash: hex(0xeceef1),
		Accepted: hex(0x0040c0), Rejected: hex(0xb34700), Measured: hex(0x30363d),
		Model: hex(0x6a2fb8), Rival: hex(0x68727e), Probing: hex(0x9c1470), Safe: hex(0x005a52), Sinusoid: hex(0x006478), Em: 14.5, Weight: 1.45,
		pale: oklab{0.99, 0, 0.006}, deep: [4]oklab{{0.79, -0.066, 0.018}, {0.77, 0.05, -0.075}, {0.80, 0.015, 0.09}, {0.38, -0.02, -0.15}},
	},
}

// Faded lets what lies below a colour show through.
func Faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(float64(c.A) * opacity)
	return c
}

// Tint is Faded over the ground but opaque, so that overlapping strokes do not darken.
func (t *Theme) Tint(c color.NRGBA, part float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a)*part + float64(b)*(1-part)) }
	return color.NRGBA{mix(c.R, t.Ground.R), mix(c.G, t.Ground.G), mix(c.B, t.Ground.B), 255}
}

// An oklab is a colour in Björn Ottosson's Oklab space, where equal steps look equal.
type oklab struct{ l, a, b float64 }

// OnRamp returns a ramp's colour at a depth from 0 to 1.
func (t *Theme) OnRamp(ramp Ramp, part float64) color.NRGBA {
	from, to := t.pale, t.deep[ramp]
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
