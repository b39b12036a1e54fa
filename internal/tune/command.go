package tune

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"
)

const (
	// grace is how long a command that is told to end has to leave its device in order.
	grace = 5 * time.Second
	// signalLag is how much sooner than this process a command may have acted on a Ctrl-C.
	signalLag = 100 * time.Millisecond
)

// A Command is a program that is run for each reading, with the inputs as further arguments.
type Command struct {
	Args []string
	// Outputs are the names of what the last line of its output has.
	Outputs []string
	// Timeout is 0 for none.
	Timeout time.Duration
	// Stdin may be nil. Stderr gets what the program writes to its own.
	Stdin  *os.File
	Stderr io.Writer
}

// Measure implements [Meter].
func (c Command) Measure(ctx context.Context, theta []float64) (Answer, error) {
	var output, complaints tail
	cmd := exec.Command(c.Args[0], slices.Concat(c.Args[1:], arguments(theta))...)
	cmd.Stdout, cmd.Stderr = &output, io.MultiWriter(&complaints, c.Stderr)
	cmd.WaitDelay = time.Second // for a server that it started, and that holds its output open
	// To be ended with all that it starts it needs a group of its own, and then cannot have the terminal.
	apart := c.Timeout > 0 && setApart(cmd)
	if c.Stdin != nil && !apart {
		cmd.Stdin = c.Stdin
	}
	endWithParent(cmd)
	if err := cmd.Start(); err != nil {
		return Answer{}, fmt.Errorf("the command cannot start: %w", err)
	}
	p := process{cmd, apart, make(chan struct{})}
	var err error
	go func() {
		err = cmd.Wait()
		close(p.ended)
	}()
	var late <-chan time.Time
	if c.Timeout > 0 {
		late = time.After(c.Timeout)
	}

	select {
	case <-late:
		p.end(syscall.SIGTERM)
		return Answer{Fault: fmt.Sprintf("no answer within %v", c.Timeout)}, nil
	case <-ctx.Done():
		// A terminal has told the command too, and a second signal could cut its tidying short.
		if apart || !p.endsWithin(time.Second) {
			p.end(syscall.SIGINT)
		}
		return Answer{}, ctx.Err()
	case <-p.ended:
	}
	answer, unreadable := readAnswer(output.lastLine(), c.Outputs)
	crashed := err != nil && !errors.Is(err, exec.ErrWaitDelay)
	if crashed || answer.Values == nil {
		select {
		case <-ctx.Done():
		case <-time.After(signalLag):
		}
	}
	switch {
	case ctx.Err() != nil: // what an interrupted command prints is no reading
		return Answer{}, ctx.Err()
	case crashed:
		return Answer{Fault: err.Error(), Complaint: complaints.lastLine()}, nil
	case output.lastLine() == "":
		return Answer{}, fmt.Errorf("the command printed nothing; its last line must be %s, or the word failed", strings.Join(c.Outputs, " and then "))
	case unreadable != nil:
		return Answer{}, fmt.Errorf("the last line of the command's output is no reading: %w", unreadable)
	}
	return answer, nil
}

type process struct {
	cmd   *exec.Cmd
	apart bool
	ended chan struct{}
}

func (p process) endsWithin(patience time.Duration) bool {
	select {
	case <-p.ended:
		return true
	case <-time.After(patience):
		return false
	}
}

// end asks first, and then kills what is left.
func (p process) end(polite syscall.Signal) {
	if p.signal(polite) == nil {
		p.endsWithin(grace)
	}
	_ = p.signal(syscall.SIGKILL) // there may be nothing left
	<-p.ended
}

// A tail keeps the end of a stream of any length.
type tail struct{ text []byte }

func (t *tail) Write(more []byte) (int, error) {
	const kept = 16 << 10
	if t.text = append(t.text, more...); len(t.text) > 2*kept {
		t.text = bytes.Clone(t.text[len(t.text)-kept:])
	}
	return len(more), nil
}

// lastLine is the last that is not blank.
func (t *tail) lastLine() string {
	text := bytes.TrimSpace(t.text)
	return string(bytes.TrimSpace(text[bytes.LastIndexAny(text, "\r\n")+1:]))
}
