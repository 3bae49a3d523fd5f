package encode_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/proof/rup"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/solvers"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

func checkExport(t *testing.T, s oracle.Sample, poset *rotation.Poset, model *encode.Model, format encode.Format, options encode.Options) {
	t.Helper()
	least, answer := oracle.Optimum(s.Stable, 1), solvers.Solve(t, model, format, poset.Len())
	if impossible := options.Bounded && options.Bound < least; impossible != (answer.Verdict == encode.Unsatisfiable) {
		t.Fatalf("%s %+v: %s, with the least b = %d", format, options, answer.Verdict, least)
	} else if impossible {
		return
	}
	if err := poset.Validate(rotation.Set(answer.Values)); err != nil {
		t.Fatal(err)
	}
	b := oracle.Robustness(s.Stable, poset.Matching(rotation.Set(answer.Values)), 1)
	if options.Decision && b > options.Bound || !options.Decision && (b != least || answer.Cost != least || answer.Verdict != encode.OptimumFound) {
		t.Fatalf("%s %+v: %s at the cost %d with b = %d, want %d", format, options, answer.Verdict, answer.Cost, b, least)
	}
}

func TestEachModelInEachFormatMatchesTheOracle(t *testing.T) {
	solvers.Need(t)
	formats := []encode.Format{encode.FormatCNF, encode.FormatWCNF, encode.FormatWCNF2022, encode.FormatOPB}
	oracle.Each(t, 32, func(t *testing.T, s oracle.Sample) {
		t.Parallel()
		poset, least := rotation.Build(s.Market), oracle.Optimum(s.Stable, 1)
		for _, options := range []encode.Options{{}, {Start: testenv.Must(poset.SetOf(s.Stable[len(s.Stable)/2]))}, {Bounded: true, Bound: least}, {Bounded: true, Bound: max(least-1, 0)}} {
			for _, options.NoPresolve = range []bool{false, true} {
				for _, format := range formats {
					options.Decision = format == encode.FormatCNF
					if options.Decision && !options.Bounded {
						continue
					}
					compact := testenv.Must(encode.Compact(t.Context(), repair.NewCosts(poset), options))
					checkExport(t, s, poset, compact, format, options)
					compact.Counting = encode.Adder
					checkExport(t, s, poset, compact, format, options)
					if paper, err := encode.Paper(t.Context(), poset, options); !errors.Is(err, encode.ErrLeftCapacity) {
						checkExport(t, s, poset, testenv.Must(paper, err), format, options)
					}
				}
			}
		}
	})
}

func TestIntegerProgramsMatchTheOracle(t *testing.T) {
	solvers.Need(t)
	oracle.Each(t, 12, func(t *testing.T, s oracle.Sample) {
		t.Parallel()
		poset := rotation.Build(s.Market)
		tooLow := max(oracle.Optimum(s.Stable, 1)-1, 0)
		for _, options := range []encode.Options{{}, {NoPresolve: true}, {NoPresolve: true, Bounded: true, Bound: tooLow}} {
			for _, format := range []encode.Format{encode.FormatLP, encode.FormatMPS} {
				checkExport(t, s, poset, testenv.Must(encode.Compact(t.Context(), repair.NewCosts(poset), options)), format, options)
				if paper, err := encode.Paper(t.Context(), poset, options); !errors.Is(err, encode.ErrLeftCapacity) {
					checkExport(t, s, poset, testenv.Must(paper, err), format, options)
				}
			}
		}
	})
}

// propagatesToConflict reports whether unit propagation refutes a model's clauses under some assumptions.
func propagatesToConflict(t *testing.T, model *encode.Model, assumed []int) bool {
	cnf := testenv.Must(model.CNF(t.Context(), 0))
	checker := rup.NewChecker(cnf.Vars)
	_ = cnf.Each(t.Context(), func(clause []encode.Lit) {
		var lits []int
		for _, l := range clause {
			if slices.Contains(lits, int(l)) || slices.Contains(lits, -int(l)) {
				t.Fatalf("the clause %v has a variable twice", clause)
			}
			lits = append(lits, int(l))
		}
		checker.Add(lits)
	})
	for _, l := range assumed {
		checker.Add([]int{l})
	}
	_, err := checker.Check(t.Context(), strings.NewReader("0"))
	return err == nil
}

func TestPropagationFindsExactlyTheCountsThatOverflow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		model, count := &encode.Model{}, encode.Count{AtMost: random.IntN(40) - 2}
		var assumed []int
		load := 0
		for range random.IntN(12) {
			term := encode.Term{Weight: 1 + random.IntN(9), Lit: model.NewVar()}
			count.Terms = append(count.Terms, term)
			if random.IntN(3) > 0 {
				assumed, load = append(assumed, int(term.Lit)), load+term.Weight
			}
		}
		model.Counts = append(model.Counts, count)
		if propagatesToConflict(t, model, assumed) != (load > count.AtMost) {
			t.Fatalf("%+v with %v true", count, assumed)
		}
	}
}

