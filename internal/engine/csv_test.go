package engine

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

func exported(t *testing.T, scenario, table string) (*Engine, string) {
	e := new(Engine)
	call[any](t, e, "load", `{"id":1,"whole":true,"scenario":`+scenario+`}`, "")
	return e, call[string](t, e, "csv", `{"id":1,"table":"`+table+`"}`, "").Value
}

func TestTheGallerysSamplesHaveItsNamesAndOpenAgain(t *testing.T) {
	for _, plant := range sim.Gallery() {
		if plant.View == nil {
			continue
		}
		e, text := exported(t, `{"plant":{"kind":"`+plant.Kind+`"},"updates":2}`, "samples")
		read := call[readReply](t, e, "read", `{"id":1}`, text)
		if !strings.HasPrefix(strings.TrimPrefix(text, "\ufeff"), plant.Inputs[0].Name) || len(read.Value.Data) != strings.Count(text, "\n")-1 {
			t.Errorf("%s: %+v from\n%s", plant.Kind, read, text)
		}
	}
}

func TestUpdatesAndStatesAreTrueToThePlant(t *testing.T) {
	const tank = `{"plant":{"kind":"formula","output":"(h-1)^2+5","constants":{"k":2},"states":[{"name":"h","unit":"m","rate":"k*(u-h)"}]},
		"controller":{"kind":"standard","start":[3],"gain":0.1,"dither":0.5,"wait":1},"updates":2}`
	read := func(table, head string) (rows [][]float64) {
		_, text := exported(t, tank, table)
		lines := strings.Split(strings.Trim(text, "\ufeff\n"), "\n")
		if lines[0] != head {
			t.Fatalf("the %s have the header %s", table, lines[0])
		}
		for _, line := range lines[1:] {
			var row []float64
			for cell := range strings.SplitSeq(line, ",") {
				value, _ := strconv.ParseFloat(cell, 64)
				row = append(row, value)
			}
			rows = append(rows, row)
		}
		return rows
	}
	states := read("states", "plant time,update,u,y,h (m)")
	for _, row := range states[:65] {
		if want := row[2] * -math.Expm1(-2*row[0]); math.Abs(row[4]-want) > 1e-4 {
			t.Errorf("at time %g the state is %g, not %g", row[0], row[4], want)
		}
	}
	updates := read("updates", "update,kind,measurements,plant time,u,gain μ,rejection,true y,gap V,W,false certificate,broken promises")
	if row := updates[1]; len(updates) != 2 || states[len(states)-1][0] != 4 || math.Abs(row[8]-(row[4]-1)*(row[4]-1)) > 1e-6 {
		t.Errorf("updates %v", updates)
	}
}
