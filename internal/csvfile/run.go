package csvfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

// Tables are what a run can be exported as.
var Tables = []string{"samples", "updates", "states"}

// Table returns one of Tables.
func Table(name string, loop *sim.Loop) ([][]string, error) {
	switch name {
	case "samples":
		return Readings(loop.Trace()), nil
	case "updates":
		return updates(loop), nil
	case "states":
		if loop.Moment(1).Cost == nil {
			return nil, errors.New("a manual plant is not simulated, so its state is not known")
		}
		return states(loop), nil
	}
	return nil, fmt.Errorf("%.40q is not one of %s", name, strings.Join(Tables, ", "))
}

func headings(prefix string, quantities ...sim.Quantity) (cells []string) {
	for _, q := range quantities {
		cells = append(cells, Text(prefix+Label(q)))
	}
	return cells
}

func numbers(values ...float64) (cells []string) {
	for _, v := range values {
		cells = append(cells, Number(v))
	}
	return cells
}

func optional(v *float64) string {
	if v == nil {
		return ""
	}
	return Number(*v)
}

func plantTime(plant sim.PlantInfo) []string {
	return headings("", sim.Quantity{Name: "plant time", Unit: plant.TimeUnit})
}

// updates has a row for each: where it led, and what the simulation knows of that.
func updates(loop *sim.Loop) [][]string {
	trace, start := loop.Trace(), loop.Moment(1)
	plant, simulated := sim.Describe(trace.Scenario), start.Cost != nil
	head := slices.Concat([]string{"update", "kind", "measurements"}, plantTime(plant), headings("", plant.Inputs...), []string{"gain μ", "rejection"})
	var course score.Course
	if simulated {
		course = score.Follow(loop, score.Find(start))
		head = slices.Concat(head, headings("true ", plant.Output), headings("true ", plant.Constrained...),
			headings("", sim.Quantity{Name: "gap V", Unit: plant.Output.Unit}), []string{"W", "false certificate", "broken promises"})
	}
	rows := [][]string{head}
	for _, u := range trace.Updates {
		kind, gain := string(u.Kind), ""
		if u.Mu != 0 {
			gain = Number(u.Mu)
		}
		row := slices.Concat([]string{strconv.Itoa(u.Update), kind, strconv.Itoa(u.Measurements), Number(u.Time)}, numbers(u.Theta...), []string{gain, string(u.Rejection)})
		if simulated {
			limited, gap := make([]string, len(plant.Constrained)), Number(course.Points[u.Update].Gap)
			copy(limited, numbers(loop.Moment(u.Update).Constrained(u.Theta)...))
			if u.Audit.V != nil {
				gap = Number(*u.Audit.V)
			}
			broken := strings.Trim(fmt.Sprint(u.Audit.Broken), "[]")
			row = slices.Concat(row, []string{optional(u.Audit.Cost)}, limited, []string{gap, optional(u.Audit.W), strconv.FormatBool(u.Audit.FalseCertificate), broken})
		}
		rows = append(rows, row)
	}
	return rows
}

// states follows the plant through every hold, without noise. Where the inputs step, two rows have the same time.
func states(loop *sim.Loop) [][]string {
	trace := loop.Trace()
	plant := sim.Describe(trace.Scenario)
	var rows [][]string
	count := len(plant.States)
	add := func(update int, time float64, theta []float64, output float64, state []float64) {
		count = max(count, len(state))
		rows = append(rows, slices.Concat([]string{Number(time), strconv.Itoa(update)}, numbers(theta...), numbers(output), numbers(state...)))
	}
	for update := 1; update <= len(trace.Updates)+1; update++ {
		for _, wave := range loop.Waves(update) {
			for i, point := range wave.Points {
				add(update, point[0], wave.Theta, point[1], wave.States[i])
			}
		}
		for _, s := range loop.Signals(update) {
			add(update, s.Time, s.Theta, s.Output, s.Plant)
		}
	}
	head := slices.Concat(plantTime(plant), []string{"update"}, headings("", plant.Inputs...), headings("", plant.Output), headings("", plant.States...))
	for i := len(plant.States); i < count; i++ { // an event may bring more states
		head = append(head, fmt.Sprint("x", i+1))
	}
	for i, row := range rows {
		rows[i] = append(row, make([]string, len(head)-len(row))...)
	}
	return slices.Insert(rows, 0, head)
}
