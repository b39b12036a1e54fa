package textfile

import (
	"slices"
	"strconv"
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

// readInstant reads an ISO date with a time of day, which is UTC unless it has a zone.
// time.Parse would add about 10 kB to the page's download.
func readInstant(cell string) (time.Time, bool) {
	rest := strings.Replace(bare(cell), " ", "T", 1)
	// field takes a mark and a number of so many digits, or nothing and returns −1.
	field := func(mark string, digits, most int) int {
		text, found := strings.CutPrefix(rest, mark)
		if !found || len(text) < digits {
			return -1
		}
		n, err := strconv.ParseUint(text[:digits], 10, 16)
		if err != nil || int(n) > most {
			return -1
		}
		rest = text[digits:]
		return int(n)
	}
	year, month, day, hour := field("", 4, 9999), field("-", 2, 12), field("-", 2, 31), field("T", 2, 23)
	if hour < 0 {
		hour = field("T", 1, 9)
	}
	minute, second, fraction := field(":", 2, 59), field(":", 2, 59), 0
	if second >= 0 {
		for place, digit := int(1e8), max(field(".", 1, 9), field(",", 1, 9)); digit >= 0; place, digit = place/10, field("", 1, 9) {
			fraction += place * digit
		}
	}
	ahead := 0 // minutes
	if hours := field("+", 2, 24); hours >= 0 {
		ahead = 60*hours + max(field(":", 2, 59), 0)
	} else if hours := field("-", 2, 24); hours >= 0 {
		ahead = -60*hours - max(field(":", 2, 59), 0)
	} else {
		rest = strings.TrimPrefix(rest, "Z")
	}
	if rest != "" || min(year, month-1, day-1, hour, minute) < 0 {
		return time.Time{}, false
	}
	instant := time.Date(year, time.Month(month), day, hour, minute, max(second, 0), fraction, time.UTC)
	return instant.Add(-time.Duration(ahead) * time.Minute), instant.Day() == day
}
