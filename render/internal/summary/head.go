package summary

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A tie is a space at which no line is broken.
const tie = "\u00a0"

func tied(text string) string { return strings.ReplaceAll(text, " ", tie) }

// drawHead writes the result in words at the top of a box, and returns the rest of that.
func (r Report) drawHead(t *plot.Theme, box scene.Rect) (head *plot.Plot, rest scene.Rect) {
	if r.Wordless {
		none, rest := plot.Rows(box, 0)
		return plot.Blank(t, none), rest
	}
	head = plot.Blank(t, box)
	y := box.Y + 2
	write := func(label plot.Pen) {
		for _, label.Text = range plot.Wrap(label.Text, label.Size, box.W-8) {
			label.Text = strings.ReplaceAll(label.Text, tie, " ")
			head.Write(label.Fitted(box.W-8), plot.Pt(box.X+4, y+lineHeight*label.Size/2))
			y += lineHeight * label.Size
		}
	}
	estimate, interval := inWords(r.Output, r.Best, r.Captions.Output)
	headline := t.Label(t.Ink, r.Output.Name+": about "+estimate+" at the best setting", 0)
	detail := "Its 95% interval is " + interval + ". " + r.gainInWords()
	if r.Unsafe || r.Alike {
		headline.Text, detail = "No setting has read clearly better than another", r.Output.Name+" is about "+estimate+" ("+interval+") at the setting shown."
	}
	if r.Unsafe {
		headline.Text, headline.Color = "No setting is known to keep the limits", t.Rejected
	}
	headline.Size *= 1.3
	write(headline)
	write(t.Label(t.Ink, detail+r.limitsInWords(), 0))
	write(t.Label(t.Muted, r.conditions(), 0))
	head.Box, rest = plot.Rows(box, min(y-box.Y+0.4*t.Em, box.H))
	head.Plot = head.Box
	return head, rest
}

// inWords gives as many digits as the interval's width warrants, and no more than the readings can.
func inWords(of sim.Quantity, v Interval, readings plot.Span) (estimate, interval string) {
	step := max((v.High-v.Low)/5, 1e-5*readings.Padded(0).Size(), 1e-13*math.Abs(v.Estimate))
	step = math.Pow(10, math.Floor(math.Log10(step)))
	// Rounded outward, the interval holds all that it did.
	low, high := step*math.Floor(v.Low/step+1e-6), step*math.Ceil(v.High/step-1e-6)
	return tied(playback.Amount(of, plot.ToStep(step*math.Round(v.Estimate/step), step))), tied(plot.ToStep(low, step) + " to " + plot.ToStep(high, step))
}

// roughly keeps two digits, however large the value.
func roughly(v float64) string {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 2, 64), 64)
	return plot.Digits(v, 2)
}

func (r Report) gainInWords() string {
	estimate, interval := inWords(r.Output, r.Gain, r.Captions.Output)
	switch {
	case r.Gain == Interval{}:
		return "No setting is known to beat the start."
	case r.Gain.Estimate < 0 && len(r.Limits) > 0:
		return "The gain is " + estimate + " (" + interval + ") over the start, which is not shown to keep the limits."
	case r.Gain.Low <= 0:
		return "The gain over the start, " + estimate + " (" + interval + "), may be none."
	}
	return "The gain over the start is " + estimate + " (" + interval + ")."
}

func (r Report) limitsInWords() (text string) {
	for i, l := range r.Limits {
		text += " Limit: " + tied(playback.Amount(l.Output, l.Kept()))
		if i < len(r.Limited) {
			estimate, interval := inWords(l.Output, r.Limited[i], plot.Spanning(l.Level(), r.Limited[i].Estimate))
			text += "; it is about " + estimate + " (" + interval + ")"
		}
		text += "."
	}
	return text
}

// conditions says what the result rests on.
func (r Report) conditions() string {
	failed := 0
	for _, reading := range r.Readings {
		if reading.Failed {
			failed++
		}
	}
	text := fmt.Sprintf("Estimated from %d readings", r.Count)
	if r.Count == 1 {
		text = "Estimated from one reading"
	}
	if dropped := len(r.Readings) - failed - r.Count; dropped > 0 {
		text += fmt.Sprintf("; %d more set aside", dropped)
	}
	if failed > 0 {
		text += fmt.Sprintf("; %d more failed", failed)
	}
	var held []string
	for _, input := range r.Inputs {
		if input.fixed() {
			held = append(held, input.Name+" = "+playback.Amount(input.Quantity, plot.Given(input.Setting)))
		}
	}
	if held != nil {
		text += ". Held fixed: " + strings.Join(held, ", ")
	}
	if len(r.Inputs)-len(held) > 1 {
		text += ". Each plot varies one input, with the others as shown"
	}
	if r.Maximize {
		return text + ". Higher is better."
	}
	return text + ". Lower is better."
}
