package cli

import (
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
