package sim_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/internal/verify"
)

// Each NAME.trace.json in testdata/release/RELEASE is what "kbesc run --json NAME.json"
// printed at that release, on amd64. They are never made anew.
func TestReleasedRuns(t *testing.T) {
	traces, _ := filepath.Glob("testdata/release/*/*.trace.json")
	if len(traces) == 0 {
		t.Fatal("no released traces")
	}
	for _, path := range traces {
		name := strings.TrimSuffix(path, ".trace.json")
		t.Run(filepath.Base(filepath.Dir(name))+"/"+filepath.Base(name), func(t *testing.T) {
			scenario, released := readFile(t, name+".json"), readFile(t, path)
			// An empty vector stands for an absent one, and is now written as one.
			want := decode(t, emptyVector.ReplaceAllString(withdrawn.ReplaceAllString(released, `"`), "$1:null"))
			if _, err := verify.Trace([]byte(released)); err != nil {
				t.Errorf("the released trace does not verify: %v", err)
			}
			for what, text := range map[string]string{"scenario": scenario, "trace": released} {
				if fault := (comparison{}).differ("scenario", decode(t, marshal(t, parse(t, text))), want["scenario"]); fault != "" {
					t.Errorf("the %s does not open whole: %s", what, fault)
				}
			}
			trace := marshal(t, run(t, scenario))
			if fault := thisProcessor().differ("", decode(t, trace), want); fault != "" {
				t.Error(fault)
			}
			if _, err := verify.Trace([]byte(trace)); err != nil {
				t.Errorf("today's trace does not verify: %v", err)
			}
		})
	}
}

var emptyVector = regexp.MustCompile(`("scale"|"lower"|"upper"):\[\]`)

// withdrawn matches what a stop used to say on an estimated Γ, and was often false.
var withdrawn = regexp.MustCompile(` What follows rests on an estimated norm bound, which is no promise\.( No input within reach is better by more than [^"]*)?"`)

// gained matches the fields that a released scenario's trace has gained.
var gained = regexp.MustCompile(`^(\.end\.(advice|result)|(\.updates\[\d+\]|\.end\.decision)\.method)$`)

func readFile(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func decode(t testing.TB, text string) (tree map[string]any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &tree); err != nil {
		t.Fatal(err)
	}
	return tree
}

// A comparison of JSON values is exact unless it has a tolerance.
type comparison struct {
	tolerance float64
	unstable  []string // fields that must be there, but that rounding can change at will
}

// Other processors round exp differently. An ill-conditioned program then has
// other multipliers for much the same bound, and auto other estimates; verify checks those.
func thisProcessor() comparison {
	if runtime.GOARCH == "amd64" {
		return comparison{}
	}
	return comparison{1e-4, []string{"estimates", "margin", "modelNorm", "multipliers", "worst", "modelWeights", "message"}}
}

// differ describes the first difference, if there is one.
func (c comparison) differ(path string, got, want any) string {
	switch want := want.(type) {
	case map[string]any:
		if got, ok := got.(map[string]any); ok {
			return c.objectsDiffer(path, got, want)
		}
	case []any:
		if got, ok := got.([]any); ok && len(got) == len(want) {
			for i := range want {
				if fault := c.differ(fmt.Sprintf("%s[%d]", path, i), got[i], want[i]); fault != "" {
					return fault
				}
			}
			return ""
		}
	case float64:
		if got, ok := got.(float64); ok && math.Abs(got-want) <= c.tolerance*(1+math.Abs(want)) {
			return ""
		}
	default:
		if got == want {
			return ""
		}
	}
	return fmt.Sprintf("%s is %.200s, but was %.200s", path, fmt.Sprint(got), fmt.Sprint(want))
}

func (c comparison) objectsDiffer(path string, got, want map[string]any) string {
	for key := range got {
		if _, released := want[key]; !released && !gained.MatchString(path+"."+key) {
			return path + "." + key + " is new"
		}
	}
	for key, value := range want {
		if _, kept := got[key]; !kept {
			return path + "." + key + " is lost"
		}
		c := c
		if key == "safety" { // the last digits of a proof depend on which points the solver tried before
			c.tolerance = max(c.tolerance, 1e-6)
		}
		if fault := c.differ(path+"."+key, got[key], value); fault != "" && !slices.Contains(c.unstable, key) {
			return fault
		}
	}
	return ""
}
