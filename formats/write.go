package formats

import (
	"bufio"
	"fmt"
	"io"

	"github.com/robsat/robsat/formats/internal/table"
	"github.com/robsat/robsat/formats/internal/text"
	"github.com/robsat/robsat/formats/internal/tree"
	"github.com/robsat/robsat/market"
)

// WriteMarket writes a market as Text, JSON, CSV or XLSX, from each of which it reads back the same.
func WriteMarket(w io.Writer, m *market.Market, format Format) error {
	out := bufio.NewWriterSize(w, 1<<16)
	switch format {
	case Text:
		text.Write(out, m)
	case JSON:
		tree.Write(out, m)
	case CSV, XLSX:
		if err := table.Write(out, m, string(format)); err != nil {
			return err
		}
	default:
		return fmt.Errorf("a market is written as text, json, csv or xlsx, not %q", format)
	}
	return out.Flush()
}

// WriteMatching writes a matching as CSV, TSV, JSON or XLSX. No name can become a formula, and ReadMatching gives every
// name back unchanged.
func WriteMatching(w io.Writer, m *market.Market, matching market.Matching, format Format) error {
	switch format {
	case CSV, TSV, XLSX:
		return table.WriteMatching(w, m, matching, string(format))
	case JSON:
		return tree.WriteMatching(w, m, matching)
	}
	return fmt.Errorf("a matching is written as csv, tsv, json or xlsx, not %q", format)
}
