package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/backends/external"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/encode"
)

// warnUntrusted says that a setting was passed over because it would start a program unasked.
func (a *app) warnUntrusted(setting string) {
	a.warn(fmt.Sprintf("%s in this folder %s; that is ignored unless you pass --config %s", a.config.Path, setting, a.config.Path))
}

// externalBackend returns the solver that the flag, if given, or else the settings name. It is nil for gophersat.
func (a *app) externalBackend(name string, named bool) (backends.Backend, error) {
	if !named {
		if name = a.config.Solver.Backend; a.config.Untrusted && name != config.Embedded {
			a.warnUntrusted(fmt.Sprintf("asks for the backend %q", name))
			return nil, nil
		}
	}
	if name == config.Embedded {
		return nil, nil
	}
	presets := external.Presets()
	preset := slices.IndexFunc(presets, func(s external.Solver) bool { return s.Label == name })
	declared, isDeclared := a.config.Backends[name]
	if isDeclared && preset >= 0 && a.config.Untrusted {
		a.warnUntrusted(fmt.Sprintf("gives %s another command", name))
		isDeclared = false
	}
	var solver external.Solver
	switch {
	case isDeclared:
		solver = external.Solver{Label: name, Command: declared.Command, Format: encode.Format(declared.Format), ProofCommand: declared.ProofCommand}
	case preset >= 0:
		solver = presets[preset]
	default:
		return nil, fmt.Errorf("%q is not a backend: use one of %s, or declare it in config.toml", name, strings.Join(a.config.BackendNames(), ", "))
	}
	if err := solver.Available(); err != nil {
		return nil, &backends.Error{Backend: name, Err: err}
	}
	solver.MaxLiterals = a.config.Limits.Literals
	return solver, nil
}
