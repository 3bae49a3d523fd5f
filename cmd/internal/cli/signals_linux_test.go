package cli_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/robsat/robsat/internal/testing/testenv"
)

// marked returns the command lines of the live processes whose environment has a mark.
func marked(mark string) (commands string) {
	for _, dir := range testenv.Must(filepath.Glob("/proc/[0-9]*")) {
		if environment, err := os.ReadFile(dir + "/environ"); err == nil && bytes.Contains(environment, []byte(mark)) {
			command, _ := os.ReadFile(dir + "/cmdline")
			status, _ := os.ReadFile(dir + "/status")
			if bytes.Contains(status, []byte("(stopped)")) {
				commands += "stopped "
			}
			commands += strings.ReplaceAll(string(command), "\x00", " ") + "\n"
		}
	}
	return commands
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func suspendAndResume(t *testing.T, host *os.Process, mark string) {
	t.Helper()
	if err := host.Signal(syscall.SIGTSTP); err != nil {
		t.Fatal(err)
	}
	await(t, "the host and a grandchild to stop", func() bool {
		return strings.Contains(marked(mark), "stopped robsat solve") && strings.Contains(marked(mark), "stopped sleep 600")
	})
	if err := host.Signal(syscall.SIGCONT); err != nil {
		t.Fatal(err)
	}
	await(t, "all to go on", func() bool { return !strings.Contains(marked(mark), "stopped") })
}

func TestNoProcessOutlivesASignal(t *testing.T) {
	testenv.Slow(t)
	if signal.Ignored(syscall.SIGHUP) { // as under nohup, which robsat would inherit and respect
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	dir := t.TempDir()
	market, stuck := filepath.Join(dir, "m.txt"), filepath.Join(dir, "stuck")
	if err := os.WriteFile(stuck, []byte("#!/bin/sh\nsleep 600 &\nwait\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	patient := filepath.Join(dir, "patient.toml") // so that a slow machine still has all the children alive at once
	if err := os.WriteFile(patient, []byte("heuristics = { start_timeout = '1h', ls.patience = 1_000_000_000 }"), 0o600); err != nil {
		t.Fatal(err)
	}
	testenv.Must(exec.Command("robsat", "generate", "planted", "600", "2400", "-o", market).Output())
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			mark := fmt.Sprintf("MARK=%d-%d-", os.Getpid(), signal)
			var out bytes.Buffer
			host := exec.Command("robsat", "solve", market, "--json", "--no-presolve", "--heuristics", "ls,"+stuck, "--config", patient)
			host.Env, host.Stdout = append(os.Environ(), mark, "TMPDIR="+dir), &out
			if err := host.Start(); err != nil {
				t.Fatal(err)
			}
			await(t, "a worker, a plugin, a grandchild and two guards", func() bool {
				running := marked(mark)
				return strings.Contains(running, "gophersat-worker") && strings.Contains(running, "serve-plugin") &&
					strings.Contains(running, "sleep 600") && strings.Count(running, "guard") == 2
			})
			suspendAndResume(t, host.Process, mark)
			if err := host.Process.Signal(signal); err != nil || host.Wait() == nil {
				t.Fatalf("the signal had no effect: %v", err)
			}
			await(t, "the processes to end", func() bool { return marked(mark) == "" })
			if signal == syscall.SIGKILL {
				return
			}
			if left := testenv.Must(os.ReadDir(dir)); len(left) != 3 {
				t.Errorf("the temporary folder holds %v", left)
			}
			var answer struct {
				Status   string
				Matching []any
			}
			if err := json.Unmarshal(out.Bytes(), &answer); err != nil || answer.Status != "feasible" || len(answer.Matching) != 600 ||
				host.ProcessState.ExitCode() != 128+int(signal) {
				t.Errorf("got %v, %q, %d pairs and %v", err, answer.Status, len(answer.Matching), host.ProcessState)
			}
		})
	}
}
