//go:build unix

package proc

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
	"time"
)

// Detach gives cmd a process group of its own, out of the reach of a terminal's Ctrl-C.
func Detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// Interrupt sends SIGINT to a detached process and its children, and reports whether it could.
func Interrupt(pid int) bool { return pid > 1 && syscall.Kill(-pid, syscall.SIGINT) == nil }

// Kill ends a detached process and its children, if they still run.
func Kill(pid int) {
	if pid > 1 {
		_ = syscall.Kill(-pid, syscall.SIGKILL)
	}
}

// Adopt does nothing here, where a plugin watches for its host's end; see [Orphaned].
func Adopt(int) (release func(), err error) { return func() {}, nil }

// Orphaned is closed once this process has lost its parent, or its host. They differ behind a wrapper script,
// and where the host died before this call.
func Orphaned(host int) <-chan struct{} {
	orphaned, parent := make(chan struct{}), os.Getppid()
	go func() {
		for os.Getppid() == parent && (host <= 0 || !errors.Is(syscall.Kill(host, 0), syscall.ESRCH)) {
			time.Sleep(100 * time.Millisecond)
		}
		close(orphaned)
	}()
	return orphaned
}
