//go:build unix

package child

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
)

const guardRole = "robsat-guard"

// A guard reads the number of a process group, and kills that group when its input ends. The system ends the input
// when the host dies, even by SIGKILL.
func init() {
	Play(guardRole, func() {
		var group int
		if _, err := fmt.Scanln(&group); err == nil && group > 1 {
			_, _ = io.Copy(io.Discard, os.Stdin) // however it ends, the host is gone
			_ = syscall.Kill(-group, syscall.SIGKILL)
		}
	})
}

// guard watches over a process until the returned function is called. It is a second line of defence, so a guard that
// cannot be started is no reason to fail.
func guard(p *os.Process) (release func()) {
	cmd, err := Self(guardRole)
	if err != nil {
		return func() {}
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	input, err := cmd.StdinPipe()
	if err != nil || cmd.Start() != nil {
		return func() {}
	}
	fmt.Fprintln(input, p.Pid)
	return func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}
}

func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
}

func killGroup(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL) // fails only when the group is gone
	_ = p.Kill()                              // in case it has left its group
}

func lowerPriority(p *os.Process) {
	const niceness = 10 // about a tenth of a contested core
	_ = syscall.Setpriority(syscall.PRIO_PGRP, p.Pid, niceness)
}

// ShareSuspension makes Ctrl-Z stop the children too, which the terminal cannot reach, until the context ends.
func ShareSuspension(ctx context.Context) {
	if signal.Ignored(syscall.SIGTSTP) {
		return
	}
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, syscall.SIGTSTP, syscall.SIGCONT)
	go func() {
		defer signal.Stop(signals)
		for {
			select {
			case <-ctx.Done():
				signalChildren(syscall.SIGCONT)
				return
			case received := <-signals:
				if received == syscall.SIGCONT {
					signalChildren(syscall.SIGCONT)
				} else {
					signalChildren(syscall.SIGSTOP)
					_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP) // a process may always signal itself
				}
			}
		}
	}()
}

func signalChildren(s syscall.Signal) {
	for key := range running.Range {
		if p, ok := key.(*os.Process); ok {
			_ = syscall.Kill(-p.Pid, s) // fails only when the group is gone
		}
	}
}
