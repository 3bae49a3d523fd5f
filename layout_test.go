package robsat_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/robsat/robsat/internal/testing/testenv"
)

// flow lists the packages in the order of docs/architecture.md. Each may import only those on earlier lines, so those
// on one line know nothing of each other.
var flow = []string{
	"internal/graph/adjacency",
	"internal/message internal/graph/* internal/system/*",
	"market",
	"internal/generate internal/lottery internal/placement formats/internal/source formats/internal/lexicon",
	"internal/handout internal/look formats/internal/draft formats/internal/grid",
	"formats/internal/*",
	"formats",
	"rotation internal/events/weak",
	"repair internal/poset/closure internal/poset/count internal/events/depth internal/events/seating",
	"roommates",
	"internal/poset/presolve internal/poset/relax internal/events/improve internal/events/ceiling",
	"internal/poset/branch",
	"encode",
	"backends internal/poset/breakup plugins/internal/wire",
	"backends/* plugins internal/events/measure",
	"plugins/internal/*",
	"plugins/*",
	"internal/poset/search internal/events",
	".",
	"term internal/proof/*",
	"certificate report",
	"cmd/internal/config web/internal/*",
	"cmd/internal/programs",
	"cmd/internal/show",
	"cmd/internal/cli",
	"cmd/* web/* examples/* internal/testing/*",
	"internal/testing/browser",
}

// independent holds the packages that must share no code with what they check, with all that each may import.
var independent = map[string][]string{
	"internal/proof/rup":      nil,
	"internal/proof/cutting":  nil,
	"internal/testing/oracle": {"market", "internal/generate"},
}

// stage returns a package's line in the flow, or -1.
func stage(pkg string) int {
	for _, name := range []string{pkg, pkg[:strings.LastIndex(pkg, "/")+1] + "*"} {
		if at := slices.IndexFunc(flow, func(line string) bool { return slices.Contains(strings.Fields(line), name) }); at >= 0 {
			return at
		}
	}
	return -1
}

func inModule(path string) (pkg string, ok bool) {
	const module = "github.com/robsat/robsat"
	if path == module {
		return ".", true
	}
	return strings.CutPrefix(path, module+"/")
}

func TestImportsFollowTheFlow(t *testing.T) {
	listing := testenv.Must(exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}|{{.Doc}}`, "./...").Output())
	for line := range strings.Lines(string(listing)) {
		names, doc, _ := strings.Cut(line, "|")
		paths := strings.Fields(names)
		pkg, _ := inModule(paths[0])
		if stage(pkg) < 0 {
			t.Errorf("%s has no place in the flow", pkg)
		}
		if strings.TrimSpace(doc) == "" {
			t.Errorf("%s does not open with a comment on its job", pkg)
		}
		for _, path := range paths[1:] {
			imported, ours := inModule(path)
			if ours && stage(imported) >= stage(pkg) {
				t.Errorf("%s imports %s, against the flow", pkg, imported)
			}
			if allowed, restricted := independent[pkg]; ours && restricted && !slices.Contains(allowed, imported) {
				t.Errorf("%s imports %s, and so is no independent check", pkg, imported)
			}
		}
	}
}
