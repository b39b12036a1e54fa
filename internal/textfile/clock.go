package textfile

import (
	"slices"
	"strings"
	"time"
)

// ClockHeader heads the times of the readings. It is not "time", which is often an input.
const ClockHeader = "timestamp"

// Clock returns the column that says when each row was read: the one called
// timestamp, or else the first whose cells are all ISO dates with a time of day.
func (s *Sheet) Clock() (column int, found bool) {
	column = slices.IndexFunc(s.Columns, func(c Column) bool { return fold(c.Header) == ClockHeader })
	if column < 0 {
		column = slices.IndexFunc(s.Columns, func(c Column) bool {
			return !c.Numeric && len(s.records) > 0 && !slices.ContainsFunc(s.records, func(r record) bool {
				_, ok := readInstant(r.cell(c.place))
				return !ok
			})
		})
	}
	return column, column >= 0
}

// Origin is the date that [Row.Time] counts from, or zero if the clock has none.
func (s *Sheet) Origin() time.Time {
	if clock, timed := s.Clock(); timed {
		for _, r := range s.records {
			if instant, ok := readInstant(r.cell(s.Columns[clock].place)); ok {
				return instant
			}
		}
	}
	return time.Time{}
}

// HasStampsUnlike reports whether the last row has a time that is not in this layout.
func (s *Sheet) HasStampsUnlike(layout string) bool {
	clock, timed := s.Clock()
	if !timed || len(s.records) == 0 {
		return false
	}
	cell := s.records[len(s.records)-1].cell(s.Columns[clock].place)
	_, err := time.Parse(layout, cell)
	return cell != "" && err != nil
}

// times reads a number as it is, and a date as the seconds since the column's first.
// Any other cell gives nil: a reading is worth having without its time.
func (s *Sheet) times(c Column) []*float64 {
	times := make([]*float64, len(s.records))
	origin := s.Origin()
	for k, r := range s.records {
		if instant, ok := readInstant(r.cell(c.place)); ok {
			times[k] = new(float64(instant.Sub(origin).Milliseconds()) / 1000)
		} else if n, ok := s.number(r.cell(c.place)); ok {
			if v, finite := n.value(); finite {
				times[k] = &v
			}
		}
	}
	return times
}

func readInstant(cell string) (time.Time, bool) {
	cell = strings.Replace(bare(cell), " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04"} {
		if instant, err := time.Parse(layout, cell); err == nil {
			return instant, true
		}
	}
	return time.Time{}, false
}
