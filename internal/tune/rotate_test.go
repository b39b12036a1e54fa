//go:build unix

package tune

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// A countingBench reads 1, 2, 3 and so on, and ends after the last.
type countingBench struct {
	read, last int
	archives   []string
}

func (b *countingBench) Measure(context.Context, []float64) (Answer, error) {
	if b.read++; b.read > b.last {
		return Answer{}, ErrEnded
	}
	return Answer{Values: []float64{float64(b.read)}}, nil
}

func (b *countingBench) Asking(int, []float64, *esc.Decision) {}
func (b *countingBench) Answered(Answer)                      {}
func (b *countingBench) Archived(path string)                 { b.archives = append(b.archives, filepath.Base(path)) }

func TestATrackersFullLogIsArchived(t *testing.T) {
	t.Chdir(t.TempDir())
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	check(os.WriteFile("oven.1.csv", []byte("another's"), 0o600))
	log, err := Open("oven.csv")
	check(err)
	defer log.Close()
	_, err = log.Read([]string{"x", "y"}, nil)
	check(err)
	_, err = log.Adopt(textfile.Choice{Inputs: []int{0}, Output: 1})
	check(err)
	s, err := sim.Parse([]byte(`{"plant": {"kind": "manual", "inputs": 1}, "controller": {"auto": true, "errors": "random", "track": true, "lower": [0], "upper": [1]}}`))
	check(err)
	session, err := Resume(log, s)
	check(err)
	session.mostRows = 6
	bench := &countingBench{last: 10}
	if ending, err := session.Run(t.Context(), bench, bench); ending != Left || !slices.Equal(bench.archives, []string{"oven.2.csv", "oven.3.csv"}) {
		t.Fatal(ending, err, bench.archives)
	}
	for name, want := range map[string]string{"oven.2.csv": "y 1 2 3 4 5 6", "oven.3.csv": "y 4 5 6 7 8 9", "oven.csv": "y 7 8 9 10"} {
		content, _ := os.ReadFile(name)
		var column []string
		for line := range strings.Lines(string(content)) {
			column = append(column, strings.Split(line, ",")[1])
		}
		if got := strings.Join(column, " "); got != want {
			t.Errorf("%s has %q, want %q", name, got, want)
		}
	}
}
