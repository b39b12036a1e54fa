package engine

import (
	"fmt"
	"strings"

	"github.com/kbesc/kbesc/internal/csvfile"
	"github.com/kbesc/kbesc/sim"
)

// samplesAsCSV returns the earlier data and every reading of a run, as a file.
func (e *Engine) samplesAsCSV(c traceRequest) (string, error) {
	trace, err := e.trace(c)
	if err != nil {
		return "", err
	}
	rows := csvfile.Readings(trace)
	if trace.Scenario.Plant.Names == nil {
		// Under these names it opens again as earlier data, and not as the log of an experiment.
		inputs := len(sim.Describe(trace.Scenario).Inputs)
		for i := range inputs {
			rows[0][i] = fmt.Sprint("theta", i+1)
		}
		rows[0][inputs] = "y"
	}
	var text strings.Builder
	err = csvfile.Write(&text, rows)
	return csvfile.ForExcel(text.String()), err
}