func TestEachCountingAdmitsExactlyTheSumsWithinTheLimit(t *testing.T) {
	solver, random := new(gophersat.Backend), rand.New(rand.NewPCG(1, 2))
	defer solver.Close()
	for range testenv.Seeds(600) {
		model := &encode.Model{Counting: []encode.Counting{encode.Adder, encode.AutoCounting}[random.IntN(2)]}
		fixed := func(value bool) encode.Lit {
			l := model.NewVar()
			model.Add(map[bool]encode.Lit{true: l, false: -l}[value])
			return l
		}
		count, load, raised := encode.Count{If: fixed(true), PlusCost: true}, 0, random.IntN(4)
		for k := range raised + random.IntN(3) {
			model.Cost = append(model.Cost, fixed(k < raised))
		}
		for range random.IntN(60) {
			weight, holds := 1+random.IntN(9), random.IntN(3) == 0
			count.Terms = append(count.Terms, encode.Term{Weight: weight, Lit: fixed(holds)})
			if holds {
				load += weight
			}
		}
		count.AtMost = load - raised + random.IntN(5) - 2
		model.Counts = []encode.Count{count}
		cnf := testenv.Must(model.CNF(t.Context(), 0))
		translated := &encode.Model{Vars: cnf.Vars}
		_ = cnf.Each(t.Context(), func(clause []encode.Lit) { translated.Add(slices.Clone(clause)...) })
		if values := testenv.Must(solver.Solve(t.Context(), translated)); (values != nil) != (load <= count.AtMost+raised) {
			t.Fatalf("%s: %+v with the load %d, raised by %d", model.Counting, count, load, raised)
		}
	}
}

