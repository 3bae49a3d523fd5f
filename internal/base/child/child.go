// Package child starts processes that do not outlive this one, and that take their own children with them.
package child

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/rand"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"
	"unicode"
)

// roleVariable tells a copy of this program what to do in place of its main function.
const roleVariable = "ROBSAT_CHILD"

// Self returns a command that runs this program again in a role. Some package's init must call Play for that role.
func Self(role string) (*exec.Cmd, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, fmt.Errorf("cannot find this program to start it again: %w", err)
	}
	cmd := exec.Command(path, role)
	cmd.Env = append(os.Environ(), roleVariable+"="+role)
	return cmd, nil
}

// Play runs main and exits, if this process was started by Self in the given role.
func Play(role string, main func()) {
	if len(os.Args) == 2 && os.Args[1] == role && os.Getenv(roleVariable) == role {
		main()
		os.Exit(0)
	}
}

// Process is a running child.
type Process struct {
	cmd    *exec.Cmd
	exited chan struct{}
	err    error
}

// Start starts a command in a process group of its own, out of reach of the terminal's Ctrl-C. A foreign program, which
// cannot be relied on to notice that this one has died, is also given a guard. Output that must be whole needs a pipe of
// the caller's own: other writers may lose their end.
func Start(cmd *exec.Cmd, foreign bool) (*Process, error) {
	isolate(cmd)
	cmd.WaitDelay = 100 * time.Millisecond // for grandchildren that keep its output open
	p := &Process{cmd: cmd, exited: make(chan struct{})}
	started := make(chan error)
	go func() {
		// Linux kills the child when the thread that started it ends, so no other goroutine may get that thread.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		if err := cmd.Start(); err != nil {
			started <- err
			return
		}
		defer close(p.exited)
		running.Store(cmd.Process, true)
		defer running.Delete(cmd.Process)
		if foreign {
			defer guard(cmd.Process)()
		}
		started <- nil
		p.err = cmd.Wait()
		killGroup(cmd.Process)
	}()
	if err := <-started; err != nil {
		return nil, err
	}
	return p, nil
}

// running has each live child's *os.Process as a key.
var running sync.Map

// ID returns the process's number.
func (p *Process) ID() int { return p.cmd.Process.Pid }

// Exited is closed when the process has ended.
func (p *Process) Exited() <-chan struct{} { return p.exited }

// Wait returns how the process ended.
func (p *Process) Wait() error {
	<-p.exited
	return p.err
}

// Kill ends the process and its group, and waits until it is gone.
func (p *Process) Kill() {
	select {
	case <-p.exited:
	default:
		killGroup(p.cmd.Process)
		<-p.exited
	}
}

// Yield lowers the priority of the process and its group.
func (p *Process) Yield() { lowerPriority(p.cmd.Process) }

// Tail keeps the end of what a child prints, however much that is, to quote in an error.
type Tail struct {
	mu   sync.Mutex
	kept []byte
}

func (t *Tail) Write(p []byte) (int, error) {
	const keep = 2048
	t.mu.Lock()
	defer t.mu.Unlock()
	t.kept = append(t.kept, p[max(0, len(p)-keep):]...)
	t.kept = t.kept[max(0, len(t.kept)-keep):]
	return len(p), nil
}

// Remark returns ` (it said: "…")` with the line that best explains a failure, or "" if nothing was printed.
func (t *Tail) Remark() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	var last string
	for line := range strings.Lines(string(t.kept)) {
		line = strings.TrimFunc(line, unicode.IsSpace)
		if line != "" {
			last = line
		}
		if strings.HasPrefix(line, "panic: ") {
			break
		}
	}
	if last == "" {
		return ""
	}
	return fmt.Sprintf(" (it said: %.200q)", last)
}

// Output passes all that a process writes to the write end of a pipe on to w, and returns once the process has ended. It
// marks that end in the pipe itself, so neither a slow machine nor a grandchild that keeps the pipe open can cut it short.
func (p *Process) Output(readEnd, writeEnd *os.File, w io.Writer) error {
	mark := []byte(rand.Text() + "\n")
	go func() {
		<-p.exited
		_, _ = writeEnd.Write(mark) // fails only when the reader has given up
		_ = writeEnd.Close()
	}()
	defer readEnd.Close() //nolint:errcheck // it is only read
	for lines := bufio.NewReader(readEnd); ; {
		line, readErr := lines.ReadBytes('\n')
		line, isLast := bytes.CutSuffix(line, mark)
		if _, err := w.Write(line); err != nil || readErr != nil || isLast {
			return cmp.Or(err, readErr)
		}
	}
}
