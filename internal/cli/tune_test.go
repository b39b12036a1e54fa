//go:build unix

package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/kbesc/kbesc/internal/csvfile"
	"github.com/kbesc/kbesc/sim"
)

// Under the name kbesc, the tests' program is the command.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "kbesc" {
		os.Exit(Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

// onBench moves to an empty folder, with kbesc on the path.
func onBench(t *testing.T) {
	self, err := os.Executable()
	tools := t.TempDir()
	if err != nil || os.Symlink(self, filepath.Join(tools, "kbesc")) != nil {
		t.Fatal("cannot link the command", err)
	}
	t.Setenv("PATH", tools+":"+os.Getenv("PATH"))
	t.Chdir(t.TempDir())
}

func readLog(name string) string {
	content, _ := os.ReadFile(name)
	return regexp.MustCompile(`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}(Z|[+-]\d\d:\d\d)`).ReplaceAllString(string(content), "NOW")
}

func writeFile(t *testing.T, name, content string) {
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

const tuneOven = "tune --log oven.csv --range temp=150:250,time=10:40 --maximize "

// withScript runs kbesc with a shell script for its command, which finds the inputs in $1 and $2.
func withScript(args, script string) (status int, stdout, stderr string) {
	return runMain("", append(strings.Fields(args), "--", "sh", "-c", script, "sh")...)
}

func TestTheGuidesExamplesRunAsPrinted(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Python or Octave for each reading")
	}
	guide, err := os.ReadFile("../../docs/guides/tune.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("`(\\w+\\.(?:py|m))`.*\n\n```\\w+\n([^`]+)```\n\n```sh\n([^`]+)```").FindAllStringSubmatch(string(guide), -1)
	if len(examples) != 3 {
		t.Fatalf("found %d examples", len(examples))
	}
	for _, example := range examples {
		t.Run(example[1], func(t *testing.T) {
			onBench(t)
			writeFile(t, example[1], example[2])
			out, err := exec.Command("sh", "-c", example[3]).CombinedOutput()
			var temp, time float64
			_, setting, _ := strings.Cut(string(out), "Best setting")
			if found := regexp.MustCompile(`(?s)temp\D+([\d.]+).*?time\D+([\d.]+)`).FindStringSubmatch(setting); found != nil {
				fmt.Sscan(found[1]+" "+found[2], &temp, &time)
			}
			least, limited := 69.95, strings.Contains(example[3], "--limit")
			if limited {
				least = 66.5 // the best step within the limit gives 67.275
			}
			if err != nil || ovenYield(temp, time) < least || limited && (temp-150)/20+time/10 > 4.5 {
				t.Errorf("%v:\n%s", err, out)
			}
		})
	}
}

func TestTuneCountsReadingsOverRestarts(t *testing.T) {
	onBench(t)
	const script = `echo warming up; echo "$2 $1"; echo`
	args := "tune --log oven.csv --range time=10:40,temp=150:250 --output yield --limit heat<=300,heat>=100 --start temp=160,time=12 --measurements "
	withScript(args+"1", `echo 60 "$2"`)
	if got, want := readLog("oven.csv"), "time,temp,yield,heat,timestamp\n12,160,60,160,NOW\n"; got != want {
		t.Fatalf("%q, want %q", got, want)
	}
	for range 2 {
		status, out, errs := withScript(args+"3 --json", strings.Replace(script, "$2 $1", "$1, $2", 1))
		var trace sim.Trace
		if err := json.Unmarshal([]byte(out), &trace); err != nil || status != statusOK {
			t.Fatal(status, err, errs)
		}
		read := csvfile.Samples(trace)
		if len(read) != 3 || trace.End.Reason != sim.MeasurementsReached || read[2].Y != read[2].Theta[0] || read[2].Time <= 0 ||
			!slices.Equal(read[2].Constrained, []float64{read[2].Theta[1], read[2].Theta[1]}) {
			t.Errorf("%+v, ending with %q", read, trace.End.Message)
		}
	}
	if files, _ := os.ReadDir("."); len(files) != 1 {
		t.Errorf("left behind: %v", files)
	}
}

func TestTuneGoesOnFromEveryTear(t *testing.T) {
	onBench(t)
	const header, first, second = "temp,time,output,timestamp\n", "200,25,69.5,2026-03-01T10:00:00.000+01:00\n", "220,25,68.25,2026-03-01T10:05:00.000+01:00\n"
	const whole = header + first + second
	for cut := range len(whole) {
		writeFile(t, "oven.csv", whole[:cut])
		status, _, errs := runMain("", strings.Fields(tuneOven)...)
		want := header
		if cut > len(header+"200,25,69.5,") {
			want += "200,25,69.5,NOW\n"
		}
		if cut > len(header+first+"220,25,68.25,") {
			want += "220,25,68.25,NOW\n"
		}
		if got := readLog("oven.csv"); status != statusOK || got != want {
			t.Errorf("%q became %q; %s", whole[:cut], got, errs)
		}
	}
}

func TestTuneAddsRowsInTheLogsOwnManner(t *testing.T) {
	onBench(t)
	for before, after := range map[string]string{
		"Oven 2\r\nNo;Time (min);Temp \xb0C;Yield;Notes\r\n1;25;200;failed;ok": "Oven 2\r\nNo;Time (min);Temp \xb0C;Yield;Notes;timestamp\r\n1;25;200;failed;ok\r\n;T;T;61,5;;NOW\r\n",
		"when\ttemp\ttime\tyield\n2026-03-01 10:00\t200\t25\t69":               "when\ttemp\ttime\tyield\n2026-03-01 10:00\t200\t25\t69\nNOW\tT\tT\t61.5\n",
		"temp,time,yield,timestamp\n200,25,69,7\n\x00\x00\x00":                 "temp,time,yield,timestamp\n200,25,69,7\nT,T,61.5,NOW\n",
	} {
		writeFile(t, "oven.csv", before)
		_, out, errs := runMain("61.5\n", strings.Fields(tuneOven+"--step 1 --measurements 2")...)
		if got := readLog("oven.csv"); len(strings.Fields(out)) != 2 || !regexp.MustCompile("^"+strings.NewReplacer("T;", `\d+;`, "T,", `\d+,`, "T\t", `\d+\t`).
			Replace(regexp.QuoteMeta(strings.ToValidUTF8(after, "°")))+"$").MatchString(strings.ToValidUTF8(got, "°")) {
			t.Errorf("%q became %q; %s%s", before, got, out, errs)
		}
	}
}

func TestTuneTellsAFailedReadingFromABrokenBench(t *testing.T) {
	for _, c := range []struct {
		flags, script        string
		status, good, failed int
		says                 string
	}{
		{"--measurements 2", "echo failed: too hot", statusOK, 0, 2, "failed"},
		{"--measurements 1", "echo 5; exit 3", statusOK, 0, 1, "failed: exit status 3"},
		{"--measurements 1", "echo NaN", statusOK, 0, 1, "failed"},
		{"--measurements 1 --timeout 0.05", "sleep 60; echo 5", statusOK, 0, 1, "no answer within 50ms"},
		{"", "echo no device >&2; exit 1", statusFailed, 0, 0, "5 readings in a row failed (exit status 1: no device)"},
		{"", "echo failed", statusFailed, 0, 5, "none has worked yet"},
		{"", "[ -e used ] && exit 1; touch used; echo 5", statusFailed, 1, 0, "at a setting that worked before"},
		{"", "echo 5 V", statusFailed, 0, 0, `"V" is not a number`},
		{"", "true", statusFailed, 0, 0, "printed nothing"},
	} {
		onBench(t)
		status, _, errs := withScript(tuneOven+c.flags, c.script)
		log := readLog("oven.csv")
		failed := strings.Count(log, "failed")
		if status != c.status || failed != c.failed || strings.Count(log, "NOW") != c.good+failed || !strings.Contains(errs, c.says) {
			t.Errorf("%s: status %d, log\n%s%s", c.script, status, log, errs)
		}
	}
}

func TestTuneRefusesBeforeItWrites(t *testing.T) {
	onBench(t)
	for _, c := range []struct{ log, args, want string }{
		{"", "tune --range x=0:1", "--log"},
		{"", "tune --log oven.csv --range 0:1", "needs the name and the range"},
		{"", "tune --log absent/oven.csv --range x=0:1", "cannot write in its folder"},
		{"", "tune --log . --range x=0:1", "ordinary file"},
		{"", "tune --log oven.XLSX --range x=0:1", "no workbook"},
		{"temp,time,yield\n200,25,69\n", tuneOven + "--limit soot<=4.5", "known to keep it"},
		{"temp,time,yield,soot,timestamp\n190,20,65,4,1\n200,20,failed,,2\n", tuneOven, "give it again, as in --limit 'soot<=…'"},
		{"temp,time,yield,soot,timestamp\n190,20,65,4,1\n", tuneOven + "--limit sot<=4.5 --start 190,20", "has readings of soot"},
		{"", "tune --log oven.csv --range x=1:1", "nothing to tune"},
		{"", tuneOven + "measure.py", "a command goes after --"},
		{"", tuneOven + "-- ./absent.py", "cannot start"},
		{"", tuneOven + "--output temp", "two columns"},
		{"", tuneOven + "--limit soot", "with the quotes"},
		{"", tuneOven + "--limit soot<=4.5", "known to keep it"},
		{"", tuneOven + "--limit soot<=4.5 --start temp=190", "--start time="},
		{"", tuneOven + "--limit soot<=4.5 --start 193,21 --step 5,1", "temp = 195, time = 21, is not known to keep"},
		{"", tuneOven + "--start temp=100", "outside its range"},
		{"", tuneOven + "--step 50", "more than the range of time"},
		{"temp,time,yield,soot\n200,25,69,5\n193,21,66,4\n", tuneOven + "--limit soot<=4.5 --step 5,1", "no reading shows one"},
		{"speed,feed,wear\n1,2,3\n", tuneOven, `"temp" is not one of the inputs`},
		{"temp,time,fan,yield\n200,25,1,3\n200,25,2,4\n", tuneOven, "input fan has none"},
		{"temp,time,yield\n200,25,69\n2OO,25,69\n", tuneOven, "line 3"},
		{"200,25,69\n", tuneOven, "names its columns"},
		{"t\x00,\x00y\x00\n\x00", tuneOven, "CSV in UTF-8"},
		{"| temp | time | note | y |\n| 200 | 25 | a | 69 | # b\n", "tune --log oven.csv --columns 1,3", "line 2"},
	} {
		if os.Remove("oven.csv"); c.log != "" {
			writeFile(t, "oven.csv", c.log)
		}
		status, out, errs := runMain("1\n", strings.Fields(c.args)...)
		if status != statusBadInput || out != "" || !strings.Contains(errs, c.want) || strings.Count(errs, "\n") != 1 || readLog("oven.csv") != c.log {
			t.Errorf("%s: status %d, log %q, message %q; want %q", c.args, status, readLog("oven.csv"), errs, c.want)
		}
	}
}

// A piped is kbesc tune in a process of its own.
type piped struct {
	*exec.Cmd
	answers  io.Writer
	settings *bufio.Scanner
	report   *strings.Builder
}

func startPiped(t *testing.T, args ...string) piped {
	p := piped{Cmd: exec.Command("kbesc", args...), report: &strings.Builder{}}
	p.answers, _ = p.StdinPipe()
	out, _ := p.StdoutPipe()
	p.settings, p.Stderr, p.SysProcAttr = bufio.NewScanner(out), p.report, &syscall.SysProcAttr{Setpgid: true}
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { p.Process.Kill() })
	return p
}

// answer gives so many readings, and returns once the next is asked for.
func (p piped) answer(readings int) {
	for ; p.settings.Scan() && readings > 0; readings-- {
		var temp, time float64
		fmt.Sscan(p.settings.Text(), &temp, &time)
		fmt.Fprintln(p.answers, ovenYield(temp, time))
	}
}

func TestMoreMeasurementsTakeAFinishedLogFurther(t *testing.T) {
	onBench(t)
	var counts []int
	for _, flags := range []string{"--measurements 40", "", "--measurements 40"} {
		p := startPiped(t, strings.Fields(tuneOven+flags)...)
		p.answer(100)
		if err := p.Wait(); err != nil {
			t.Fatal(err, p.report)
		}
		counts = append(counts, strings.Count(readLog("oven.csv"), "NOW"))
	}
	if counts[0] >= 40 || counts[1] != counts[0] || counts[2] != 40 {
		t.Errorf("the log has %v readings in turn", counts)
	}
}

func TestTuneSurvivesAKillARivalAndAnEditor(t *testing.T) {
	onBench(t)
	first := startPiped(t, strings.Fields(tuneOven)...)
	first.answer(3)
	if status, _, errs := runMain("1\n", strings.Fields(strings.Replace(tuneOven, "oven", "./oven", 1))...); status != statusBadInput || !strings.Contains(errs, "another kbesc tune") {
		t.Errorf("a second has status %d: %s", status, errs)
	}
	first.Process.Kill()
	first.Wait()

	second := startPiped(t, strings.Fields(tuneOven)...)
	second.answer(1)
	content, _ := os.ReadFile("oven.csv")
	writeFile(t, "saved", string(content)+"210,25,70")
	os.Rename("saved", "oven.csv")
	fmt.Fprintln(second.answers, 60)
	second.answer(0)
	second.Process.Signal(os.Interrupt)
	err := second.Wait()
	if log, report := readLog("oven.csv"), second.report.String(); err != nil || strings.Count(log, "NOW") != 5 || !strings.Contains(log, "\n210,25,70\n") ||
		!strings.Contains(report, "from 6 readings") || !strings.Contains(report, "has 6 readings") {
		t.Errorf("%v, with the log\n%s%s", err, log, report)
	}
}

// A terminal interrupts the whole process group.
func TestAnInterruptedCommandIsNoFailedReading(t *testing.T) {
	for _, flags := range []string{"", "--timeout 60"} {
		onBench(t)
		const script = `[ -e used ] || { touch used; echo 5; exit; }; trap 'touch tidied; exit 1' INT; kill -INT -$PPID; while :; do sleep 0.01; done`
		p := startPiped(t, append(strings.Fields(tuneOven+flags), "--", "sh", "-c", script)...)
		var result string
		for p.settings.Scan() {
			result += p.settings.Text()
		}
		err := p.Wait()
		if _, untidy := os.Stat("tidied"); err != nil || untidy != nil || !strings.HasSuffix(readLog("oven.csv"), "timestamp\n200,25,5,NOW\n") || !strings.Contains(result, "There, output is") {
			t.Errorf("%s: %v, %v, with the log\n%s%s%s", flags, err, untidy, readLog("oven.csv"), result, p.report)
		}
	}
}
