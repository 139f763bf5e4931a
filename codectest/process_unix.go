//go:build unix

package codectest

import (
	"os/exec"
	"syscall"
)

// isolate gives a program a process group of its own, so that a wrapper script's
// children are killed with it.
func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// kill has nothing to report: the group may well have ended.
func kill(cmd *exec.Cmd) { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
