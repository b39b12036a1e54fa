package tune

import (
	"bufio"
	"fmt"
	"strings"
	"testing"
)

func TestAPersonIsAskedAgainAndAPipeIsNot(t *testing.T) {
	for _, c := range []struct {
		person             bool
		typed, want, shown string
	}{
		{true, "6o 1\n\n69,5 0,3\n", "[69.5 0.3] <nil>", "  yield and soot?   \"6o\" is not a number; expected yield and then soot, or the word failed.\n  yield and soot?   yield and soot? "},
		{true, "Failed\n", "[] <nil>", "  yield and soot? "},
		{true, "q\n", "[] " + ErrEnded.Error(), "  yield and soot? "},
		{false, "\n1e-3,2\r\n", "[0.001 2] <nil>", "-1.5 2e-07\n"},
		{false, "-inf 2\n", "[] <nil>", "-1.5 2e-07\n"},
		{false, "1\n1 2\n", `[] "1" has 1 number, not 2; expected yield and then soot, or the word failed`, "-1.5 2e-07\n"},
		{false, "1e300 2\n", "[] a reading must be within", "-1.5 2e-07\n"},
		{false, "", "[] " + ErrEnded.Error(), "-1.5 2e-07\n"},
	} {
		var shown strings.Builder
		d := Dialogue{Outputs: []string{"yield", "soot"}, Person: c.person, Out: &shown, In: bufio.NewScanner(strings.NewReader(c.typed))}
		answer, err := d.Measure(t.Context(), []float64{-1.5, 2e-7})
		if got := fmt.Sprint(answer.Values, err); !strings.HasPrefix(got, c.want) || shown.String() != c.shown {
			t.Errorf("%q gives %s, after showing %q", c.typed, got, shown.String())
		}
	}
}

func TestOnlyTheEndOfALongOutputIsKept(t *testing.T) {
	var output tail
	for range 100_000 {
		fmt.Fprint(&output, "settling…\r")
	}
	fmt.Fprint(&output, " 69.5 \r\n\r\n")
	if output.lastLine() != "69.5" || len(output.text) > 64<<10 {
		t.Errorf("%q, of %d bytes", output.lastLine(), len(output.text))
	}
}
