package atomicfile_test

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/robsat/robsat/internal/base/atomicfile"
	"github.com/robsat/robsat/internal/testing/testenv"
)

func writing(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func TestWhatAFileIsStays(t *testing.T) {
	t.Chdir(t.TempDir())
	content := func(path string) string { return string(testenv.Must(os.ReadFile(path))) }
	t.Run("a dangling link", func(t *testing.T) {
		must(t, os.Symlink("target", "link"), atomicfile.Write("link", writing("new")))
		if _, err := os.Readlink("link"); err != nil || content("target") != "new" {
			t.Error("the link was replaced")
		}
	})
	t.Run("read-only", func(t *testing.T) {
		must(t, os.WriteFile("locked", []byte("old"), 0o444))
		if err := atomicfile.Write("locked", writing("new")); err == nil || content("locked") != "old" {
			t.Errorf("got %v", err)
		}
	})
	t.Run("an open log", func(t *testing.T) {
		must(t, os.WriteFile("log", []byte("old "), 0o600))
		log := testenv.Must(os.OpenFile("log", os.O_WRONLY|os.O_APPEND, 0))
		must(t, atomicfile.Write(fmt.Sprint("/dev/fd/", log.Fd()), writing("new")), log.Close())
		if content("log") != "old new" {
			t.Errorf("it holds %q", content("log"))
		}
	})
	t.Run("private, and someone else's", func(t *testing.T) {
		owner := cmp.Or(os.Getuid(), 12345) // only root can give a file away
		must(t, os.WriteFile("private", nil, 0o640), os.Chown("private", owner, -1), atomicfile.Write("private", func(io.Writer) error {
			if mode := testenv.Must(os.Stat(testenv.Must(filepath.Glob(".robsat-*"))[0])).Mode(); mode != 0o600 {
				t.Errorf("the draft has the mode %v", mode)
			}
			return nil
		}))
		if info := testenv.Must(os.Stat("private")); info.Mode() != 0o640 || int(info.Sys().(*syscall.Stat_t).Uid) != owner {
			t.Errorf("got %v of %+v", info.Mode(), info.Sys())
		}
	})
}
