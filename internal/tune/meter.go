package tune

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/textfile"
)

// A Meter takes a reading at a setting. Its error is [ErrEnded], that of the context, or
// a fault that no other setting would mend.
type Meter interface {
	Measure(ctx context.Context, theta []float64) (Answer, error)
}

// ErrEnded says that whoever gave the readings has left.
var ErrEnded = errors.New("no more readings are coming")

// An Answer has the output and then each limited one, or nothing if the reading failed.
type Answer struct {
	Values []float64
	// Fault says why it failed, unless the meter itself said "failed". Complaint is a command's last line on standard error.
	Fault, Complaint string
}

// readAnswer reads a line with a number for each of these outputs.
func readAnswer(line string, outputs []string) (Answer, error) {
	words := strings.FieldsFunc(strings.ToLower(line), func(r rune) bool { return strings.ContainsRune(" \t\r,;:", r) })
	isUndefined := func(word string) bool {
		return slices.Contains([]string{"nan", "inf", "infinity"}, strings.TrimLeft(word, "+-"))
	}
	if len(words) > 0 && (words[0] == "failed" || words[0] == "fail") || len(words) == len(outputs) && slices.ContainsFunc(words, isUndefined) {
		return Answer{}, nil
	}
	values, err := textfile.ReadNumbers(line, len(outputs))
	if err != nil {
		return Answer{}, fmt.Errorf("%w; expected %s, or the word failed", err, strings.Join(outputs, " and then "))
	}
	if slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x) > esc.MaxMagnitude }) {
		return Answer{}, fmt.Errorf("a reading must be within ±%g", esc.MaxMagnitude)
	}
	return Answer{Values: values}, nil
}

func arguments(theta []float64) []string {
	texts := make([]string, len(theta))
	for i, x := range theta {
		texts[i] = textfile.FormatNumber(x)
	}
	return texts
}

// A Dialogue prints each setting and reads a line in return.
type Dialogue struct {
	// Outputs are the names of what a line has.
	Outputs []string
	// Person says that someone is typing, who is shown each setting by name and may try again.
	Person bool
	Out    io.Writer
	// In must be the same for all dialogues on one stream, since it reads ahead.
	In *bufio.Scanner
}

// Measure implements [Meter]. Once the context is done, In must not be used again.
func (d Dialogue) Measure(ctx context.Context, theta []float64) (Answer, error) {
	if !d.Person {
		if _, err := fmt.Fprintln(d.Out, strings.Join(arguments(theta), " ")); err != nil {
			return Answer{}, ErrEnded
		}
	}
	for {
		if d.Person {
			fmt.Fprintf(d.Out, "  %s? ", strings.Join(d.Outputs, " and "))
		}
		line, err := d.next(ctx)
		if err != nil && d.Person {
			fmt.Fprintln(d.Out)
		}
		switch {
		case err != nil:
			return Answer{}, err
		case slices.Contains([]string{"q", "quit", "exit", "stop"}, strings.ToLower(line)):
			return Answer{}, ErrEnded
		case line == "":
			continue
		}
		answer, err := readAnswer(line, d.Outputs)
		if err == nil || !d.Person {
			return answer, err
		}
		fmt.Fprintf(d.Out, "  %v.\n", err)
	}
}

func (d Dialogue) next(ctx context.Context) (string, error) {
	scanned := make(chan bool, 1)
	go func() { scanned <- d.In.Scan() }()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case more := <-scanned:
		if err := d.In.Err(); err != nil {
			return "", fmt.Errorf("standard input: %w", err)
		} else if !more {
			return "", ErrEnded
		}
		return strings.TrimSpace(d.In.Text()), nil
	}
}
