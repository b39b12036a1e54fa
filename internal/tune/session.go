package tune

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/lablog"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// mostFailures in a row cast doubt on the meter, rather than on the settings.
const mostFailures = 5

// A Session goes on from a log. Under random errors it holds nothing for a reading but what its controller keeps.
type Session struct {
	Controller *esc.Controller
	// Readings counts the log's rows, and Most is the number at which to end, or 0.
	Readings, Most int
	// Doubts says to suspect the meter when readings keep failing.
	Doubts bool

	log      *Log
	settings esc.Settings
	columns  []int     // for each constraint, the place of its output in an answer
	proven   []float64 // the last setting that gave a reading within all limits
	streak   streak
	bounded  []sim.Reading // every row, if errors have a hard bound
	mostRows int           // of a tracker's log
}

// A streak is the readings that have just failed in a row.
type streak struct {
	length int
	mark   int64 // in the log, before the first
	fault  string
}

// Resume gives a controller the rows of an adopted log, which are the scenario's data.
// They are its whole state, so no earlier decision is made again.
func Resume(log *Log, s sim.Scenario) (*Session, error) {
	// Only earlier data may leave a limit open, as rows from before it was added do.
	earlier := 0
	for i, row := range s.Data {
		if !row.Failed && len(row.Constrained) < len(s.Controller.Constraints) {
			earlier = i + 1
		}
	}
	rows := s.Data[earlier:]
	s.Data = s.Data[:earlier]
	controller, err := sim.NewController(s)
	if err != nil {
		return nil, err
	}
	session := &Session{Controller: controller, Readings: earlier, log: log, settings: s.Controller, mostRows: textfile.MaxRows - 2*mostFailures}
	limited := log.format.choice.Constrained
	for _, column := range limited {
		session.columns = append(session.columns, 1+slices.Index(distinct(limited), column))
	}
	for _, row := range rows {
		if err := session.learn(row, false); err != nil {
			return nil, err
		}
	}
	return session, nil
}

func distinct(columns []int) (once []int) {
	for _, column := range columns {
		if !slices.Contains(once, column) {
			once = append(once, column)
		}
	}
	return once
}

// IsFinished reports whether the controller would stop without another reading.
func (s *Session) IsFinished() bool {
	request := s.Controller.Ask()
	for request.Update != nil {
		request = s.Controller.Ask()
	}
	return request.Stop != nil
}

// An Ending says why a session ended.
type Ending int

// The endings.
const (
	Stopped  Ending = iota + 1 // the controller has nothing left to do
	Spent                      // the log has the most readings
	Left                       // by an interrupt, or the end of the input
	Edited                     // someone changed the log, so read it and resume
	Outgrown                   // the readings break the hard bound on their errors, so resume without it
	Broken                     // with an error
)

// A Watcher is told of each reading, before it is taken and once it is on disk.
type Watcher interface {
	Asking(number int, theta []float64, why *esc.Decision)
	Answered(Answer)
	// Archived says that a full log has been copied to this file, and cut down to its latest rows.
	Archived(path string)
}

// Run takes readings until there is a reason not to.
func (s *Session) Run(ctx context.Context, meter Meter, watcher Watcher) (Ending, error) {
	for {
		if ctx.Err() != nil {
			return Left, nil
		}
		if s.log.Changed() {
			return Edited, nil
		}
		if at, _ := lablog.BreaksBound(s.bounded, s.settings.Delta); at != nil {
			return Outgrown, nil
		}
		request := s.Controller.Ask()
		switch {
		case request.Update != nil:
			continue
		case request.Stop != nil && (s.streak.length == 0 || !s.Doubts || s.proven == nil):
			return Stopped, nil
		case s.Most > 0 && s.Readings >= s.Most:
			return Spent, nil
		case s.Readings >= s.mostRows && s.settings.Tracks() && s.Most == 0 && s.streak.length == 0:
			archive, err := s.log.rotate(s.Readings, min(carriedRows, s.mostRows/2))
			if err != nil {
				return Broken, err
			}
			s.Readings = min(carriedRows, s.mostRows/2)
			watcher.Archived(archive)
		case s.Readings >= textfile.MaxRows:
			return Broken, fmt.Errorf("a log may have at most %d rows", textfile.MaxRows)
		}
		// A setting that has worked tells a broken meter from a region where readings fail.
		theta, isCheck := request.Measure, s.Doubts && s.streak.length >= mostFailures || request.Stop != nil
		if isCheck {
			theta, request.Decision = s.proven, nil
		}
		watcher.Asking(s.Readings+1, theta, request.Decision)
		answer, err := meter.Measure(ctx, theta)
		if errors.Is(err, ErrEnded) || errors.Is(err, context.Canceled) {
			return Left, nil
		}
		if err == nil {
			err = s.record(theta, answer, !isCheck)
		}
		if err != nil {
			return Broken, err
		}
		watcher.Answered(answer)
		if s.Doubts && answer.Values == nil && (isCheck || s.proven == nil && s.streak.length >= mostFailures) {
			return Broken, s.giveUp(isCheck)
		}
	}
}

func (s *Session) record(theta []float64, answer Answer, asked bool) error {
	reading := sim.Reading{Theta: theta, Failed: answer.Values == nil}
	if reading.Failed {
		if s.streak.length++; s.streak.length == 1 {
			s.streak.mark = s.log.size()
		}
		if answer.Fault != "" {
			s.streak.fault = strings.TrimSuffix(fmt.Sprintf("%s: %.200s", answer.Fault, answer.Complaint), ": ")
		}
	} else {
		reading.Y, s.streak = answer.Values[0], streak{}
		for _, place := range s.columns {
			reading.Constrained = append(reading.Constrained, answer.Values[place])
		}
	}
	seconds, err := s.log.Append(reading, time.Now())
	if err != nil {
		return err
	}
	reading.Time = &seconds
	return s.learn(reading, asked)
}

func (s *Session) learn(r sim.Reading, asked bool) error {
	if s.Readings++; lablog.IsSafe(r, s.settings) {
		s.proven = r.Theta
	}
	if s.settings.Errors == esc.ErrorsBounded {
		s.bounded = append(s.bounded, r)
	}
	wait := 0.0
	if r.Time != nil {
		wait = max(*r.Time-s.Controller.Time(), 0)
	}
	outputs := esc.Reading{Y: r.Y, Constrained: r.Constrained, Failed: r.Failed}
	if !asked {
		return s.Controller.AddReading(r.Theta, outputs, wait)
	}
	_, err := s.Controller.TellReading(outputs, wait)
	return err
}

// giveUp takes back failures that are the meter's, which would bar good settings for ever.
func (s *Session) giveUp(checked bool) error {
	message := fmt.Sprintf("%d readings in a row failed", s.streak.length)
	if checked {
		message += ", the last at a setting that worked before"
	}
	if s.streak.fault != "" {
		message += " (" + s.streak.fault + ")"
	} else if !checked {
		return errors.New(message + ", and none has worked yet. Give a --start that works, or run again to search on")
	}
	if err := s.log.takeBack(s.streak.mark); err != nil {
		return fmt.Errorf("%s. Remove their rows from the log: %w", message, err)
	}
	s.Readings -= s.streak.length
	message += ". They are not kept in the log, where they would bar those settings"
	if !checked {
		message += ". If the settings are to blame, give a --start that works, or have the command print the word failed"
	}
	return errors.New(message)
}
