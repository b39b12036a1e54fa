package textfile

import (
	"slices"
	"strings"
	"unicode"
)

// Wanted has a name, or "", for each input and constrained output of a plant. With
// no inputs it leaves their number open.
type Wanted struct {
	Inputs      []string
	Output      string
	Constrained []string
}

// Words in a column's name that hint at its role, the surest first.
var (
	gains = strings.Fields("yield yld ausbeute rendement score profit efficiency purity conversion selectivity accuracy " +
		"throughput fitness reward productivity titer titre ton tof sty")
	// merits are to be high in an output, but may be set too, as an ionic strength is.
	merits  = strings.Fields("quality strength toughness hardness conductivity recovery rating coupling life lifetime")
	losses  = strings.Fields("cost loss error defects waste scrap rmse mse misfit instability impurity")
	results = strings.Fields("output result response objective outcome")

	bookkeeping = strings.Fields("run no nr id index row sample trial batch experiment exp test iteration update measurement " +
		"number date day year timestamp operator replicate rep seed unnamed name note notes comment comments remark remarks " +
		"idx num point entry item versuch lauf nummer essai")
	// designs are the columns with which programs for designed experiments order the runs, without their spaces.
	designs = strings.Fields("stdorder standardorder runorder centerpt pttype block blocks")
	spreads = strings.Fields("sd std stdev stddev sem uncertainty")
	// parameterMarks begin the names of the inputs in the exports of tuning programs.
	parameterMarks = strings.Fields("params_ params. param_ config/ config.")
)

func (c Column) words() []string {
	return strings.FieldsFunc(strings.ToLower(c.Name), func(r rune) bool { return !unicode.IsLetter(r) })
}

// endsIn looks at the noun alone: a "recovery time" is a time.
func (c Column) endsIn(words ...string) bool {
	own := c.words()
	return len(own) > 0 && slices.Contains(words, own[len(own)-1])
}

func (c Column) isParameter() bool {
	return slices.ContainsFunc(parameterMarks, func(mark string) bool { return strings.HasPrefix(c.Name, mark) })
}

// IsBetterHigh reports whether its name suggests an output to maximise.
func (c Column) IsBetterHigh() bool {
	return (c.mentions(gains) || c.mentions(merits)) && !c.mentions(losses)
}

func (c Column) mentions(words []string) bool {
	return slices.ContainsFunc(c.words(), func(word string) bool { return slices.Contains(words, word) })
}

// isBookkeeping is true of "Run no." and "#", but not of "Run time".
func (c Column) isBookkeeping() bool {
	other := slices.ContainsFunc(c.words(), func(word string) bool { return !slices.Contains(bookkeeping, word) })
	return !other && c.Unit == "" || c.margin || c.mentions(spreads) || slices.Contains(designs, strings.Join(c.words(), ""))
}

