package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/robsat/robsat/internal/base/atomicfile"
	"github.com/robsat/robsat/internal/testing/testenv"
)

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	write := func(content string, outcome error) error {
		return atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, content)
			return errors.Join(err, outcome)
		})
	}
	if err := write("old", nil); err != nil {
		t.Fatal(err)
	}
	if err := write(strings.Repeat("new", 1<<20), io.ErrUnexpectedEOF); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
	if got, files := testenv.Must(os.ReadFile(path)), testenv.Must(os.ReadDir(dir)); string(got) != "old" || len(files) != 1 {
		t.Errorf("the file has %d bytes, and the folder %v", len(got), files)
	}
}
