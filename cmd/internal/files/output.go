package files

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/base/atomicfile"
)

// Write sends a result to a file, whole or not at all, or to standard output if there is no path.
func (in *Input) Write(ctx context.Context, path string, fill func(io.Writer) error) error {
	if !IsFile(path) {
		return fill(stoppable{ctx, in.Out})
	}
	return atomicfile.Write(path, func(w io.Writer) error { return fill(stoppable{ctx, w}) })
}

type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(p)
}

// Ending returns a name's ending in lower case, without its dot.
func Ending(path string) string { return strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".") }

// IsTable reports whether a file's name is that of a CSV or TSV file or a workbook.
func IsTable(path string) bool {
	return slices.Contains([]formats.Format{formats.CSV, formats.TSV, formats.XLSX}, FormatOf(path))
}

// FormatOf returns the format that a name ends in, or else CSV.
func FormatOf(path string) formats.Format {
	if e := Ending(path); e != "" && e != "txt" {
		return formats.Format(e)
	}
	return formats.CSV
}
