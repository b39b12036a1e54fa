package drawing

import "math"

// braking draws a wheel on the road, with the brake on its disc. The road runs by faster than the
// wheel turns, by the slip, and the skid mark grows with it. The arrow is the grip.
func braking(c canvas, pose Pose) {
	const x, y, radius, ground = 52.0, 29.0, 21.0, 50.5
	state := pose.stateOr(0.17, 1400)
	slip, torque := part(state[0], 0, 0.45), part(state[1], 0, 1700)

	// Rain, and the water that it leaves, grow from nothing.
	water := c.Tint(c.Accepted, 0.55*min(8*pose.Wet, 1))
	for i := 0.0; i < 6; i++ {
		left, top := 8+15*i, 3+5*math.Mod(i, 2)
		c.line(water, 0.8, left, top, left-1.5*pose.Wet, top+5*pose.Wet)
	}
	c.box(c.Wash, c.Wash, 3, ground, 87, 58)
	c.line(c.Muted, 1, 3, ground, 87, ground)
	c.line(water, 1, 3, ground+1.3, 87, ground+1.3)
	for i := 0.0; i < 6; i++ {
		left := 6 + 14*i + 2*math.Sin(pose.Turn)
		c.line(c.Tint(c.Muted, 0.45), 0.9, left, 55, left+6, 55)
	}
	c.line(c.Ink, 1.8, x-2-40*slip, ground, x, ground)

	c.disc(c.Tint(c.Ink, 0.8), radius, x, y)
	c.disc(c.Ground, 14.5, x, y)
	c.disc(c.Tint(c.Muted, 0.25), 11, x, y)
	c.rays(c.Muted, 1.8, 5, x, y, 2, 14, pose.Turn/5)
	c.disc(c.Ink, 2.4, x, y)
	pad := 1.5 + 3*torque
	c.box(c.Tint(c.Model, 0.6), c.Ink, x-10-pad/2, y-5.5, x-10+pad/2, y+5.5)

	tip := x - radius - 6 - 17*pose.Output
	c.line(c.Model, 1.5, x-radius-1, 44, tip, 44)
	c.line(c.Model, 1.5, tip+3, 41.3, tip, 44, tip+3, 46.7)
}
