package compare

import (
	"runtime"
	"slices"
	"strings"
	"testing"
)

func chaseAll(t *testing.T, problems []Moving) (chases []Chase) {
	t.Helper()
	for _, p := range problems {
		loss, err := p.Loss(1)
		if err != nil {
			t.Fatal(err)
		}
		chases = append(chases, Chase{p, loss})
	}
	return chases
}

func TestTheTrackerLosesLessThanATunedSinusoid(t *testing.T) {
	if testing.Short() || runtime.GOOS == "js" {
		t.Skip("a whole set is not quick")
	}
	problems, err := ReadMoving("moving", Set("moving"))
	if err != nil || len(problems) != 24 {
		t.Fatal(len(problems), err)
	}
	ratios := overSinusoid(chaseAll(t, problems), "")
	for motion, most := range map[string]float64{everyMotion: .7, "still": 1.4, "glide": 1.4, "jumps": 1.4, "weather": 1.4} {
		if !(ratios[motion] > 0 && ratios[motion] <= most) {
			t.Errorf("%s: loses %.2f of what the sinusoid does, want at most %v", motion, ratios[motion], most)
		}
	}
}

const movingBowl = `[{"name": "bowl", "motion": "jumps", "output": "theta1^2", "lower": [-2], "upper": [2], "start": [1], "best": 0, "gap": 1,
	"scatter": 0.01, "readings": 80, "warmUp": 20, "shift": [[49, 0], [50, 0.5]], "level": [[0, 3], [1, 3]], "peers": {"sinusoidal": 0.1, "other": 0.2}}]`

func TestAChaseIsScoredWhereTheOptimumIs(t *testing.T) {
	problems, err := ReadMoving("bowl", []byte(movingBowl))
	if err != nil {
		t.Fatal(err)
	}
	chases := chaseAll(t, problems)
	// The first reading after the jump loses a quarter, and a tracker that stayed would lose 30 such.
	if loss := chases[0].Loss; loss < .2/60 || loss > .05 {
		t.Errorf("loses %v", loss)
	}
	var text strings.Builder
	if err := WriteChases(&text, chases, 1); err != nil || !strings.Contains(strings.Join(strings.Fields(text.String()), " "), "other (recorded) 2 2") {
		t.Errorf("%v:\n%s", err, &text)
	}
	if got := between([][]float64{{0, 0}, {10, 1}, {20, -1}}, 15); !slices.Equal(got, []float64{0}) {
		t.Errorf("halfway from 1 to −1 is %v", got)
	}
}

func TestABadMovingProblemIsRefused(t *testing.T) {
	for _, c := range [][3]string{{`[50, 0.5]`, `[49, 0.5]`, "knots"}, {`"gap": 1`, `"gap": 0`, "gap"}, {`theta1^2`, `theta1^`, "plant.output"}, {`"start": [1]`, `"start": [3]`, "start"}} {
		if _, err := ReadMoving("bowl", []byte(strings.Replace(movingBowl, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: %v", c[1], err)
		}
	}
}
