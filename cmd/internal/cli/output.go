package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/system/atomicfile"
	"github.com/robsat/robsat/market"
)

func isFile(path string) bool { return path != "" && path != "-" }

func checkWritable(path string) error {
	if !isFile(path) {
		return nil
	}
	return atomicfile.Check(path)
}

// write sends a result to a file, whole or not at all, or to standard output if there is no path.
func (a *app) write(ctx context.Context, path string, fill func(io.Writer) error) error {
	if !isFile(path) {
		return fill(stoppable{ctx, a.out})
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

func ending(path string) string { return strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".") }

// matchingOutput is the -o flag of the commands that produce a matching.
type matchingOutput struct {
	path    string
	details bool
}

func (o *matchingOutput) addFlag(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write the matching to this .csv, .tsv, .json or .xlsx `FILE`")
	cmd.Flags().BoolVar(&o.details, "details", false, "add to that file the ranks, the unplaced, and the left table's other columns")
}

func (o *matchingOutput) format() formats.Format {
	if e := ending(o.path); e != "" && e != "txt" {
		return formats.Format(e)
	}
	return formats.CSV
}

func (o *matchingOutput) check(in *input) error {
	if o.details && o.path == "" {
		return errors.New("--details adds to the file of -o: name one")
	}
	switch o.format() {
	case formats.CSV, formats.TSV, formats.JSON, formats.XLSX:
		if o.path == "-" {
			return errors.New("standard output has the summary: use --json for a matching that programs can read")
		}
		return in.checkOutput(o.path)
	}
	return fmt.Errorf("cannot write a matching as %s: end the name in .csv, .tsv, .json or .xlsx", o.path)
}

// save writes the matching if that was asked for, also after an interrupt.
func (o *matchingOutput) save(in *input, m *market.Market, matching market.Matching) error {
	if o.path == "" || matching == nil {
		return nil
	}
	return atomicfile.Write(o.path, func(w io.Writer) error {
		if o.details {
			return in.read.WriteDetails(w, m, matching, o.format())
		}
		return formats.WriteMatching(w, m, matching, o.format())
	})
}

// sameFile reports whether two paths lead to one regular file, or will once it is written.
func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return filepath.Clean(a) == filepath.Clean(b)
	}
	second, err := os.Stat(b)
	return err == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}
