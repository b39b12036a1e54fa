package cli

import (
	"bytes"
	"strings"
	"testing"
)

func TestVerifyExitStatus(t *testing.T) {
	var written bytes.Buffer
	if status := Main([]string{"run", "--json"}, nil, &written, &written); status != statusOK {
		t.Fatalf("status %d: %s", status, &written)
	}
	trace := written.String()
	for _, c := range []struct {
		name, input string
		args        []string
		status      int
		want        string
	}{
		{"honest", trace, []string{"-"}, statusOK, "Certified steps: 4."},
		{"with a byte-order mark", "\ufeff" + trace, []string{"-"}, statusOK, "Verified."},
		{"altered", strings.Replace(trace, `"mu":14.1`, `"mu":15.1`, 1), []string{"-"}, statusFailed, "standard input: update 3:"},
		{"cut short", trace[:len(trace)/2], []string{"-"}, statusBadInput, "line 1"},
		{"a scenario", "{}", []string{"-"}, statusBadInput, "not a trace"},
		{"no such file", "", []string{"absent.json"}, statusBadInput, "absent.json"},
		{"no operand", "", nil, statusBadInput, "expected one trace"},
	} {
		var out bytes.Buffer
		status := Main(append([]string{"verify"}, c.args...), strings.NewReader(c.input), &out, &out)
		if status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s: status %d and %q, want %d and %q", c.name, status, &out, c.status, c.want)
		}
	}
}
