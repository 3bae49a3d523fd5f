package rup_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/robsat/robsat/internal/proof/rup"
)

func check(t *testing.T, vars int, formula [][]int, proof string) error {
	checker := rup.NewChecker(vars)
	for _, clause := range formula {
		checker.Add(clause)
	}
	_, err := checker.Check(t.Context(), strings.NewReader(proof))
	return err
}

func TestProofsOfOneFormula(t *testing.T) {
	formula := [][]int{{1, 2, 3}, {1, 2, -3}, {1, -2}, {-1, 2}, {-1, -2}}
	for proof, want := range map[string]string{
		"c a comment\n1 2 0\n1 0\nd 2 1 0\n0\n": "",
		"":                                      "ends before",
		"-1 0\n":                                "ends before",
		"0\n":                                   "line 1: the clause does not follow",
		"1 2 0\nd 1 2 0\n0\n":                   "line 3: the clause does not follow",
		"x 0\n":                                 "not a literal",
		"900000 -1 0\n-900000 1 0\n-900000 0\n1 2 0\n0\n": "",
		"4 3 0\n-4 -3 0\n-4 3 0\n":                        "line 3: the clause does not follow by unit propagation, and is not RAT",
		"4 0\n-4 0\n0\n":                                  "line 2: the clause does not follow",
		"1 2\n":                                           "does not end in 0",
	} {
		if err := check(t, 3, formula, proof); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", proof, err, want)
		}
	}
}

// The proof lists every clause over the first k variables, for falling k. It is valid exactly if the formula is not
// satisfiable.
func TestOnlyUnsatisfiableFormulasAreRefuted(t *testing.T) {
	const vars = 5
	var proof strings.Builder
	for k := vars; k >= 0; k-- {
		for bits := range 1 << k {
			for v := range k {
				fmt.Fprint(&proof, (v+1)*(1-2*(bits>>v&1)), " ")
			}
			proof.WriteString("0\n")
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		formula := make([][]int, 5+random.IntN(20))
		for i := range formula {
			for range 2 + random.IntN(2) {
				formula[i] = append(formula[i], (1+random.IntN(vars))*(1-2*random.IntN(2)))
			}
		}
		satisfiable := false
		for bits := range 1 << vars {
			satisfiable = satisfiable || !slices.ContainsFunc(formula, func(clause []int) bool {
				return !slices.ContainsFunc(clause, func(l int) bool { return (bits>>(max(l, -l)-1)&1 == 1) == (l > 0) })
			})
		}
		if err := check(t, vars, formula, proof.String()); (err != nil) != satisfiable {
			t.Fatalf("%v: satisfiable is %v, and the check gave %v", formula, satisfiable, err)
		}
	}
}

// Random steps, with new variables and deletions, are kept where the checker takes them. They must never refute a formula
// that has a model.
func TestNoStepsRefuteASatisfiableFormula(t *testing.T) {
	random, formula, taken := rand.New(rand.NewPCG(3, 4)), [][]int{{1, 2}, {-1, 3}, {-2, -3, 4}, {-4, 1}}, 0
	for range 300 {
		proof := ""
		for range 60 {
			step := []string{"", "", "", "d "}[random.IntN(4)]
			for range 1 + random.IntN(3) {
				step += fmt.Sprint((1+random.IntN(6))*(1-2*random.IntN(2)), " ")
			}
			if err := check(t, 4, formula, proof+step+"0\n"); strings.Contains(err.Error(), "ends before") {
				proof, taken = proof+step+"0\n", taken+1
			}
		}
		if check(t, 4, formula, proof+"0\n") == nil {
			t.Fatalf("this refuted it:\n%s", proof)
		}
	}
	if taken < 3000 {
		t.Errorf("only %d steps were taken", taken)
	}
}