// Guess gives the columns their likeliest roles. A column with a wanted name has
// that role. Otherwise the output is one named like a result, or the last, and the
// inputs are those before it that vary and do not merely number the rows.
func (s *Sheet) Guess(wanted Wanted) (Choice, error) {
	g := guesser{Sheet: s}
	inputs, output, constrained := g.byName(wanted.Inputs), g.byName([]string{wanted.Output})[0], g.byName(wanted.Constrained)
	if len(inputs) == 0 {
		inputs = slices.Repeat([]int{Unchosen}, s.numberedInputs())
	}
	for k := range inputs {
		if inputs[k] == Unchosen {
			inputs[k] = g.take(g.free(func(c Column) bool { return roleAmong(c.Header, len(inputs)) == k+1 }))
		}
	}
	if parameters := g.free(Column.isParameter); len(parameters) > 0 {
		if len(inputs) == 0 {
			inputs = slices.Repeat([]int{Unchosen}, len(parameters))
		}
		g.fill(inputs, parameters)
	}
	if output == Unchosen {
		output = g.output(countUnchosen(inputs), countUnchosen(constrained))
	}
	before := func(c Column) bool { return output != Unchosen && c.place < s.Columns[output].place }
	if len(inputs) == 0 {
		likely := s.preferring(g.likely(1), before)
		likely = s.preferring(likely, func(c Column) bool { return !c.endsIn(gains...) })
		inputs = slices.Repeat([]int{Unchosen}, max(len(likely), 1))
		g.fill(inputs, likely)
	}
	g.fill(inputs, g.likely(countUnchosen(inputs)))
	after := g.free(func(c Column) bool { return !before(c) && !c.isBookkeeping() })
	g.fill(constrained, append(after, g.free(before)...))

	if output == Unchosen || countUnchosen(inputs)+countUnchosen(constrained) > 0 {
		numeric := s.where(func(_ int, c Column) bool { return c.Numeric })
		return Choice{}, errorAt(0, "found %s of numbers (%s), but expected %d: %s, then %s",
			plural(len(numeric), "column"), s.list(numeric), len(inputs)+1+len(constrained), plural(len(inputs), "input"), plural(1+len(constrained), "output"))
	}
	return Choice{Inputs: inputs, Output: output, Constrained: constrained, Maximize: s.Columns[output].IsBetterHigh()}, nil
}

// Complete is Guess for a new experiment in which some columns have their roles
// already. Further inputs may join those that are known.
func (s *Sheet) Complete(known Choice) (Choice, error) {
	// The known columns are hidden from the guess of the output, and the outputs from that of the inputs.
	hiding := func(columns ...int) *Sheet {
		rest := *s
		rest.Columns = slices.Clone(s.Columns)
		for _, i := range columns {
			rest.Columns[i].Numeric = false
		}
		return &rest
	}
	if known.Output == Unchosen && len(known.Inputs) > 0 {
		g := guesser{Sheet: hiding(known.Constrained...), taken: slices.Clone(known.Inputs)}
		if known.Output = g.output(0, 0); known.Output == Unchosen {
			return known, errorAt(0, "no column of numbers is left for the output, beside %s", s.list(slices.Concat(known.Inputs, known.Constrained)))
		}
	}
	var wanted Wanted
	if known.Output != Unchosen {
		wanted.Output = s.Columns[known.Output].Name
	}
	choice, err := hiding(known.Constrained...).Guess(wanted)
	choice.Inputs, choice.Constrained = append(choice.Inputs, known.Inputs...), known.Constrained
	if len(known.Inputs) > 0 {
		choice.Inputs = slices.Compact(slices.Sorted(slices.Values(choice.Inputs)))
	}
	return choice, err
}

// numberedInputs counts the columns called theta1, theta2, …, if the output is named
// in that way too. Only then are they known to be all the inputs.
func (s *Sheet) numberedInputs() (n int) {
	named := func(r int) int {
		return len(s.where(func(_ int, c Column) bool { return roleAmong(c.Header, 0) == r }))
	}
	for named(outputRole) > 0 && named(n+1) == 1 {
		n++
	}
	return n
}

// HasHeader reports whether the columns have names.
func (s *Sheet) HasHeader() bool { return len(s.header.cells) > 0 }

// HasHeaders reports whether the columns have exactly these.
func (s *Sheet) HasHeaders(headers []string) bool { return slices.Equal(s.header.cells, headers) }

// HasOwnNames reports whether the header names quantities of the user's, which may
// belong to any plant and stand in any order, rather than theta1, theta2, … and y.
func (s *Sheet) HasOwnNames() bool {
	return s.HasHeader() && s.numberedInputs() == 0 && slices.ContainsFunc(s.Columns, func(c Column) bool {
		return c.Numeric && role(c.Header) == unknownRole && !c.isBookkeeping() && s.header.cell(c.place) != ""
	})
}

