package lablog

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

func TestALogBecomesAnExperiment(t *testing.T) {
	sheet, err := textfile.ReadSheet([]byte("Date,Temperature (°C),Time (min),Yield (%),Notes\n" +
		"1 May,180,20,61.5,\n2 May,200,20,70.2,good\n3 May,240,20,failed,burnt\n"))
	if err != nil {
		t.Fatal(err)
	}
	choice := textfile.Choice{Inputs: []int{1, 2}, Output: 3, Maximize: true}
	s, err := Experiment(sheet, choice)
	if err != nil {
		t.Fatal(err)
	}
	c, info := s.Controller, sim.Describe(s)
	got := fmt.Sprint(info.Inputs, info.Output, c.Lower, c.Upper, c.Start, c.Auto, c.Maximize, len(s.Data), s.Data[2].Failed)
	if want := "[{Temperature °C} {Time min}] {Yield %} [180 18] [240 22] [200 20] true true 3 true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if trace, err := sim.Run(s); err != nil || trace.End.Reason != sim.Waiting {
		t.Errorf("the run ended with %+v, %v", trace.End, err)
	}
	if again, err := sheet.Guess(Wanted(s)); err != nil || !reflect.DeepEqual(again, choice) {
		t.Errorf("for its own experiment the log is guessed as %+v, %v", again, err)
	}
}

func TestALimitedOutputMayBeEmptyOnlyUntilItIsFirstRead(t *testing.T) {
	const log = "temp,yield,soot,timestamp\n200,69,,1\n220,66,,2\n170,52,2.5,3\n"
	read := func(text string) ([]sim.Reading, error) {
		sheet, err := textfile.ReadSheet([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return Readings(sheet, textfile.Choice{Inputs: []int{0}, Output: 1, Constrained: []int{2}})
	}
	rows, err := read(log)
	if data, readings := Divide(rows); err != nil || len(data) != 2 || data[1].Constrained != nil || len(readings) != 1 {
		t.Errorf("got %v and %v, %v", data, readings, err)
	}
	if _, err := read(log + "175,55,,4\n"); err == nil {
		t.Error("a later gap was accepted")
	}
}
