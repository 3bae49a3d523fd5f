package formats

import (
	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/dzn"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/formats/internal/table"
	"github.com/robsat/robsat/formats/internal/text"
	"github.com/robsat/robsat/formats/internal/tree"
)

// readDraft reads a market's files, each by its format.
func readDraft(r *source.Reader, files Files) (*draft.Draft, error) {
	paths := []string{files.Market}
	if files.Market == "" {
		paths = []string{files.Left, files.Right}
	}
	var sources []*source.File
	for _, path := range paths {
		s, err := r.Load(path)
		if err != nil {
			return nil, err
		}
		if s.Format = r.Format; s.Format == "" {
			s.Format = detect(s, len(paths) == 1)
		}
		if s.IsWorkbook() && family(s.Format) != source.CSV {
			return nil, s.At(1).Errorf("this is a workbook, not %s", s.Format)
		}
		if sources = append(sources, s); family(s.Format) != family(sources[0].Format) {
			return nil, s.At(1).Errorf("this is %s and %s is %s: give both sides in one format", s.Format, sources[0].Name, sources[0].Format)
		}
	}
	seats, err := capacitiesFile(r, files.Capacities)
	if err != nil {
		return nil, err
	}
	var d *draft.Draft
	switch family(sources[0].Format) {
	case source.Text:
		d, err = text.Read(r, sources)
	case source.JSON:
		d, err = tree.Read(r, sources)
	case source.CSV:
		d, err = table.Read(r, sources, seats)
	default:
		d, err = dzn.Read(sources)
	}
	if err != nil {
		return nil, err
	}
	return d, d.Seat(seats)
}

// tableOrTree reads a file of capacities or a matching, as a table if it is one.
func tableOrTree(r *source.Reader, path string) (*table.Grid, tree.Node, error) {
	s, err := r.Load(path)
	if err != nil {
		return nil, tree.Node{}, err
	}
	if s.Format = detect(s, false); family(s.Format) == source.CSV {
		g, err := table.OnlyGrid(r, s)
		return &g, tree.Node{}, err
	}
	if s.Format != source.JSON {
		s.Format = source.YAML // which lines of "name: value" are
	}
	root, err := tree.Parse(r, s)
	return nil, root, err
}

func capacitiesFile(r *source.Reader, path string) ([]draft.Capacity, error) {
	if path == "" {
		return nil, nil
	}
	g, root, err := tableOrTree(r, path)
	if err != nil {
		return nil, err
	}
	if g != nil {
		return table.Capacities(*g)
	}
	var found source.Problems
	seats := tree.Capacities(root, &found)
	if len(seats) == 0 && found.Count == 0 {
		return nil, root.At.Errorf("there are no capacities here")
	}
	return seats, found.Err()
}
