package formats

import (
	"errors"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/market"
)

// FindAgent returns the agent that a name means, as tolerantly as in a file, or an error with the nearest name.
func FindAgent(m *market.Market, side market.Side, name string) (int, error) {
	if agent, ok := m.Find(side, name); ok {
		return agent, nil
	}
	d := draft.DirectoryOf(m, side)
	if agent := d.Find(name); agent >= 0 {
		return int(agent), nil
	}
	return 0, errors.New(d.WhyNot(name))
}
