// Package cli is the two commands: their flags, the order of their steps, and their exit codes. Results go to standard
// output, and everything else to standard error.
package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/cmd/internal/programs"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/internal/system/atomicfile"
	"github.com/robsat/robsat/internal/system/child"
)

// negative ends a command whose negative verdict has been printed, unless printing failed.
func negative(printErr error) error { return cmp.Or[error](printErr, errNegative) }

// The exit codes.
const (
	exitAnswer   = 0
	exitNegative = 1
	exitUsage    = 2 // or bad input
	exitFailure  = 3 // of a backend or a file system
	exitSignal   = 128
)

// exitError ends a command with a code. A verdict that has been printed already has no err.
type exitError struct {
	code int
	err  error
}

func (e *exitError) Error() string { return fmt.Sprint(e.err) }

func (e *exitError) Unwrap() error { return e.err }

var errNegative = &exitError{code: exitNegative}

// version is set by the release build.
var version string

// app is one run of a command.
type app struct {
	name     string
	began    time.Time
	stdin    io.Reader
	out      *bufio.Writer // in front of standard output
	stderr   io.Writer
	config   config.Config
	warnings []string
	print    *show.Printer
	line     *show.LiveLine // the latest, or nil
}

// Robsat runs the robsat command and returns its exit code.
func Robsat(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := newApp("robsat", stdin, stdout, stderr)
	root := &cobra.Command{
		Use:   a.name,
		Short: "Find the most robust stable matching, and prove it optimal",
		Long: `robsat finds the stable matching that, whichever pair breaks up, can be repaired by
moving the fewest other pairs. That number is called b.`,
		Example: `  robsat solve market.txt
  robsat solve --left residents.csv --right hospitals.csv -o matching.xlsx
  robsat report market.txt -o report.html`,
	}
	root.AddCommand(a.solveCommand(), a.batchCommand(), a.checkCommand(), a.repairCommand(), a.explainCommand(), a.infoCommand(), a.enumerateCommand(),
		a.reportCommand(), a.decodeCommand(), a.verifyCommand(), a.convertCommand(), a.generateCommand(),
		a.pluginsCommand(), servePluginCommand())
	return a.run(root, args)
}

// ExportDimacs runs the export-dimacs command and returns its exit code.
func ExportDimacs(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := newApp("export-dimacs", stdin, stdout, stderr)
	return a.run(a.exportCommand(), args)
}

func newApp(name string, stdin io.Reader, stdout, stderr io.Writer) *app {
	out := bufio.NewWriterSize(stdout, 1<<16)
	return &app{name: name, began: time.Now(), stdin: stdin, out: out, print: &show.Printer{Out: out, Terminal: show.IsTerminal(stdout)}, stderr: stderr}
}

func (a *app) run(root *cobra.Command, args []string) int {
	root.Version, root.SilenceErrors, root.SilenceUsage = versionString(), true, true
	groupFlagsInHelp(root)
	root.SetArgs(append([]string{}, args...))
	root.SetOut(a.out)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see '%s --help')", err, cmd.CommandPath())
	})
	// Memory that is never touched costs nothing, and spares a short run the collections of a small, growing heap.
	defer runtime.KeepAlive(make([]byte, 32<<20))
	ctx, stop := interruptible()
	defer stop()
	err := root.ExecuteContext(ctx)
	if failed := a.out.Flush(); errors.Is(failed, syscall.EPIPE) {
		if errors.Is(err, syscall.EPIPE) {
			err = nil // the reader has seen enough
		}
	} else if failed != nil {
		err = &exitError{exitFailure, fmt.Errorf("cannot write the result: %w", failed)}
	}
	if interrupted, ok := errors.AsType[*exitError](context.Cause(ctx)); ok {
		if !errors.Is(err, context.Canceled) {
			a.exitCode(err)
		}
		return interrupted.code
	}
	return a.exitCode(err)
}

// interruptible returns a context that the first signal ends. A second signal ends the process.
func interruptible() (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals, unheeded := make(chan os.Signal, 1), make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	signal.Notify(unheeded, syscall.SIGPIPE) // turns them into errors
	if !signal.Ignored(syscall.SIGHUP) {     // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
		signal.Notify(unheeded, syscall.SIGHUP) // the shell sends a second, which must not cut the tidying short
	}
	child.ShareSuspension(ctx)
	go func() {
		select {
		case received := <-signals:
			number, _ := received.(syscall.Signal)
			cancel(&exitError{code: exitSignal + int(number)})
		case <-ctx.Done():
		}
		signal.Stop(signals)
	}()
	return ctx, func() { cancel(nil) }
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// exitCode prints an error, if there is anything to say, and returns its code.
func (a *app) exitCode(err error) int {
	exit, explicit := errors.AsType[*exitError](err)
	switch {
	case err == nil:
		return exitAnswer
	case explicit && exit.err == nil:
	case is[*formats.Error](err) || is[*message.FileError](err):
		fmt.Fprintln(a.stderr, err)
	case is[*encode.TooLargeError](err):
		fmt.Fprintf(a.stderr, "%s: %v (limits.literals in config.toml)\n", a.name, err)
	default:
		fmt.Fprintf(a.stderr, "%s: %v\n", a.name, err)
	}
	switch {
	case explicit:
		return exit.code
	case is[*backends.Error](err) || is[*atomicfile.Error](err):
		return exitFailure
	}
	return exitUsage
}

func (a *app) warn(warning string) {
	a.warnings = append(a.warnings, warning)
	if a.line != nil {
		a.line.Wipe()
	}
	fmt.Fprintln(a.stderr, "warning:", warning)
}

// versionString is the release's, or else Go's own: a tag, or a date and a commit. A build without git's history knows neither.
var versionString = sync.OnceValue(func() string {
	info, ok := debug.ReadBuildInfo()
	if version != "" || !ok {
		return version
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" && info.Main.Version == "(devel)" {
			return fmt.Sprintf("%.12s", setting.Value)
		}
	}
	return info.Main.Version
})

func (a *app) programs() programs.Finder { return programs.Finder{Config: a.config, Warn: a.warn} }

func (a *app) liveLine(phase robsat.Phase) *show.LiveLine {
	a.line = show.StartLiveLine(a.stderr, a.began, phase)
	return a.line
}
