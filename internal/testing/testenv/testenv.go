// Package testenv is for tests that need other programs, or take long.
package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Missing skips a test for want of something, except in CI, where nothing may be missing.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed, and in CI a skip is a failure", what)
	}
	// go test hides all that a passing package prints, so the terminal is told directly.
	if terminal, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil {
		fmt.Fprintf(terminal, "skipping %s: %s is not installed\n", t.Name(), what)
		_ = terminal.Close()
	}
	t.Skipf("%s is not installed", what)
}

// Slow leaves a test out of go test -short.
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("it takes long, or another program")
	}
}

// Seeds is how many of some seeds a slow test takes: all, or a thirtieth with go test -short.
func Seeds(all int) int {
	if testing.Short() {
		return (all + 29) / 30
	}
	return all
}

// Floor is how often some case has to come up for a test's seeds to be worth having. The few of go test -short promise none.
func Floor(times int) int {
	if testing.Short() {
		return 0
	}
	return times
}

// Need returns the path of a program, or calls Missing.
func Need(t testing.TB, program string) string {
	t.Helper()
	Slow(t)
	path, err := exec.LookPath(program)
	if err != nil {
		Missing(t, program)
	}
	return path
}

// Build compiles a main package of this module, and returns the program's path.
func Build(t testing.TB, pkg string) string {
	t.Helper()
	Slow(t)
	path := filepath.Join(t.TempDir(), filepath.Base(pkg))
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	if out, err := exec.Command("go", "build", "-o", path, "github.com/robsat/robsat/"+pkg).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return path
}

// Must returns a value, and panics on an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
