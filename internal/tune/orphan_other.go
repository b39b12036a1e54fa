//go:build !linux

package tune

import "os/exec"

func endWithParent(*exec.Cmd) {}
