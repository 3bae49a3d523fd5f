package cli_test

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/robsat/robsat/cmd/internal/cli"
	"github.com/robsat/robsat/internal/testing/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"robsat":        func() { os.Exit(cli.Robsat(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) },
		"export-dimacs": func() { os.Exit(cli.ExportDimacs(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) },
	})
}

// exits runs a command and demands an exit code, as in "exits 2 robsat solve".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit, ok := ts.Exec(args[1], args[2:]...).(interface{ ExitCode() int }); ok {
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the exit code is %d, not %s", got, args[0])
	}
}

func TestScripts(t *testing.T) {
	testenv.Slow(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script", RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Values["test"] = env.T()
			return os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS("../../../examples"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits,
			"need": func(ts *testscript.TestScript, _ bool, args []string) {
				testenv.Need(ts.Value("test").(testing.TB), args[0])
			},
		},
	})
}
