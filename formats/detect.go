package formats

import (
	"bytes"
	"strings"
)

var formatOfEnding = map[string]string{
	".json": fmtJSON, ".yml": fmtYAML, ".yaml": fmtYAML, ".csv": fmtCSV, ".tsv": fmtCSV, ".tab": fmtCSV, ".xlsx": fmtXLSX, ".xlsm": fmtXLSX, ".dzn": fmtDZN,
}

var (
	looksLikeDZN     = pattern(`(?m)^\s*rank(Men|Women)\s*=`)
	looksLikeYAML    = pattern(`(?m)^---|^[^#\s].*:\s*\n\s*- |^[^#\s].*:\s*[\[{]|\A(\s*#.*\n)*\s*[^#\s].*:[ \t\r]*\n[ \t]+\S.*:`)
	looksLikeCounts  = pattern(`\A(\s*#.*\n)*\s*\d+([ \t,;]+\d+)?[ \t,;\r]*\n`)
	looksLikeColons  = pattern(`\A(\s*#.*\n)*\s*[^#\s,;\t][^,;\t\n]*:(\s|\d+:)`)
	looksLikeOneGrid = pattern(`(?im)^"?side"?\s*[,;\t|]\s*"?name\b`)
)

// detect returns the format of a file that holds a whole market, or only a part of one.
func detect(s *source, whole bool) string {
	head := s.data[:min(len(s.data), 512)]
	byEnding, known := formatOfEnding[s.ending]
	switch start := bytes.TrimSpace(head); {
	case s.isWorkbook():
		return fmtXLSX
	case whole && (!known || byEnding == fmtCSV) && looksLikeCounts().Match(head):
		return fmtText
	case known && byEnding != fmtXLSX:
		return byEnding
	case bytes.HasPrefix(start, []byte("{")) || bytes.HasPrefix(start, []byte("[")):
		return fmtJSON
	case looksLikeDZN().Match(s.data[:min(len(s.data), 8192)]):
		return fmtDZN
	case looksLikeYAML().Match(head):
		return fmtYAML
	case whole && looksLikeOneGrid().Match(head) || !whole && !looksLikeColons().Match(head):
		return fmtCSV
	}
	return fmtText
}

// family groups the formats that share a reader.
func family(format string) string {
	switch {
	case strings.HasPrefix(format, fmtText):
		return fmtText
	case format == fmtYAML:
		return fmtJSON
	case format == fmtTSV || format == fmtXLSX || format == fmtRanks || format == fmtScores:
		return fmtCSV
	}
	return format
}

// draft reads a market's files, each by its format.
func (r *reader) draft(files Files) (*draft, error) {
	paths := []string{files.Market}
	if files.Market == "" {
		paths = []string{files.Left, files.Right}
	}
	var sources []*source
	for _, path := range paths {
		s, err := r.load(path)
		if err != nil {
			return nil, err
		}
		if s.format = r.Format; s.format == "" {
			s.format = detect(s, len(paths) == 1)
		}
		if s.isWorkbook() && family(s.format) != fmtCSV {
			return nil, s.at(1).errorf("this is a workbook, not %s", s.format)
		}
		if sources = append(sources, s); family(s.format) != family(sources[0].format) {
			return nil, s.at(1).errorf("this is %s and %s is %s: give both sides in one format", s.format, sources[0].name, sources[0].format)
		}
	}
	seats, err := r.capacitiesFile(files.Capacities)
	if err != nil {
		return nil, err
	}
	var d *draft
	switch family(sources[0].format) {
	case fmtText:
		d, err = r.textMarket(sources)
	case fmtJSON:
		d, err = r.dictionaryMarket(sources)
	case fmtCSV:
		d, err = r.tableMarket(sources, seats)
	default:
		d, err = r.dznMarket(sources)
	}
	if err != nil {
		return nil, err
	}
	return d, d.seat(seats)
}

// tableOrTree reads a file of capacities or a matching, as a table if it is one.
func (r *reader) tableOrTree(path string) (*grid, node, error) {
	s, err := r.load(path)
	if err != nil {
		return nil, node{}, err
	}
	if s.format = detect(s, false); family(s.format) == fmtCSV {
		g, err := r.onlyGrid(s)
		return &g, node{}, err
	}
	if s.format != fmtJSON {
		s.format = fmtYAML // which lines of "name: value" are
	}
	root, err := r.tree(s)
	return nil, root, err
}
