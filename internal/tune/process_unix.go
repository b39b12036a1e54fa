//go:build unix

package tune

import (
	"os/exec"
	"syscall"
)

// setApart gives a command a process group of its own, and reports whether it could.
func setApart(cmd *exec.Cmd) bool {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return true
}

func (p process) signal(s syscall.Signal) error {
	if p.apart {
		return syscall.Kill(-p.cmd.Process.Pid, s)
	}
	return p.cmd.Process.Signal(s)
}
