package cli

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// printResult writes the best setting, what it gives and what each input does, in the plant's own names.
func printResult(w io.Writer, r *esc.Result, plant sim.PlantInfo, c esc.Settings) {
	output, from := plant.Output, counted(r.Readings, "reading")
	// Before the inputs have been varied, or if that changed nothing, no setting is best.
	spanned := slices.ContainsFunc(r.Inputs, func(in esc.InputEffect) bool { return in.Span[0] < in.Span[1] })
	alike := r.Alike && r.Gain.Low <= 0 && !spanned
	switch {
	case r.Unsafe:
		fmt.Fprintf(w, "No setting is known to keep the limits, from %s. Nor is this one:\n", from)
	case alike:
		fmt.Fprintf(w, "No setting is known to be better than another, from %s. This is one:\n", from)
	default:
		fmt.Fprintf(w, "Best setting for the %s %s, from %s:\n", map[bool]string{true: "highest", false: "lowest"}[c.Maximize], output.Name, from)
	}
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	for i, in := range r.Inputs {
		q, show := plant.Inputs[i], settingFormat(c, i, r.Theta[i], in.Span)
		remark := ""
		switch {
		case len(c.Lower) > 0 && len(c.Upper) > 0 && c.Lower[i] == c.Upper[i]:
			remark = "\theld fixed"
		case alike || r.Unsafe:
		case in.Idle:
			remark = "\tmakes no difference that matters"
		case in.Span[0] < in.Span[1]:
			remark = fmt.Sprintf("\tgood from %s to %s; its range moves %s by %s", show(in.Span[0]), show(in.Span[1]), output.Name, withUnit(twoDigits(in.Effect), output))
		case in.Effect > 0 && isStepped(c, i) && r.Readings > 2*len(r.Inputs)+2:
			remark = fmt.Sprintf("\tno other step is known to be good; its range moves %s by %s", output.Name, withUnit(twoDigits(in.Effect), output))
		case in.Effect > 0 && spanned:
			remark = fmt.Sprintf("\tits range moves %s by %s", output.Name, withUnit(twoDigits(in.Effect), output))
		}
		fmt.Fprintf(table, "  %s = %s%s\n", q.Name, withUnit(show(r.Theta[i]), q), remark)
	}
	table.Flush()

	is := "is"
	if c.Tracks() || r.Drift != nil {
		is = "is now"
	}
	fmt.Fprintf(w, "There, %s %s %s.\n", output.Name, is, withInterval(r.Output, output, r.Near))
	for i, limited := range r.Constrained {
		limit, side := c.Constraints[i].AtMost, "at most"
		if limit == nil {
			limit, side = c.Constraints[i].AtLeast, "at least"
		}
		q := plant.Constrained[i]
		fmt.Fprintf(w, "There, %s %s %s, and must be %s %s.\n", q.Name, is, withInterval(limited, q, math.Inf(1)), side, withUnit(textfile.FormatNumber(*limit), q))
	}
	if start := c.Clip(c.Start); !alike && !r.Unsafe && !slices.Equal(start, r.Theta) {
		for i, x := range start {
			start[i], _ = strconv.ParseFloat(settingFormat(c, i, x, [2]float64{})(x), 64)
		}
		gain, where := withInterval(r.Gain, output, r.Near), nameValues(plant.Inputs, start)
		switch {
		case r.Gain.Estimate < 0 && len(c.Constraints) > 0:
			fmt.Fprintf(w, "The gain is %s over the start, %s, which is not shown to keep the limits.\n", gain, where)
		case r.Gain.Low <= 0:
			fmt.Fprintf(w, "The gain is %s over the start, %s. So there may be none.\n", gain, where)
		default:
			fmt.Fprintf(w, "The gain is %s over the start, %s.\n", gain, where)
		}
	}
	fmt.Fprint(w, "Brackets are 95% intervals from a fitted model, and prove nothing.")
	if spanned && !r.Unsafe {
		fmt.Fprintf(w, " Good means within %s of the best.", withUnit(twoDigits(r.Near), output))
	}
	fmt.Fprintln(w)
}