func TestLargeEncodingsAreRefused(t *testing.T) {
	poset := rotation.Build(testenv.Must(generate.Planted(100, 300, 1)))
	costs := repair.NewCosts(poset)
	_, paper := encode.Paper(t.Context(), poset, encode.Options{MaxLiterals: 1000})
	_, plain := encode.Compact(t.Context(), costs, encode.Options{MaxLiterals: 1000, NoPresolve: true})
	_, presolved := encode.Compact(t.Context(), costs, encode.Options{MaxLiterals: 100})
	var out bytes.Buffer
	clauses := testenv.Must(encode.Compact(t.Context(), costs, encode.Options{})).Write(t.Context(), &out, encode.FormatWCNF, 5000)
	for i, err := range []error{paper, plain, presolved, clauses} {
		if large, ok := errors.AsType[*encode.TooLargeError](err); !ok || large.Estimate <= large.Limit || out.Len() > 0 {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}

func TestNotesStayComments(t *testing.T) {
	var out strings.Builder
	if err := (&encode.Model{Notes: []string{"a\n1 0"}}).Write(t.Context(), &out, encode.FormatCNF, 0); err != nil || !strings.HasPrefix(out.String(), `c "a\n1 0"`) {
		t.Errorf("got %v\n%s", err, &out)
	}
}

var answers = map[string]string{
	"folded bits":                   "s OPTIMUM FOUND\nv 10\nv 11\nv 0\n",
	"folded without a v":            "s OPTIMUM FOUND\nv 10\n10\n",
	"folded after an earlier model": "o 3\nv 01\nv 00\no 2\nv 10\nv 10\ns OPTIMUM FOUND\n",
	"folded evenly":                 "v 10100000\nv 01000000\ns SATISFIABLE\n",
	"two whole models":              "v 01011\nv 10100\ns SATISFIABLE\n",
	"CR alone":                      "c hello\ro 2\rs OPTIMUM FOUND\rv 1 -2\rv 3 0\r",
	"literals":                      "c hello\ns SATISFIABLE\nv 1 -2 3 -4 0\n",
	"several lines":                 "v 1\nv -2\r\nv 3 \ns SATISFIABLE\n",
	"pseudo-Boolean":                "o 4\no 2\ns OPTIMUM FOUND\nv x1 -x2 x3 -x4\n",
	"bits":                          "o 2\ns OPTIMUM FOUND\nv 1010\n",
	"the last model":                "v -1 2 -3 0\no 5\nv 1 -2 3 0\no 2\ns OPTIMUM FOUND",
	"the last bits":                 "o 5\nv 010\no 2\nv 101\ns OPTIMUM FOUND",
	"only the true":                 "s SATISFIABLE\nv 3 1 0",
	"left out":                      "s SATISFIABLE\nv x1 x3\n",
	"MiniSat":                       "SAT\n1 -2 3 0\n",

	"CBC":            "Optimal - objective value 2.00000000\n 0 x1 1 0\n** 2 x3 0.99999999 0\n 8 x9 1 1\n 9 one 1 0\n",
	"CBC at a limit": "Stopped on time - objective value 2.00000000\n 0 x1 1 0\n 2 x3 1 0\n 9 one 1 0\n",
	"HiGHS": "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns 4\nx1 1\nx2 -0\nx3 1\none 1\n" +
		"# Rows 1\nc1 1\n\n# Dual solution values\nFeasible\n# Columns 4\nx1 0\nx2 0.5\n",
	"HiGHS, sparse": "Model status\nTime limit reached\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns -3\nx1 1 0\nx3 1 2\none 1 3\n",
	"HiGHS, pretty": "Columns\n Index Status Lower Upper Primal Dual Type Name\n 0 0 1 1 Integer x1\n 1 0 1 0 Integer x2\n 2 0 1 1 Integer x3\n" +
		"Rows\n 0 1 inf 1 c1\n\nModel status: Optimal\n\nObjective value: 2\n",
	"SCIP":   "solution status: optimal solution found\nobjective value:   2\nx3 1 \t(obj:0)\none 1 \t(obj:1)\nx1 1 \t(obj:0)\n",
	"Gurobi": "# Solution for model b\n# Objective value = 2.0000000000000000e+00\nx1 1\nx2 1e-09\nx3 1.0\none 1\n",
}

func TestASolutionFilesVerdict(t *testing.T) {
	for text, want := range map[string]encode.Verdict{
		answers["CBC"]: encode.OptimumFound, answers["CBC at a limit"]: encode.Satisfiable,
		answers["HiGHS"]: encode.OptimumFound, answers["HiGHS, sparse"]: encode.Satisfiable, answers["HiGHS, pretty"]: encode.OptimumFound,
		answers["SCIP"]: encode.OptimumFound, answers["Gurobi"]: encode.NoVerdict,
		"Optimal (within gap tolerance) - objective value 2\n 0 x1 1 0\n 9 one 1 0\n":                  encode.Satisfiable,
		"Integer infeasible - objective value 0.5\n 0 x1 0.5 0\n":                                      encode.Unsatisfiable,
		"Stopped on time (no integer solution - continuous used) - objective value 0\n 0 x1 1 0\n":     encode.Unknown,
		"Stopped on iterations - objective value 7\n 0 x1 0.5 0\n":                                     encode.Unknown,
		"Model status\nInfeasible\n\n# Primal solution values\nNone\n":                                 encode.Unsatisfiable,
		"solution status: time limit reached\nno solution available\n":                                 encode.Unknown,
		"solution status: infeasible\nc a log that says so is no verdict\ns SATISFIABLE\nv 1 -2 3 0\n": encode.Satisfiable,
	} {
		got, err := encode.ReadAnswer(strings.NewReader(text), 3)
		hasModel := want != encode.Unknown && want != encode.Unsatisfiable
		if err != nil || got.Verdict != want || hasModel != (got.Values != nil) {
			t.Errorf("%q gave %+v, %v", text, got, err)
		}
	}
}

func TestReadAnswer(t *testing.T) {
	for name, text := range answers {
		got, err := encode.ReadAnswer(strings.NewReader(text), 3)
		if err != nil || !slices.Equal(got.Values, encode.Assignment{true, false, true}) || got.CutShort || got.HasCost && got.Cost != 2 {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
	for _, text := range []string{"c\nv 1 two 0\n", "c\nv 1 -1 0\n", "c\ns MAYBE\n", "s SATISFIABLE\ns UNSATISFIABLE\n", "c\no many\n", "x1 1\nx2 0.5\n"} {
		_, err := encode.ReadAnswer(strings.NewReader(text), 3)
		if bad, ok := errors.AsType[*encode.SyntaxError](err); !ok || bad.Line != 2 {
			t.Errorf("%q gave %v", text, err)
		}
	}
	for _, text := range []string{"s SATISFIABLE\nv 1 -", "s SATISFIABLE\nv 1 -2\n", "o 3\nv x1 x2\n", "s OPTIMUM FOUND\nv 11\n", "x1 1\nx3 1\n"} {
		if got, err := encode.ReadAnswer(strings.NewReader(text), 3); err != nil || !got.CutShort {
			t.Errorf("%q gave %+v, %v", text, got, err)
		}
	}
}

func FuzzReadAnswer(f *testing.F) {
	for _, text := range answers {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := encode.ReadAnswer(strings.NewReader(text), 3)
		if err == nil && (got.Values != nil && len(got.Values) != 3 || got.Given > len(got.Values)) {
			t.Errorf("got %+v", got)
		}
	})
}
