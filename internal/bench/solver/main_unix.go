//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"runtime"
	"syscall"
)

// main answers one request a line, on one thread as WebAssembly does.
func main() {
	runtime.GOMAXPROCS(1)
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		fmt.Println(respond(lines.Text()))
	}
}

func processorMilliseconds() float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e6
}
