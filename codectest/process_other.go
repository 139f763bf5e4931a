//go:build !unix

package codectest

import "os/exec"

func isolate(*exec.Cmd) {}

// kill has nothing to report: the process may well have ended.
func kill(cmd *exec.Cmd) { _ = cmd.Process.Kill() }
