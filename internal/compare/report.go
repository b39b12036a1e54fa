package compare

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/kbesc/kbesc/internal/csvfile"
)

// WriteCSV writes a row for each result. A number that does not exist is empty.
func WriteCSV(w io.Writer, results []Result) error {
	number := csvfile.Number
	rows := [][]string{{"scenario", "controller", "reached", "measurements", "plantTime", "costIncurred", "falseCertificates", "finalGap", "failure",
		"startGap", "certifiedSteps", "violations", "worstExcess"}}
	peers := peerNames(results)
	for _, peer := range peers {
		rows[0] = append(rows[0], csvfile.Text(peer))
	}
	for _, r := range results {
		row := []string{
			csvfile.Text(r.Problem), r.Method, strconv.FormatBool(r.Reached), r.countCell("", ""),
			number(r.Time), number(r.Incurred), strconv.Itoa(r.FalseCertificates), number(r.Gap), csvfile.Text(r.Failure),
			number(r.StartGap), strconv.Itoa(r.CertifiedSteps), strconv.Itoa(r.Violations), number(r.WorstExcess),
		}
		for _, peer := range peers {
			row = append(row, r.peerCell(peer, ""))
		}
		rows = append(rows, row)
	}
	return csvfile.Write(w, rows)
}

// Printable returns a problem's name without what would upset a terminal.
func Printable(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name)
}

// WriteTable writes the results for reading, and for several problems a summary
// of each method.
func WriteTable(w io.Writer, results []Result) error {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "scenario\tcontroller\tmeasurements\tplant time\tcost incurred\tfalse certificates\tfinal gap")
	limited := slices.ContainsFunc(results, func(r Result) bool { return r.Limited })
	if limited {
		fmt.Fprint(table, "\tviolations")
	}
	peers := peerNames(results)
	for _, peer := range peers {
		fmt.Fprint(table, "\t", Printable(peer))
	}
	fmt.Fprintln(table)
	var methods, notes []string
	byMethod := map[string][]Result{}
	for _, r := range results {
		over := ""
		if !r.Reached {
			over = ">"
		}
		incurred := short(r.Incurred, 3)
		if incurred != "-" {
			incurred = over + incurred
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s%s\t%s\t%d\t%s", Printable(r.Problem), r.Method,
			r.countCell(over, "-"), over, short(r.Time, 4), incurred, r.FalseCertificates, short(r.Gap, 2))
		if r.Limited {
			fmt.Fprint(table, "\t", r.Violations)
		} else if limited {
			fmt.Fprint(table, "\t-")
		}
		for _, peer := range peers {
			fmt.Fprint(table, "\t", r.peerCell(peer, "-"))
		}
		fmt.Fprintln(table)
		if r.Failure != "" {
			notes = append(notes, fmt.Sprintf("%s, %s: %s", Printable(r.Problem), r.Method, r.Failure))
		}
		if byMethod[r.Method] == nil {
			methods = append(methods, r.Method)
		}
		byMethod[r.Method] = append(byMethod[r.Method], r)
	}
	counted := slices.DeleteFunc(slices.Clone(methods), func(method string) bool { return !byMethod[method][0].Counted() })
	if len(counted) < len(methods) {
		notes = append(notes, "The sinusoid reads the output all the time, so it has no count of measurements. Its budget is their plant time.")
	}
	if len(peers) > 0 && len(counted) > 0 {
		notes = append(notes, writeBesidePeers(table, counted, byMethod, peers)...)
	} else if len(results) > len(methods) {
		fmt.Fprintln(table, "\ncontroller\treached\tmedian measurements\tmost measurements\tfalse certificates")
		for _, method := range methods {
			fmt.Fprintf(table, "%s\t%s\n", method, summarise(byMethod[method]))
		}
	}
	if limited {
		notes = append(notes, writeViolations(table, methods, byMethod)...)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	text.WriteString("\nFigures count until the true output stays within the tolerance of the best.\n")
	if slices.ContainsFunc(results, func(r Result) bool { return !r.Reached }) {
		text.WriteString("A run marked > did not get there: its figures are what it spent.\n")
	}
	for _, note := range notes {
		text.WriteString(note + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// writeViolations summarises the runs that have limits on outputs, and returns
// sentences that explain the figures.
func writeViolations(table io.Writer, methods []string, byMethod map[string][]Result) []string {
	fmt.Fprintln(table, "\ncontroller\truns that broke a limit\tviolations\tworst excess")
	for _, method := range methods {
		runs, broke, violations, worst := 0, 0, 0, 0.0
		for _, r := range byMethod[method] {
			if r.Limited {
				runs, broke, violations, worst = runs+1, broke+min(r.Violations, 1), violations+r.Violations, max(worst, r.WorstExcess)
			}
		}
		fmt.Fprintf(table, "%s\t%d of %d\t%d\t%s\n", method, broke, runs, violations, short(worst, 2))
	}
	runs, broke, violations := 0, 0, 0
	for _, r := range byMethod[methods[0]] {
		if n := r.CobylaViolations; n != nil {
			runs, broke, violations = runs+1, broke+min(*n, 1), violations+*n
		}
	}
	if runs > 0 {
		fmt.Fprintf(table, "cobyla (recorded)\t%d of %d\t%d\t-\n", broke, runs, violations)
	}
	return []string{"A violation is a point, measured or moved to, where a true output is beyond its limit. A run that ends there has not reached the best."}
}

// summarise ranks a run that did not reach its goal after all that did.
func summarise(results []Result) string {
	var counts []float64
	reached, falseCertificates := 0, 0
	for _, r := range results {
		count := math.Inf(1)
		if r.Reached {
			reached++
		}
		if r.Reached && r.Counted() {
			count = float64(r.Measurements)
		}
		counts = append(counts, count)
		falseCertificates += r.FalseCertificates
	}
	slices.Sort(counts)
	n := len(counts)
	median := (counts[(n-1)/2] + counts[n/2]) / 2
	return fmt.Sprintf("%d of %d\t%s\t%s\t%d", reached, n, short(median, 7), short(counts[n-1], 7), falseCertificates)
}

// short rounds to so many digits, without an exponent for everyday sizes.
func short(v float64, digits int) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return "-"
	}
	if v >= math.Pow10(digits-1)*9 && v < 1e7 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}
