// Package programs finds the heuristics and solvers that flags and settings name, and starts none that only an untrusted
// config.toml asks for.
package programs

import (
	"fmt"

	"github.com/robsat/robsat/cmd/internal/config"
)

// Finder finds programs by the names that flags and settings give them.
type Finder struct {
	Config config.Config
	Warn   func(string)
}

// warnUntrusted says that a setting was passed over because it would start a program unasked.
func (f Finder) warnUntrusted(setting string) {
	f.Warn(fmt.Sprintf("%s in this folder %s; that is ignored unless you pass --config %s", f.Config.Path, setting, f.Config.Path))
}
