//go:build unix

package cli

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// scatteredOven prints a yield that is up to 0.5 off, and sootyOven a soot too.
const (
	scatteredOven = `echo >> calls; awk -v t="$1" -v m="$2" 'END { printf "%.2f", 70 - (t-210)^2/200 - (m-25)^2/10 + 0.5*sin(NR*NR) }' calls`
	sootyOven     = scatteredOven + `; awk "BEGIN { print \"\", ($1-150)/20 + $2/10 }"`
)

func TestTuneEndsInTheUsersNamesWithAWayOn(t *testing.T) {
	for _, c := range []struct{ flags, script, want string }{
		{"", scatteredOven, "as in --measurements"},
		{"--delta 0.6", scatteredOven, "Without that option it goes on"},
		{"--delta 0.02", scatteredOven, "(?s)which --delta 0.02 does not allow.*as in --measurements"},
		{"--limit soot<=4.5 --step 5,1 --start 195,21", sootyOven, "say with --slope how fast soot can change"},
		{"--limit soot<=4.5 --start 220,30 --measurements 3", sootyOven, "No reading so far keeps the limit on soot"},
		{"--limit soot<=4.5 --step 5,1 --start 210,25", sootyOven, "time = 25, which is not shown to keep the limits"},
		{"--limit soot<=4.5 --step 10,1 --start 170,15", sootyOven, "temp = 1.0 +no other step is known to be good"},
		{"--maximize=false --measurements 9", scatteredOven, "Best setting for the lowest output"},
		{"--track --measurements 20", scatteredOven, "output is now"},
	} {
		onBench(t)
		status, out, errs := withScript(tuneOven+c.flags, c.script)
		jargon := regexp.MustCompile(`θ|Γ|limit 1|\[\d|(temp|time) = \d+\.\d{5}|--range changes|--columns`).FindString(errs + out)
		if status != statusOK || jargon != "" || !regexp.MustCompile(c.want).MatchString(errs+out) {
			t.Errorf("%s: status %d, %q in\n%s%s", c.flags, status, jargon, errs, out)
		}
	}
}

func TestALimitCanBeAddedLaterAndIsNotForgotten(t *testing.T) {
	onBench(t)
	writeFile(t, "oven.csv", "temp;time;yield\r\n200;25;69,5\r\n")
	status, _, errs := runMain("52 2.5\n", strings.Fields(tuneOven+"--limit soot<=4.5 --start 170,15")...)
	if log := readLog("oven.csv"); status != statusOK || !strings.Contains(errs, "gains a column for soot") || log != "temp;time;yield;soot;timestamp\r\n200;25;69,5\r\n170;15;52;2,5;NOW\r\n" {
		t.Errorf("status %d, %q, %s", status, log, errs)
	}
	for flags, want := range map[string]int{"": statusBadInput, "--limit soot<=4.5": statusOK, "--columns temp,time,yield": statusOK} {
		if status, _, errs := runMain("", strings.Fields(tuneOven+flags)...); status != want {
			t.Errorf("%q: status %d, %s", flags, status, errs)
		}
	}
}

func TestAPersonGetsRoundStepsThatKeepASafeStart(t *testing.T) {
	s := sim.Scenario{Controller: esc.Auto([]float64{150, 10, 0}, []float64{250, 40, 1})}
	s.Controller.Start, s.Controller.Constraints = []float64{170.3, 15.25, 0.123456789}, []esc.Constraint{{AtMost: new(4.5)}}
	roundForPerson(&s)
	if c := s.Controller; !slices.Equal(c.Resolution, []float64{0.1, 0.01, 0}) || !slices.Equal(c.Clip(c.Start), c.Start) {
		t.Errorf("steps of %v, and a start of %v", c.Resolution, c.Clip(c.Start))
	}
}

func TestNobodyTypesAtTheNullDevice(t *testing.T) {
	onBench(t)
	null, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer null.Close()
	var out, errs strings.Builder
	if Main(strings.Fields(tuneOven), null, &out, &errs); out.String() != "200 25\n" {
		t.Errorf("%q, %q", out.String(), errs.String())
	}
}
