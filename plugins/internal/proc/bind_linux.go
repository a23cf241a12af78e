package proc

import (
	"os/exec"
	"syscall"
)

// Bind is [Detach], and has the kernel kill cmd when the thread that starts it ends. The caller must hold that
// thread with runtime.LockOSThread until cmd has been waited for.
func Bind(cmd *exec.Cmd) {
	Detach(cmd)
	cmd.SysProcAttr.Pdeathsig = syscall.SIGKILL
}
