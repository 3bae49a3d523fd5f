package formats

import (
	"errors"
	"slices"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/formats/internal/table"
	"github.com/robsat/robsat/formats/internal/text"
	"github.com/robsat/robsat/market"
)

// readPool reads one list for each person. A dictionary or a table is read as both sides of a market, with the left's settings.
func readPool(r *source.Reader, files Files, options Options) (d *draft.Draft, err error) {
	switch {
	case files.Market == "" || files.Capacities != "":
		return nil, errors.New("roommates come in one file, with a list for each person and no capacities")
	case files.Supervisors != "" || options.SupervisorLimit != 0:
		return nil, errors.New("roommates have no supervisors")
	case options.Ties == TiesKeep:
		return nil, errors.New("roommates need strict lists: break the ties with --ties listed or lottery")
	}
	options.Right = options.Left
	sides, err := loadSides(r, files, options)
	if err != nil {
		return nil, err
	}
	switch s := sides[market.Left].File; {
	case family(s.Format) == source.Text:
		d, err = text.ReadPool(r, s)
	case s.Format == source.DZN:
		err = s.At(1).Errorf("MiniZinc data holds two sides: leave out --roommates")
	default:
		d, err = readSides(r, sides, table.Apart{})
	}
	if err != nil {
		return nil, err
	}
	// A dictionary has been read once for each side.
	d.Warnings = withoutRepeats(d.Warnings)
	r.Warnings = withoutRepeats(r.Warnings)
	isOpen := options.Unlisted != [2]bool{} || d.Unlisted[market.Left]
	d.Unlisted = [2]bool{isOpen, isOpen}
	return d, d.CheckPool()
}

func withoutRepeats(texts []string) (distinct []string) {
	for _, text := range texts {
		if !slices.Contains(distinct, text) {
			distinct = append(distinct, text)
		}
	}
	return distinct
}

// onceEach drops each pair that has been given the other way round, as in a dictionary of partners.
func onceEach(pairs []draft.ListedPair) []draft.ListedPair {
	seen := make(map[[2]string]bool)
	return slices.DeleteFunc(pairs, func(pair draft.ListedPair) bool {
		isRepeat := seen[[2]string{pair.Names[market.Right], pair.Names[market.Left]}]
		seen[pair.Names] = true
		return isRepeat
	})
}
