package cli_test

import (
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/robsat/robsat/cmd/internal/cli"
	"github.com/robsat/robsat/internal/testing/testenv"
)

// The files in these folders were written by the releases, or by solvers on their exports. Never regenerate them.
var releases = []struct {
	folder   string
	commands int
}{{"testdata/released/v1", 16}, {"testdata/released/v2", 12}, {"testdata/released/v3", 17}}

func output(t *testing.T, program string, args ...string) string {
	t.Helper()
	run := cli.Robsat
	if program == "export-dimacs" {
		run = cli.ExportDimacs
	}
	var out, errs strings.Builder
	if code := run(args, strings.NewReader(""), &out, &errs); code != 0 {
		t.Fatalf("%v: exit code %d: %s", args, code, errs.String())
	}
	return out.String()
}

// keeps reports whether a JSON value has all that an older one had. It may have more fields.
func keeps(now, then any) bool {
	switch then := then.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		for name, old := range then {
			if value, ok := fields[name]; !ok || !keeps(value, old) {
				return false
			}
		}
		return fields != nil
	case []any:
		items, ok := now.([]any)
		ok = ok && len(items) == len(then)
		for i := 0; ok && i < len(then); i++ {
			ok = keeps(items[i], then[i])
		}
		return ok
	}
	return now == then
}

func sameAnswer(got, want string) bool {
	var now, then any
	if json.Unmarshal([]byte(want), &then) != nil {
		return got == want
	}
	return json.Unmarshal([]byte(got), &now) == nil && keeps(now, then)
}

func TestReleasedFilesGiveTheReleasedAnswers(t *testing.T) {
	testenv.Slow(t)
	for _, release := range releases {
		t.Run(release.folder, func(t *testing.T) {
			t.Chdir(release.folder)
			replay(t, release.commands)
			findFlags(t)
		})
	}
}

func replay(t *testing.T, commands int) {
	steps := strings.Split(string(testenv.Must(os.ReadFile("transcript.txt"))), "$ ")[1:]
	for _, step := range steps {
		command, want, _ := strings.Cut(step, "\n")
		if got := output(t, "robsat", strings.Fields(command)...); !sameAnswer(got, want) {
			t.Errorf("%s printed\n%s\nand the release printed\n%s", command, got, want)
		}
	}
	if len(steps) != commands {
		t.Errorf("%d commands were found", len(steps))
	}
}

func findFlags(t *testing.T) {
	for line := range strings.Lines(string(testenv.Must(os.ReadFile("flags.txt")))) {
		command, flags, _ := strings.Cut(line, " -")
		words := strings.Fields(command)
		help := output(t, words[0], append(words[1:], "--help")...)
		for _, flag := range strings.Fields("-" + flags) {
			if !regexp.MustCompile(`(?m)^ +(-\w, )?` + flag + `[ ,]`).MatchString(help) {
				t.Errorf("%s has lost %s", command, flag)
			}
		}
	}
}
