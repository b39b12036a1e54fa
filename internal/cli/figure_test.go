package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFigure(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		want   string // in standard output, or for bad input in the message
	}{
		{"--name bound --update 3 -", statusOK, "μ = 14.1"},
		{"- --theme dark", statusOK, "map at update 4"},
		{"--name pie -", statusBadInput, `unknown figure "pie"`},
		{"--update 5 -", statusBadInput, "no update 5: the run has 4"},
		{"--theme sepia -", statusBadInput, `unknown theme "sepia"`},
		{"--layer soil -", statusBadInput, `unknown layer "soil"`},
		{"--against time -", statusBadInput, "--against"},
		{"--size 400x300 -", statusOK, `width="400" height="300"`},
		{"--size 4x2.5in -", statusOK, `width="384" height="240"`},
		{"--size 4x3 -", statusBadInput, "from 200x130 to 5000x5000px"},
		{"--size large -", statusBadInput, "800x600"},
		{"--axes 2=100:104,theta1 -", statusOK, ">103.0<"},
		{"--axes 1,3 -", statusBadInput, `no input "3"`},
		{"--axes 1,1 -", statusBadInput, "different"},
		{"--axes 1=3:2,2 -", statusBadInput, "the lower first"},
		{"--name models --models 4,2 -", statusOK, ">model at 4<"},
		{"--name models --models 1 -", statusBadInput, "Update 1 has no model"},
		{"--name models --models 9 -", statusBadInput, "no update 9"},
		{"--models 3 -", statusBadInput, "--name models"},
		{"--out figure.eps -", statusBadInput, ".svg, .png or .pdf"},
		{"--name inputs --size 200x130 -", statusBadInput, "only 1 of the 2 inputs"},
	} {
		var out, complaint strings.Builder
		status := Main(strings.Fields("figure "+c.args), strings.NewReader(`{"updates": 4}`), &out, &complaint)
		if status != c.status || !strings.Contains(out.String()+complaint.String(), c.want) {
			t.Errorf("%s: status %d and %q, want %d and %q", c.args, status, complaint.String(), c.status, c.want)
		}
	}
}

func TestFigureOfARunThatBlowsUp(t *testing.T) {
	var out, complaint strings.Builder
	status := Main([]string{"figure", "-"}, strings.NewReader(`{"plant": {"kind": "formula", "output": "log(theta1)"}}`), &out, &complaint)
	if status != statusFailed || complaint.Len() == 0 || !strings.HasSuffix(out.String(), "</svg>\n") {
		t.Errorf("status %d and %q, with %d bytes of SVG", status, complaint.String(), out.Len())
	}
}

func TestAFigureThatCannotBeDrawnWritesNothing(t *testing.T) {
	var out, complaint strings.Builder
	status := Main([]string{"figure", "--name", "kernel"}, nil, &out, &complaint)
	if status != statusBadInput || out.Len() > 0 || !strings.Contains(complaint.String(), "needs a plant with one input") {
		t.Errorf("status %d and %q, with %d bytes of SVG", status, complaint.String(), out.Len())
	}
}

func TestTheInputsFigureShowsEveryInput(t *testing.T) {
	for _, count := range []int{1, 3, 6, 11, 20} {
		for _, theme := range []string{"light", "projector"} {
			var out, complaint strings.Builder
			scenario := fmt.Sprintf(`{"plant": {"kind": "formula", "inputs": %d, "output": "theta1^2"}, "updates": 1}`, count)
			Main([]string{"figure", "--name", "inputs", "--theme", theme, "-"}, strings.NewReader(scenario), &out, &complaint)
			if titles := strings.Count(out.String(), "rotate(-90)"); titles != count {
				t.Errorf("%d inputs have %d plots in the %s theme. %s", count, titles, theme, complaint.String())
			}
		}
	}
}

func TestAFigureIsWrittenInTheFormatOfItsEnding(t *testing.T) {
	// The other figures are made of the same kinds of shape.
	for _, name := range []string{"map", "section", "plant", "apparatus", "kernel", "models"} {
		for ending, magic := range map[string]string{".PNG": "\x89PNG", ".pdf": "%PDF-", ".svg": "<svg"} {
			var complaint strings.Builder
			file, scenario := filepath.Join(t.TempDir(), name+ending), `{"updates": 3}`
			if name == "kernel" {
				scenario = `{"plant": {"kind": "solar"}, "updates": 3}`
			}
			status := Main([]string{"figure", "--name", name, "--size", "400x300", "--out", file, "-"}, strings.NewReader(scenario), io.Discard, &complaint)
			if written, _ := os.ReadFile(file); status != statusOK || !bytes.HasPrefix(written, []byte(magic)) {
				t.Errorf("%s%s: status %d, %q, and the file begins %.8q", name, ending, status, complaint.String(), written)
			}
		}
	}
}
