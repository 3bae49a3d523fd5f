package cutting_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/robsat/robsat/internal/proof/cutting"
)

// Two of each three are true, and two of each three false. Adding up the first two refutes that, and propagation does not.
var formula = []string{"+1 x1 +1 x2 +1 x3 >= 2 ;", "-1 x1 -1 x2 -1 x3 >= -1 ;", "+1 x4 +1 x1 >= 1 ;"}

func check(ctx context.Context, formula []string, steps string, last int) error {
	checker := cutting.NewChecker(4)
	for _, line := range formula {
		if err := checker.AddLine(line); err != nil {
			return err
		}
	}
	proof := fmt.Sprintf("%s\n%soutput NONE;\nconclusion UNSAT : %d;\nend pseudo-Boolean proof;\n", cutting.Header, steps, last)
	_, err := checker.Check(ctx, strings.NewReader(proof))
	return err
}

var proofs = map[string]string{
	"f 3;\n% a comment\npol 1 2 +;\n":          "",
	"pol 1 3 * 2 3 * + x4 + ~x4 +;\n":          "",
	"rup 1 x1 >= 1;\nrup >= 1;\n":              "",
	"rup >= 1;\n":                              "line 2: the clause does not follow",
	"pol 1 2 * 2 +;\n":                         "is no contradiction",
	"del id 2;\nrup 1 x1 >= 1;\n":              "line 3: the clause does not follow",
	"del id 2;\npol 1 2 +;\n":                  "not the number of a constraint",
	"rup 1 x1 >= 1;\ndel id 4 2;\nrup >= 1;\n": "line 4: the clause does not follow",
	"pol 01 2 +;\n":                            "not the number of a constraint",
	"pol 1 01 * 2 +;\n":                        "not a multiplier",
	"rup 01 x1 >= 1;\n":                        "not a term",
	"output NONE conclusion UNSAT : 1 end pseudo-Boolean proof;\n": "does not end",
	"pol 1 -1 *;\n":                      "not a multiplier",
	"pol 1 2;\n":                         "exactly one",
	"pol 1 2 +\n":                        "semicolon",
	"pol 1 x5 +;\n":                      "not the number of a constraint",
	"rup 1 x1 1 x2 >= 2;\n":              "only for a clause",
	"a >= 1;\n":                          "none of the rules",
	"f 4;\n":                             "has 3 constraints",
	"pol 1 4294967296 * 4294967296 *;\n": "too large",
	"pol 1 1152921504606846975 * 2 +;\n": "too large",
}

func TestProofsOfOneFormula(t *testing.T) {
	for steps, want := range proofs {
		last := len(formula) + strings.Count(steps, "pol ") + strings.Count(steps, "rup ")
		if err := check(t.Context(), formula, steps, last); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", steps, err, want)
		}
	}
}

// The proof adds a random sum, and then every clause over the first k variables, for falling k.
func TestOnlyUnsatisfiableFormulasAreRefuted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		lines, models := randomFormula(random)
		steps, last := fmt.Sprintf("pol 1 %d * 2 + 3 %d * + ~x2 +;\n", random.IntN(4), random.IntN(4)), len(lines)+1
		for k := 4; k >= 0; k-- {
			for bits := range 1 << k {
				steps += "rup"
				for v := range k {
					steps += fmt.Sprintf(" 1 %sx%d", "~"[:bits>>v&1], v+1)
				}
				steps, last = steps+" >= 1;\n", last+1
			}
		}
		if err := check(t.Context(), lines, steps, last); (err != nil) != (models != 0) {
			t.Fatalf("%q has the models %b, and the check gave %v", lines, models, err)
		}
	}
}

// randomFormula also returns a bit for each assignment that meets it.
func randomFormula(random *rand.Rand) (lines []string, models uint16) {
	models = 1<<16 - 1
	for range 3 + random.IntN(3) {
		line, degree, sums := "", random.IntN(7)-3, [16]int{}
		for range 4 {
			weight, v := random.IntN(9)-4, random.IntN(4)
			line += fmt.Sprintf("%+d x%d ", weight, v+1)
			for bits := range sums {
				sums[bits] += weight * (bits >> v & 1)
			}
		}
		for bits, sum := range sums {
			if sum < degree {
				models &^= 1 << bits
			}
		}
		lines = append(lines, fmt.Sprintf("%s>= %d ;", line, degree))
	}
	return lines, models
}

func FuzzNothingRefutesASatisfiableFormula(f *testing.F) {
	for steps := range proofs {
		f.Add(steps, 4)
	}
	f.Fuzz(func(t *testing.T, steps string, last int) {
		if check(t.Context(), []string{formula[0], "-1 x1 -1 x2 -1 x3 >= -2 ;", formula[2]}, steps, last) == nil {
			t.Error("it was refuted")
		}
	})
}
