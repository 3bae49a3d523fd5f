package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/system/atomicfile"
	"github.com/robsat/robsat/term"
)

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

// matchingOutput is the files of the commands that produce a matching.
type matchingOutput struct {
	path, workbook, notices string
	details                 bool
}

func (o *matchingOutput) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write the matching to this .csv, .tsv, .json or .xlsx `FILE`")
	cmd.Flags().BoolVar(&o.details, "details", false, "add to that file the ranks, the unplaced, and the left table's other columns")
	cmd.Flags().StringVar(&o.workbook, "save-term", "", "write the allocation, the tables, the decisions and the settings to this .xlsx `FILE`")
	cmd.Flags().StringVar(&o.notices, "notices", "", "write what to tell each left agent to this .csv, .tsv or .xlsx `FILE`")
}

var tableFormats = []formats.Format{formats.CSV, formats.TSV, formats.XLSX}

func formatOf(path string) formats.Format {
	if e := ending(path); e != "" && e != "txt" {
		return formats.Format(e)
	}
	return formats.CSV
}

func (o *matchingOutput) check(in *input) error {
	switch {
	case o.details && o.path == "":
		return errors.New("--details adds to the file of -o: name one")
	case o.path == "-" || o.notices == "-":
		return errors.New("standard output has the summary: use --json for a matching that programs can read")
	case !slices.Contains(tableFormats, formatOf(o.path)) && formatOf(o.path) != formats.JSON:
		return fmt.Errorf("cannot write a matching as %s: end the name in .csv, .tsv, .json or .xlsx", o.path)
	case !slices.Contains(tableFormats, formatOf(o.notices)):
		return fmt.Errorf("cannot write notices as %s: end the name in .csv, .tsv or .xlsx", o.notices)
	case o.workbook != "" && formatOf(o.workbook) != formats.XLSX:
		return fmt.Errorf("cannot write a term's workbook as %s: end the name in .xlsx", o.workbook)
	}
	return cmp.Or(in.claimOutput(o.workbook, aTerm), in.claimOutput(o.path, aMatching), in.claimOutput(o.notices, "the notices"))
}

// save writes the files that were asked for, also after an interrupt, and returns those that it could.
func (o *matchingOutput) save(a *term.Allocation) (saved show.Saved, err error) {
	write := func(path string, fill func(io.Writer) error) string {
		if path == "" || a.Matching == nil {
			return ""
		}
		if failed := atomicfile.Write(path, fill); failed != nil {
			err = errors.Join(err, failed)
			return ""
		}
		return path
	}
	saved.Matching = write(o.path, func(w io.Writer) error {
		if o.details {
			return a.WriteDetails(w, formatOf(o.path))
		}
		return formats.WriteMatching(w, a.Market, a.Pairs(), formatOf(o.path))
	})
	saved.Workbook = write(o.workbook, a.WriteWorkbook)
	saved.Notices = write(o.notices, func(w io.Writer) error { return a.WriteNotices(w, formatOf(o.notices)) })
	return saved, err
}
