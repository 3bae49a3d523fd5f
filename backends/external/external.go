// Package external runs any SAT, MaxSAT or pseudo-Boolean solver that reads a file and prints s and v lines.
package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/base/atomicfile"
	"github.com/robsat/robsat/internal/base/child"
)

// Solver describes a command. No shell sees it.
type Solver struct {
	// Label is its name in messages.
	Label string
	// Command is the program and its arguments, in which "{file}" stands for the problem. Without that, the problem's
	// path is added at the end.
	Command []string
	// Format is what it reads.
	Format encode.Format
	// ProofCommand, if it has one, reads the CNF "{file}" and writes a textual DRAT proof to "{proof}".
	ProofCommand []string
	// MaxLiterals limits the size of the problem. 0 means encode.DefaultMaxLiterals.
	MaxLiterals int
}

// Presets returns the solvers that need no description.
func Presets() []Solver {
	return []Solver{
		{Label: "cadical", Command: []string{"cadical", "-q"}, Format: encode.FormatCNF,
			ProofCommand: []string{"cadical", "-q", "--no-binary", "{file}", "{proof}"}},
		{Label: "clasp", Command: []string{"clasp", "--quiet=1"}, Format: encode.FormatOPB},
		{Label: "cryptominisat", Command: []string{"cryptominisat5", "--verb", "0"}, Format: encode.FormatCNF},
		{Label: "evalmaxsat", Command: []string{"EvalMaxSAT_bin"}, Format: encode.FormatWCNF2022},
		{Label: "kissat", Command: []string{"kissat", "-q"}, Format: encode.FormatCNF,
			ProofCommand: []string{"kissat", "-q", "--no-binary", "{file}", "{proof}"}},
		{Label: "minisat+", Command: []string{"minisat+"}, Format: encode.FormatOPB},
		{Label: "roundingsat", Command: []string{"roundingsat", "--print-sol=1", "--verbosity=0"}, Format: encode.FormatOPB},
		{Label: "sat4j", Command: []string{"java", "-jar", "/usr/share/java/org.ow2.sat4j.pb.jar"}, Format: encode.FormatOPB},
	}
}

// Name returns the label.
func (s Solver) Name() string { return s.Label }

// Available returns an error if the solver's program cannot be found.
func (s Solver) Available() error {
	if len(s.Command) == 0 {
		return errors.New("it has no command")
	}
	if _, err := exec.LookPath(s.Command[0]); err != nil {
		return fmt.Errorf("the program %q is not installed, or not on PATH", s.Command[0])
	}
	return nil
}

// Solve returns the solver's assignment, or nil if it says that there is none.
func (s Solver) Solve(ctx context.Context, model *encode.Model) (encode.Assignment, error) {
	return s.run(ctx, s.Command, s.Format, model, nil)
}

// Refute writes the proof that ProofCommand finds.
func (s Solver) Refute(ctx context.Context, model *encode.Model, proof io.Writer) error {
	values, err := s.run(ctx, s.ProofCommand, encode.FormatCNF, model, proof)
	if values != nil {
		return errors.New("it says that the formula to refute is satisfiable")
	}
	return err
}

func (s Solver) run(ctx context.Context, command []string, format encode.Format, model *encode.Model, proof io.Writer) (_ encode.Assignment, err error) {
	if err := (Solver{Command: command}).Available(); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "robsat-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	// Some solvers go by the ending.
	problem := filepath.Join(dir, "problem."+strings.TrimSuffix(string(format), "2022"))
	proofPath := filepath.Join(dir, "proof.drat")
	if err := atomicfile.Write(problem, func(w io.Writer) error { return model.Write(ctx, w, format, s.MaxLiterals) }); err != nil {
		return nil, err
	}
	values, err := execute(ctx, arguments(command, problem, proofPath), model.Vars)
	if err != nil || values != nil || proof == nil {
		return values, err
	}
	written, err := os.Open(proofPath)
	if err != nil {
		return nil, fmt.Errorf("it wrote no proof: %w", err)
	}
	_, err = io.Copy(proof, written)
	return nil, errors.Join(err, written.Close())
}

func arguments(command []string, problem, proof string) []string {
	args := slices.Clone(command)
	if !slices.ContainsFunc(args, func(arg string) bool { return strings.Contains(arg, "{file}") }) {
		args = append(args, "{file}")
	}
	paths := strings.NewReplacer("{file}", problem, "{proof}", proof)
	for i, arg := range args {
		args[i] = paths.Replace(arg)
	}
	return args
}

// execute goes by the s line, since solvers do not agree on exit codes.
func execute(ctx context.Context, args []string, vars int) (encode.Assignment, error) {
	var printed child.Tail
	readEnd, writeEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Stdout, cmd.Stderr = writeEnd, &printed
	process, err := child.Start(cmd, true)
	if err != nil {
		return nil, errors.Join(err, readEnd.Close(), writeEnd.Close())
	}
	defer context.AfterFunc(ctx, process.Kill)()
	output, passed := io.Pipe()
	go func() { passed.CloseWithError(process.Output(readEnd, writeEnd, io.MultiWriter(&printed, passed))) }()
	answer, err := encode.ReadAnswer(output, vars)
	_ = output.Close()
	process.Kill()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("its output makes no sense: %w", err)
	case !cmd.ProcessState.Exited():
		return nil, fmt.Errorf("it crashed (%s)%s", cmd.ProcessState, printed.Remark())
	case answer.Verdict == encode.Unsatisfiable && answer.Values == nil:
		return nil, nil
	case answer.Verdict == encode.Unsatisfiable:
		return nil, errors.New("it printed both UNSATISFIABLE and a model")
	case answer.Verdict == encode.NoVerdict || answer.Verdict == encode.Unknown:
		return nil, fmt.Errorf("it ended without a verdict (%s)%s", cmd.ProcessState, printed.Remark())
	case answer.Values == nil:
		return nil, fmt.Errorf("it said %s, but printed no model", answer.Verdict)
	}
	return answer.Values, nil
}
