//go:build !unix

package tune

import (
	"os/exec"
	"syscall"
)

func setApart(*exec.Cmd) bool { return false }

func (p process) signal(s syscall.Signal) error { return p.cmd.Process.Signal(s) }