// preferring keeps the columns of one kind, or all if there are none.
func (s *Sheet) preferring(columns []int, is func(Column) bool) []int {
	if kept := slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return !is(s.Columns[i]) }); len(kept) > 0 {
		return kept
	}
	return columns
}

// Unchosen stands for a column that is not known yet.
const Unchosen = -1

func countUnchosen(columns []int) int {
	return len(columns) - len(slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return i == Unchosen }))
}

// A guesser gives out each column of numbers once.
type guesser struct {
	*Sheet
	taken []int
}

func (g *guesser) free(is func(Column) bool) []int {
	return g.where(func(i int, c Column) bool { return c.Numeric && !slices.Contains(g.taken, i) && is(c) })
}

// take gives out the first of some columns that is still free.
func (g *guesser) take(columns []int) int {
	for _, i := range columns {
		if !slices.Contains(g.taken, i) {
			g.taken = append(g.taken, i)
			return i
		}
	}
	return Unchosen
}

func (g *guesser) fill(roles, from []int) {
	for k := range roles {
		if roles[k] == Unchosen {
			roles[k] = g.take(from)
		}
	}
}

func (g *guesser) byName(names []string) (columns []int) {
	for _, name := range names {
		columns = append(columns, g.take(slices.Concat(
			g.free(func(c Column) bool { return c.Name == name }),
			g.free(func(c Column) bool { return fold(c.Name) == fold(name) || fold(c.Header) == fold(name) }),
			g.free(func(c Column) bool { return len(name) >= 3 && strings.HasPrefix(fold(c.Name), fold(name)) }),
		)))
	}
	return columns
}

// likely returns the free columns that look like measurements, and less likely
// ones too if there are fewer than needed.
func (g *guesser) likely(needed int) (columns []int) {
	measured := func(c Column) bool {
		return !c.isBookkeeping() && !c.sparse && !(c.counting && c.Unit == "" && c.place == g.Columns[0].place)
	}
	for _, is := range []func(Column) bool{
		func(c Column) bool { return measured(c) && c.Min < c.Max },
		measured,
		func(c Column) bool { return !c.isBookkeeping() },
		func(Column) bool { return true },
	} {
		if columns = g.free(is); len(columns) >= needed {
			break
		}
	}
	return columns
}

// output takes a column, and leaves enough for the roles that have none yet.
func (g *guesser) output(inputs, constrained int) int {
	if len(g.taken) == 0 {
		inputs = max(inputs, 1)
	}
	likely := g.likely(inputs + 1 + constrained)
	// Beside a column of any other name, x2 is an input.
	if ranked := g.preferring(likely, func(c Column) bool { return role(c.Header) < 1 }); constrained == 0 && len(likely) > len(ranked)+1 {
		likely = ranked
	}
	// After x, and before a further column, y is a coordinate.
	coordinates := len(g.free(func(c Column) bool { return fold(c.Name) == "x" })) > 0 && len(likely) > 2
	named := g.free(func(c Column) bool { return role(c.Header) == outputRole && !(coordinates && fold(c.Name) == "y") })
	also := func(is func(Column) bool) {
		named = append(named, g.free(func(c Column) bool { return is(c) && !c.isBookkeeping() && !c.isParameter() })...)
	}
	also(func(c Column) bool { return fold(c.Name) == "mean test score" }) // scikit-learn lists each fold's before it
	for _, word := range slices.Concat(gains, losses, results) {
		also(func(c Column) bool { return c.endsIn(word) })
	}
	also(func(c Column) bool {
		return slices.Equal(c.words(), []string{"value"}) || slices.Equal(c.words(), []string{"values"})
	})
	last := likely[max(len(likely)-1-constrained, 0):]
	// A weaker hint counts for less than that hint on the last column.
	hinted := func(c Column) bool { return c.mentions(slices.Concat(gains, merits, losses, results)) }
	if len(last) == 0 || !hinted(g.Columns[last[0]]) {
		also(hinted)
	}
	return g.take(append(named, last...))
}
