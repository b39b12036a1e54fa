// Package cli is the kbesc command. Each subcommand has a file of its own and
// registers itself.
package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
)

// Exit statuses.
const (
	statusOK       = 0
	statusFailed   = 1
	statusBadInput = 2
)

type streams struct {
	in       io.Reader
	out, err io.Writer
}

// A command's run gets the arguments after its name. An error wrapped by
// badInput exits with status 2, any other with status 1.
type command struct {
	name    string
	summary string
	run     func(std streams, args []string) error
}

var commands = map[string]command{}

func register(c command) { commands[c.name] = c }

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// badInput marks err as a fault in what the user supplied.
func badInput(err error) error { return inputError{err} }

// Main runs the command line args, without the program's name, and returns the
// exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		printUsage(stderr)
		return statusBadInput
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 {
			printUsage(stdout)
			return statusOK
		}
		args = []string{args[1], "--help"}
	}
	c, ok := commands[args[0]]
	if !ok {
		fmt.Fprintf(stderr, "kbesc: unknown command %q; \"kbesc help\" lists the commands\n", args[0])
		return statusBadInput
	}
	err := c.run(streams{stdin, stdout, stderr}, args[1:])
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return statusOK
	}
	fmt.Fprintf(stderr, "kbesc %s: %v\n", c.name, err)
	if errors.As(err, new(inputError)) {
		return statusBadInput
	}
	return statusFailed
}

func printUsage(w io.Writer) {
	fmt.Fprint(w, "kbesc is a laboratory for kernel-based extremum-seeking control.\n\nUsage: kbesc COMMAND [ARGUMENTS]\n\n")
	for _, name := range slices.Sorted(maps.Keys(commands)) {
		fmt.Fprintf(w, "  %-9s%s\n", name, commands[name].summary)
	}
	fmt.Fprint(w, "\n\"kbesc help COMMAND\" shows a command's options.\n")
}

// parseFlags parses flags that stand before, between or after the operands,
// and returns the operands. For --help it prints usage, such as
// "run [--json] [SCENARIO]", with the flags. Return its error as it is.
func parseFlags(std streams, flags *flag.FlagSet, usage string, args []string) ([]string, error) {
	flags.Init(flags.Name(), flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	var operands []string
	for {
		err := flags.Parse(args)
		if errors.Is(err, flag.ErrHelp) {
			fmt.Fprintf(std.out, "Usage: kbesc %s\n\n", usage)
			flags.SetOutput(std.out)
			flags.PrintDefaults()
			return nil, err
		}
		if err != nil {
			return nil, badInput(fmt.Errorf("%w (usage: kbesc %s)", err, usage))
		}
		rest := flags.Args()
		parsed := len(args) - len(rest)
		if len(rest) == 0 || parsed > 0 && args[parsed-1] == "--" {
			return append(operands, rest...), nil
		}
		operands, args = append(operands, rest[0]), rest[1:]
	}
}
