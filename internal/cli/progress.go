package cli

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/kbesc/kbesc/sim"
)

// A progress keeps one line of a terminal up to date, once work has taken a
// second. On any other stream it writes nothing.
type progress struct {
	text atomic.Pointer[string]
	// end erases the line. It must be called before anything else is written.
	end func()
}

func isTerminal(stream any) bool {
	info := stat(stream)
	if info == nil || info.Mode()&fs.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull) // a device too, which cron and nohup give
	return err != nil || !os.SameFile(info, null)
}

func startProgress(w io.Writer, text string) *progress {
	p := &progress{end: func() {}}
	p.say("%s", text)
	if isTerminal(w) {
		stop, stopped := make(chan struct{}), make(chan struct{})
		p.end = sync.OnceFunc(func() { close(stop); <-stopped })
		go func() {
			defer close(stopped)
			p.show(w, stop)
		}()
	}
	return p
}

func (p *progress) say(format string, args ...any) { p.text.Store(new(fmt.Sprintf(format, args...))) }

// follow says how far a run has come.
func (p *progress) follow(loop *sim.Loop) {
	trace := loop.Trace()
	if len(trace.Updates) == 0 {
		return
	}
	last := &trace.Updates[len(trace.Updates)-1]
	if most := trace.Scenario.Updates; most > 0 {
		p.say("Update %d of %d", last.Update, most)
	} else {
		p.say("Measurement %d of at most %d", last.Measurements, trace.Scenario.Measurements)
	}
}

// show has a clock of its own, so that one slow update does not look like a hang.
// It pads with spaces, since not every terminal knows the code to erase a line.
func (p *progress) show(w io.Writer, stop <-chan struct{}) {
	const patience, interval = time.Second, 200 * time.Millisecond
	start, width := time.Now(), 0
	for wait := patience; ; wait = interval {
		select {
		case <-stop:
			if width > 0 {
				fmt.Fprint(w, "\r"+strings.Repeat(" ", width)+"\r")
			}
			return
		case <-time.After(wait):
			line := fmt.Sprintf("%.64s (%d s)", *p.text.Load(), time.Since(start)/time.Second)
			width = max(width, utf8.RuneCountInString(line))
			fmt.Fprintf(w, "\r%-*s", width, line)
		}
	}
}
