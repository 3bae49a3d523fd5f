package child_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/robsat/robsat/internal/base/child"
	"github.com/robsat/robsat/internal/testing/testenv"
)

func TestAChildOutlivesTheThreadThatAskedForIt(t *testing.T) {
	for range 20 {
		cmd, started := exec.Command("cat"), make(chan *child.Process)
		input, ended := testenv.Must(cmd.StdinPipe()), make(chan string)
		go func() {
			runtime.LockOSThread() // never unlocked, so the thread ends with the goroutine
			started <- testenv.Must(child.Start(cmd, false))
			ended <- fmt.Sprint("/proc/self/task/", syscall.Gettid())
		}()
		process, thread := <-started, <-ended
		for isMain := filepath.Base(thread) == fmt.Sprint(os.Getpid()); !isMain; time.Sleep(time.Millisecond) {
			if _, err := os.Stat(thread); err != nil {
				break
			}
		}
		if err := errors.Join(input.Close(), process.Wait()); err != nil {
			t.Fatal(err)
		}
	}
}

// lateWriter takes nothing until the process has been gone for a while.
type lateWriter struct {
	strings.Builder
	wait func()
}

func (w *lateWriter) Write(p []byte) (int, error) {
	w.wait()
	return w.Builder.Write(p)
}

func TestASlowReaderGetsAllTheOutput(t *testing.T) {
	readEnd, writeEnd, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("sh", "-c", "sleep 600 & seq 9000; printf end")
	cmd.Stdout = writeEnd
	process := testenv.Must(child.Start(cmd, false))
	got := &lateWriter{wait: sync.OnceFunc(func() {
		<-process.Exited()
		time.Sleep(300 * time.Millisecond)
	})}
	if err := process.Output(readEnd, writeEnd, got); err != nil || !strings.HasSuffix(got.String(), "\n9000\nend") {
		t.Errorf("got %v after %d bytes", err, got.Len())
	}
}
