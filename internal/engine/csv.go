package engine

import (
	"cmp"
	"strings"

	"github.com/kbesc/kbesc/internal/csvfile"
)

type csvRequest struct {
	ID int
	// Table is samples, updates or states. The samples include the earlier data.
	Table string `json:",omitempty"`
}

// csv returns a table of a run, as a file.
func (e *Engine) csv(c csvRequest) (string, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return "", err
	}
	rows, err := csvfile.Table(cmp.Or(c.Table, "samples"), r.run)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	err = csvfile.Write(&text, rows)
	return csvfile.ForExcel(text.String()), err
}
