package tune

import (
	"os/exec"
	"syscall"
)

// endWithParent keeps a command from driving the device on after this process is killed,
// beside the one that a restart runs.
func endWithParent(cmd *exec.Cmd) {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Pdeathsig = syscall.SIGTERM
}