func isStepped(c esc.Settings, input int) bool {
	return len(c.Resolution) > 0 && c.Resolution[input] > 0
}

// settingFormat gives an input's values the digits that tell its span's ends from its best. A step,
// an end of the range and a setting that a limit may hem in are not rounded away.
func settingFormat(c esc.Settings, input int, best float64, span [2]float64) func(float64) string {
	width := span[1] - span[0]
	if len(c.Lower) > 0 && len(c.Upper) > 0 {
		if whole := c.Upper[input] - c.Lower[input]; width == 0 || width > whole/10 {
			width = whole / 10
		}
	}
	if len(c.Logarithmic) > 0 && c.Logarithmic[input] {
		width = min(width, best)
	}
	unit := max(width/10, 1e-9*math.Abs(best))
	if len(c.Constraints) > 0 {
		unit /= 100
	}
	return func(x float64) string {
		isEnd := len(c.Lower) > 0 && x == c.Lower[input] || len(c.Upper) > 0 && x == c.Upper[input]
		if isEnd || isStepped(c, input) {
			return rounded(x, 1e-9*math.Abs(x), math.Round)
		}
		return rounded(x, unit, math.Round)
	}
}

// shortened keeps the digits that tell ten thousand settings apart. A step, and a number that someone may have typed, keep all theirs.
func shortened(c esc.Settings, theta []float64) []float64 {
	short := slices.Clone(theta)
	for i, x := range theta {
		unit := (c.Upper[i] - c.Lower[i]) / 1e4
		if decades.Inputs(c.Logarithmic).Has(i) {
			unit = x / 1e3
		}
		if typed, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 6, 64), 64); x != typed && (c.Resolution == nil || c.Resolution[i] == 0) {
			short[i], _ = strconv.ParseFloat(rounded(x, unit, math.Round), 64)
		}
	}
	return short
}

// withInterval writes "69.9 % (69.6 to 70.2)". The ends are rounded outward, to the digit that tells them apart.
// Beyond the seventh, a digit is given only if a difference that matters needs it.
func withInterval(e esc.Estimate, q sim.Quantity, matters float64) string {
	unit := max((e.High-e.Low)/5, min(1e-6*math.Abs(e.Estimate), matters/10), 1e-14*math.Abs(e.Estimate))
	return fmt.Sprintf("%s (%s to %s)", withUnit(rounded(e.Estimate, unit, math.Round), q), rounded(e.Low, unit, math.Floor), rounded(e.High, unit, math.Ceil))
}

func twoDigits(x float64) string { return rounded(x, math.Abs(x)/10, math.Round) }

// rounded writes a whole number of the greatest power of ten that is within the unit.
func rounded(x, unit float64, whole func(float64) float64) string {
	if power := math.Pow10(int(math.Floor(math.Log10(max(unit, 1e-300))))); unit > 0 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(whole(x/power)*power, 'e', 13, 64), 64)
	}
	return strings.Replace(textfile.FormatNumber(x), "e-0", "e-", 1)
}

// printLimitCaveat says what a search's care for the limits rests on.
func printLimitCaveat(w io.Writer, c esc.Settings) {
	if c.Tracks() && len(c.Constraints) > 0 {
		fmt.Fprintln(w, "The limits are kept at steady state by a fitted model, which is no promise.")
	} else if slices.ContainsFunc(c.Constraints, func(limit esc.Constraint) bool { return limit.Slope == nil }) {
		fmt.Fprintln(w, "The limits are kept at steady state by a fitted model, which is no promise. A bound on an output's slope allows a proof.")
	} else if len(c.Constraints) > 0 {
		fmt.Fprintln(w, "The limits are kept at steady state, provided that the slopes and the errors are as stated or estimated.")
	}
}
