package files

import (
	"cmp"
	"fmt"

	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
)

// This file says what the flags, the settings and the market together ask for.

// Seed returns the seed of the heuristics and the lots.
func (in *Input) Seed() uint64 { return in.Source.Settings.Seed }

// KeepsTies reports whether ties are to be kept, be there any or not.
func (in *Input) KeepsTies() bool { return in.Source.Settings.Ties == formats.TiesKeep }

// hasLimits is false until the market has been read.
func (in *Input) hasLimits() bool { return in.Term != nil && in.Term.Market.HasLimits() }

// LacksRotations goes by the flags for ties, so that the shape of a result does not depend on whether any turn up.
func (in *Input) LacksRotations() bool { return in.KeepsTies() || in.hasLimits() }

// Against returns the event that was asked for, which is "" only for the default run on strict lists.
func (in *Input) Against() market.Event {
	if in.LacksRotations() {
		return cmp.Or(in.Source.Settings.Against, market.Strike)
	}
	return in.Source.Settings.Against
}

// Backend returns the solver that the flag or the settings name, or nil for gophersat.
func (in *Input) Backend() (backends.Backend, error) {
	flag := in.Cmd.Flags().Lookup("backend")
	return in.Programs().Backend(flag.Value.String(), flag.Changed)
}

// RepairBackend is Backend for the commands that need none on strict lists, where the settings' one need not be installed.
func (in *Input) RepairBackend() (backends.Backend, error) {
	if !in.LacksRotations() && !in.Cmd.Flags().Changed("backend") {
		return nil, nil
	}
	return in.Backend()
}

// OnRotations reports whether the flags ask for strict lists against a break, and no supervisor has a limit.
func (in *Input) OnRotations() bool {
	return !in.LacksRotations() && cmp.Or(in.Against(), market.Break) == market.Break
}

// NeedRotations refuses a flag that works only on rotations.
func (in *Input) NeedRotations(flag string) error {
	switch {
	case in.OnRotations():
		return nil
	case in.hasLimits():
		return fmt.Errorf("%s does not cover supervisors' limits: leave it out", flag)
	case in.KeepsTies():
		return fmt.Errorf("%s needs strict lists: leave it out, or break the ties with --ties listed or lottery", flag)
	}
	return fmt.Errorf("%s covers only --against break, not %s", flag, in.Against())
}

// Setting says, for the wording of a result, how it was asked for.
func (in *Input) Setting() show.Setting {
	return show.Setting{Term: in.Term, Against: in.Against(), LacksRotations: in.LacksRotations()}
}
