package market_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/goccy/go-json"

	"github.com/cesgen/cesgen/community"
	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/market"
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/modelgen"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

func open(tb testing.TB, c *community.Case, solver milp.Solver, opts market.Options) *market.Market {
	tb.Helper()
	if opts.Solver.TimeLimit == 0 {
		opts.Solver.TimeLimit = 5 * time.Minute
	}
	opts.Solver.Gap = 1e-6
	return must(market.New(c, solver, opts))(tb)
}

func localCase(tb testing.TB, name string) *community.Case {
	tb.Helper()
	return must(community.Load(filepath.Join(testenv.Root(), "testdata", "cases", name+".json")))(tb)
}

func sharedCase(tb testing.TB, name string) *community.Case {
	tb.Helper()
	return must(community.Load(testenv.Shared(tb, "cases", name+".json")))(tb)
}

// checkResult has the reference checker compare a result with the right answer.
func checkResult(t *testing.T, expected string, result any) {
	t.Helper()
	check := exec.CommandContext(t.Context(), "python3", testenv.Shared(t, "check_result.py"), testenv.Shared(t, "cases", expected))
	check.Stdin = bytes.NewReader(must(json.Marshal(result))(t))
	if out, err := check.CombinedOutput(); err != nil {
		t.Errorf("against %s: %v\n%s", expected, err, out)
	}
}

func eachReferenceCase(t *testing.T, test func(t *testing.T, name string, c *community.Case)) {
	t.Helper()
	found := 0
	for _, entry := range must(os.ReadDir(testenv.Shared(t, "cases")))(t) {
		if name, ok := strings.CutSuffix(entry.Name(), ".expected.json"); ok {
			found++
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				test(t, name, sharedCase(t, name))
			})
		}
	}
	if found == 0 {
		t.Fatal("there are no reference cases")
	}
}

func TestCompareGivesTheReferenceAnswers(t *testing.T) {
	t.Parallel()
	solver := testenv.Solver(t, "highs")
	eachReferenceCase(t, func(t *testing.T, name string, c *community.Case) {
		comparison := must(open(t, c, solver, market.Options{}).Compare(t.Context()))(t)
		checkResult(t, name+".expected.json", comparison)
		for kind, r := range comparison.Models {
			if r.Status != market.Optimal || !r.Verified || len(r.CutShort) > 0 || *r.Gap > 1e-6 {
				t.Errorf("%s is %s, verified %v, cut short %v", kind, r.Status, r.Verified, r.CutShort)
			}
		}
	})
}

func TestEverySolverGivesTheReferenceAnswers(t *testing.T) {
	t.Parallel()
	for _, solverName := range []string{"cbc", "glpk"} {
		t.Run(solverName, func(t *testing.T) {
			t.Parallel()
			solver := testenv.Solver(t, solverName)
			eachReferenceCase(t, func(t *testing.T, name string, c *community.Case) {
				var opts market.Options
				if name == "five-empty" {
					opts.Solver.TimeLimit = 10 * time.Second
				}
				m := open(t, c, solver, opts)
				checkResult(t, name+".expected.json", must(m.Solve(t.Context(), modelgen.VES))(t))
				ces := must(m.Solve(t.Context(), modelgen.CES))(t)
				if name != "five-empty" || len(ces.CutShort) == 0 {
					checkResult(t, name+".expected.json", ces)
					return
				}
				// The ban binds in many steps here, and these two solvers are slow at that. They must say so truly.
				const optimum = 44.86
				if !ces.Verified || ces.PricesUnique || ces.OperatorProfit > optimum+0.01 || *ces.Bound < optimum-0.01 {
					t.Errorf("at the limit: profit %v, bound %v, verified %v", ces.OperatorProfit, *ces.Bound, ces.Verified)
				}
			})
		})
	}
}

func TestPaperFormulationGivesThePapersProfit(t *testing.T) {
	t.Parallel()
	solver := testenv.Solver(t, "highs")
	for _, name := range []string{"small", "small-phantom"} {
		m := open(t, sharedCase(t, name), solver, market.Options{Formulation: modelgen.Paper})
		r := must(m.Solve(t.Context(), modelgen.CES))(t)
		checkResult(t, name+".paper.json", r)
		if warned := strings.Contains(strings.Join(r.Warnings, " "), "free sink"); warned != (name == "small-phantom") {
			t.Errorf("%s has the warnings %q", name, r.Warnings)
		}
	}
}

func TestCurvesMatchTheReference(t *testing.T) {
	t.Parallel()
	m := open(t, sharedCase(t, "five"), testenv.Solver(t, "highs"), market.Options{})
	checkResult(t, "five.curves.json", must(m.Curves(t.Context(), 0))(t))
}

func TestRentalGridMatchesTheReference(t *testing.T) {
	t.Parallel()
	var prices []float64
	for cents := 5; cents <= 50; cents++ {
		prices = append(prices, float64(cents)/100)
	}
	m := open(t, sharedCase(t, "five"), testenv.Solver(t, "highs"), market.Options{VESPrices: prices})
	checkResult(t, "five.ves-grid.json", must(m.Solve(t.Context(), modelgen.VES))(t))
}
