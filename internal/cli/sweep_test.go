package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSweepCommand(t *testing.T) {
	for _, c := range []struct {
		args, input string
		status      int
		want        string // on standard output, or on standard error if it fails
	}{
		{"--vary controller.delta=0.001,0.01 --controllers standard --csv", "", 0, "0.001,1,standard,68,0.0025,true,680,"},
		{"--vary controller.delta=0.001,0.01 --controllers standard --csv", "", 0, "0.01,1,standard,68,0.0025,true,680,"},
		{"- --vary controller.gamma=1.05 --controllers kernel --tolerance 1.5e-4 --csv", "{}", 0, "1.05,1,kernel,44,0.00015,"},
		{"--vary controller.gamma=1.05 --controllers kernel,standard", "", 0, "kernel      1 of 1   24                   65%"},
		{"--seeds 2 --controllers probing --csv -", `{"plant":{"seed":7}}`, 0, "\n8,probing,"},
		{"--vary controller.muMin=1,100 --controllers kernel", "", 0, "1 run failed"},
		{"--vary measurements=20 --controllers kernel --csv", "", 0, "scenario.measurements,seed,controller,measurements,"},
		{"--vary measurements=40 --controllers standard,kernel", "", 0, "the true saving is greater"},
		{"--vary k=2 --controllers standard --csv -", `{"plant":{"kind":"formula","output":"k*a^2","constants":{"k":1}}}`, 0, "plant.constants.k,seed,"},
		{"--vary plant.constants.k=2", "", 2, "give it one first"},
		{"", "", 2, "--vary: say what"},
		{"--vary controller.gamma", "", 2, "PATH=VALUES"},
		{"--vary gamma=1,2", "", 2, `--vary: gamma: unknown field; the nearest known one is "controller.gamma"`},
		{"--vary controller.gamma=1:2:1000 --vary controller.wait=1:2:1000", "", 2, "1000 values × 1000 values"},
		{"--vary controller.gamma=1 --seeds 0", "", 2, "--seeds"},
		{"--vary controller.gamma=1 --controllers newton", "", 2, `--controllers: "newton"`},
		{"--vary controller.gamma=1 --tolerance -1", "", 2, "--tolerance"},
		{"--vary controller.gamma=1 --show saving --controllers kernel", "", 2, "needs standard"},
		{"--vary controller.gamma=1 -", `{"plant":{"kind":"manual"}}`, 2, "manual plant"},
	} {
		status, out, errs := runMain(c.input, strings.Fields("sweep "+c.args)...)
		if c.status != 0 {
			out, errs = errs, out
		}
		if status != c.status || !strings.Contains(out, c.want) || errs != "" {
			t.Errorf("sweep %s: status %d\n%s\n%s", c.args, status, out, errs)
		}
	}
}

func TestSweepDrawsItsFigure(t *testing.T) {
	file := filepath.Join(t.TempDir(), "study.svg")
	args := []string{"sweep", "--controllers", "kernel", "--out", file, "--vary", "controller.gamma=1.05,2"}
	for _, c := range []struct{ more, want string }{
		{"--seeds=1", ">norm bound Γ<"},
		{"--vary=controller.wait=5,10", ">waiting time T<"},
	} {
		args = append(args, c.more)
		status, _, errs := runMain("", args...)
		if image, _ := os.ReadFile(file); status != 0 || !strings.Contains(string(image), c.want) || !strings.Contains(string(image), ">kernel<") || !strings.Contains(string(image), "within 0.0025") {
			t.Errorf("%v: status %d, %s\n%s", args, status, errs, image)
		}
	}
	if status, out, errs := runMain("", append(args, "--vary=seed=1,2")...); status != 2 || out != "" || !strings.Contains(errs, "one or two") {
		t.Errorf("three axes: status %d, %s", status, errs)
	}
}
