package repository

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/robsat/robsat/internal/testing/testenv"
)

const root = "../../.."

// flow lists the folders in the order of docs/architecture.md. A package may import only from its own folder, and from
// those on earlier lines.
var flow = []string{
	"internal/base internal/proof problem",
	"market",
	"rotation internal/fingerprint internal/generate internal/lexicon internal/plan internal/sheets",
	"repair",
	"roommates",
	"internal/paper internal/allocation",
	"formats encode",
	"backends plugins",
	"internal/engine",
	".",
	"internal/settings internal/words",
	"term",
	"internal/look",
	"certificate report internal/study",
	"internal/job",
	"cmd web examples internal/testing",
}

// independent holds the packages that must share no code with what they check, with all that each may import.
var independent = map[string][]string{
	"internal/proof/rup":      nil,
	"internal/proof/cutting":  nil,
	"internal/testing/oracle": {"internal/testing/testenv", "market", "internal/generate"},
}

// folderOf returns a package's folder at the top of the module, or within internal.
func folderOf(pkg string) string {
	parts := strings.Split(pkg, "/")
	if parts[0] == "internal" {
		return parts[0] + "/" + parts[1]
	}
	return parts[0]
}

// stage returns a package's line in the flow, or -1.
func stage(pkg string) int {
	return slices.IndexFunc(flow, func(line string) bool { return slices.Contains(strings.Fields(line), folderOf(pkg)) })
}

func inModule(path string) (pkg string, ok bool) {
	const module = "github.com/robsat/robsat"
	if path == module {
		return ".", true
	}
	return strings.CutPrefix(path, module+"/")
}

func TestImportsFollowTheFlow(t *testing.T) {
	t.Chdir(root)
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
			if ours && folderOf(imported) != folderOf(pkg) && stage(imported) >= stage(pkg) {
				t.Errorf("%s imports %s, against the flow", pkg, imported)
			}
			if allowed, restricted := independent[pkg]; ours && restricted && !slices.Contains(allowed, imported) {
				t.Errorf("%s imports %s, and so is no independent check", pkg, imported)
			}
		}
	}
}
