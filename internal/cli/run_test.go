package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

func runMain(stdin string, args ...string) (status int, stdout, stderr string) {
	var out, err bytes.Buffer
	status = Main(args, strings.NewReader(stdin), &out, &err)
	return status, out.String(), err.String()
}

func scratchFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRunPrintsATable(t *testing.T) {
	for scenario, wants := range map[string][]string{
		`{}`:                                {"certified at mu = 14.1", "descent not proved", "Updates: 25. Certified steps: 4. Measurements: 84."},
		`{"controller":{"kind":"probing"}}`: {"certified to gain at least", "No input within reach is better by more than"},
		`{"plant":{"kind":"manual"}}`:       {"Waiting for a reading at [-2.01 -4]."},
		`{"events":[{"afterUpdate":2,"set":{"plant":{"optimum":[-5,-7]}}}]}`: {"FALSE CERTIFICATE; the cost has moved", "on a conflict"},
	} {
		status, out, errs := runMain(scenario, "run", "-")
		for _, want := range wants {
			if status != statusOK || !strings.Contains(out, want) {
				t.Errorf("%s: status %d, no %q in\n%s%s", scenario, status, want, out, errs)
			}
		}
	}
}

func TestRunTakesFlagsOnEitherSide(t *testing.T) {
	scenario := scratchFile(t, "s.json", `{"updates":1,"data":[{"theta":[3,1],"y":-1}]}`)
	data := scratchFile(t, "d.csv", "theta1;theta2;y\r\n-2;-4;-0,3679\r\n")
	for _, args := range [][]string{
		{"run", "--json", "--data", data, scenario},
		{"run", scenario, "--data=" + data, "-json"},
		{"run", "--data", "-", "--json", "--", scenario},
	} {
		status, out, errs := runMain("-2 -4 -0.3679", args...)
		var trace sim.Trace
		if err := json.Unmarshal([]byte(out), &trace); err != nil || status != statusOK {
			t.Fatalf("%v: status %d, %v, %s", args, status, err, errs)
		}
		if d, u := trace.Scenario.Data, trace.Updates[0]; len(d) != 2 || d[1].Y != -0.3679 || u.Kind != "kernel" || u.Measurements != 0 {
			t.Errorf("%v: data %v, update %+v", args, d, u)
		}
		if _, again, _ := runMain(out, "run", "--json", "-"); again != out {
			t.Errorf("%v: the trace does not replay", args)
		}
	}
}

func TestRunRefusesBadInput(t *testing.T) {
	broken := scratchFile(t, "d.csv", "0,0,1\n0,zero,1\n")
	for _, c := range []struct {
		stdin string
		args  []string
		want  string
	}{
		{"", []string{"walk"}, `unknown command "walk"`},
		{"", []string{"run", "--jsno"}, "jsno"},
		{"", []string{"run", "--data"}, "data"},
		{"", []string{"run", "a", "b"}, "expected one scenario"},
		{"", []string{"run", "absent.json"}, "absent.json"},
		{"", []string{"run", "--data", broken}, "d.csv: line 2"},
		{"{}", []string{"run", "--data", "-", "-"}, "standard input already holds"},
		{"{\n,", []string{"run", "-"}, "standard input: line 2"},
		{`{"controller":{"gamma":-1}}`, []string{"run", "--json", "-"}, "controller.gamma"},
	} {
		status, out, errs := runMain(c.stdin, c.args...)
		if status != statusBadInput || out != "" || !strings.Contains(errs, c.want) || strings.Count(errs, "\n") != 1 {
			t.Errorf("%v: status %d, output %q, message %q; want %q", c.args, status, out, errs, c.want)
		}
	}
}

func TestRunKeepsTheTraceOfAFailure(t *testing.T) {
	const scenario = `{"plant":{"kind":"formula","inputs":1,"output":"sqrt(theta1)"},"controller":{"kind":"standard","start":[4]}}`
	status, out, errs := runMain(scenario, "run", "--json", "-")
	var trace sim.Trace
	if err := json.Unmarshal([]byte(out), &trace); err != nil || len(trace.Updates) == 0 || status != statusFailed || !strings.Contains(errs, trace.End.Message) {
		t.Errorf("status %d, %d updates, %v, message %q", status, len(trace.Updates), err, errs)
	}
}

func TestHelpListsCommandsAndFlags(t *testing.T) {
	for want, args := range map[string][]string{"run a scenario": {"--help"}, "-data FILE": {"help", "run"}} {
		if status, out, _ := runMain("", args...); status != statusOK || !strings.Contains(out, want) {
			t.Errorf("%v: status %d, no %q in %s", args, status, want, out)
		}
	}
}
