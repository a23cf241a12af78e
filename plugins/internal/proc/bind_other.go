//go:build !linux

package proc

import "os/exec"

// Bind is [Detach]: only Linux can also tie a process to the thread that starts it.
func Bind(cmd *exec.Cmd) { Detach(cmd) }
