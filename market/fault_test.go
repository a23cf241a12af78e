package market_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/market"
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/modelgen"
)

// meddler passes solves on to a real solver, and lets meddle change each answer. Calls count from 1.
type meddler struct {
	milp.Solver
	calls  atomic.Int64
	meddle func(call int64, m *milp.Model, s *milp.Solution)
}

func (s *meddler) Solve(ctx context.Context, m *milp.Model, opts milp.Options) (*milp.Solution, error) {
	solution, err := s.Solver.Solve(ctx, m, opts)
	if call := s.calls.Add(1); err == nil && s.meddle != nil {
		s.meddle(call, m, solution)
	}
	return solution, err
}

func TestALimitAtAnyMomentGivesATruthfulResult(t *testing.T) {
	t.Parallel()
	highs := testenv.Solver(t, "highs")
	stages := map[string]bool{}
	for _, name := range []string{"tiny", "tiny-twins", "both-at-once"} {
		c, counter := localCase(t, name), &meddler{Solver: highs}
		want := must(open(t, c, counter, market.Options{}).Solve(t.Context(), modelgen.CES))(t)
		for limit := range counter.calls.Load() {
			solver := &meddler{Solver: highs, meddle: func(call int64, _ *milp.Model, s *milp.Solution) {
				if call > limit {
					*s = milp.Solution{Status: milp.LimitReached, Objective: math.NaN(), Bound: math.NaN()}
				}
			}}
			r := must(open(t, c, solver, market.Options{}).Solve(t.Context(), modelgen.CES))(t)
			for _, stage := range r.CutShort {
				stages[stage] = true
			}
			switch {
			case len(r.CutShort) == 0 || r.PricesUnique:
				t.Errorf("%s after %d solves does not say that it was cut short", name, limit)
			case r.Status == market.NoSolution:
				if r.Verified || r.Buildings != nil {
					t.Errorf("%s after %d solves has figures without a solution", name, limit)
				}
			case !r.Verified || r.OperatorProfit > want.OperatorProfit+1e-9 || *r.Bound < want.OperatorProfit-1e-9:
				t.Errorf("%s after %d solves: profit %v and bound %v, around %v", name, limit, r.OperatorProfit, *r.Bound, want.OperatorProfit)
			case r.Status == market.Optimal:
				near(t, "an optimal profit", r.OperatorProfit, want.OperatorProfit)
			}
		}
	}
	if !stages["own-battery costs"] || !stages["tie-break"] {
		t.Errorf("only these stages were cut short: %v", stages)
	}
}

func TestOwnSchedulesStandInUntilTheSearchHasAPoint(t *testing.T) {
	t.Parallel()
	solver := &meddler{Solver: testenv.Solver(t, "highs"), meddle: func(_ int64, m *milp.Model, s *milp.Solution) {
		if m.Name == "ces" {
			*s = milp.Solution{Status: milp.LimitReached, Objective: math.NaN(), Bound: math.NaN()}
		}
	}}
	r := must(open(t, opposites(), solver, market.Options{}).Solve(t.Context(), modelgen.CES))(t)
	if r.Status != market.Feasible || !r.Verified {
		t.Fatalf("got %+v", r)
	}
	near(t, "two own batteries less the shared one", r.OperatorProfit, 2*2-1)
	near(t, "the bound", *r.Bound, 10)
}

func TestAnInterruptIsNoErrorAndIsNotRemembered(t *testing.T) {
	t.Parallel()
	m := open(t, localCase(t, "tiny"), testenv.Solver(t, "highs"), market.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for kind, r := range must(m.Compare(ctx))(t).Models {
		if kind != modelgen.None && (r.Status == market.Optimal || len(r.CutShort) == 0) || r.RelativeSocialCost != nil {
			t.Errorf("%s: %+v", kind, r)
		}
	}
	if curves := must(m.Curves(ctx, 0))(t); !curves.CutShort {
		t.Error("the curves do not say that they were cut short")
	}
	if _, err := m.Spec(ctx, modelgen.CES); !errors.Is(err, context.Canceled) {
		t.Errorf("a spec with unfinished own costs gave %v", err)
	}
	if r := must(m.Solve(t.Context(), modelgen.CES))(t); r.Status != market.Optimal {
		t.Errorf("the next solve is %s", r.Status)
	}
}

func TestALyingSolverGivesNoPrice(t *testing.T) {
	t.Parallel()
	highs := testenv.Solver(t, "highs")
	for lie, meddle := range map[string]func(*milp.Solution){
		"a point outside the model": func(s *milp.Solution) { s.Values[0] -= 1e3 },
		"a worse point as optimal":  func(s *milp.Solution) { clear(s.Values) },
		"no point":                  func(s *milp.Solution) { s.Values = nil },
		"wrong duals":               func(s *milp.Solution) { clear(s.Duals) },
		"infeasible":                func(s *milp.Solution) { *s = milp.Solution{Status: milp.Infeasible} },
		"unbounded":                 func(s *milp.Solution) { *s = milp.Solution{Status: milp.Unbounded} },
	} {
		for _, model := range []string{"ies", "ces"} {
			solver := &meddler{Solver: highs, meddle: func(_ int64, m *milp.Model, s *milp.Solution) {
				if m.Name == model {
					meddle(s)
				}
			}}
			r, err := open(t, localCase(t, "tiny"), solver, market.Options{}).Solve(t.Context(), modelgen.CES)
			if !errors.Is(err, milp.ErrCheckFailed) || r != nil {
				t.Errorf("%s in %s: got %v", lie, model, err)
			}
		}
	}
}

func TestNothingIsSolvedTwice(t *testing.T) {
	t.Parallel()
	solver := &meddler{Solver: testenv.Solver(t, "highs")}
	m := open(t, localCase(t, "tiny"), solver, market.Options{})
	must(m.Compare(t.Context()))(t)
	calls := solver.calls.Load()
	for _, kind := range modelgen.Kinds() {
		if r := must(m.Solve(t.Context(), kind))(t); r.RelativeSocialCost != nil {
			t.Errorf("%s has a relative social cost outside a comparison", kind)
		}
	}
	if again := solver.calls.Load() - calls; again != 0 {
		t.Errorf("%d more solves", again)
	}
}

func TestRequestsThatMakeNoSenseAreRefused(t *testing.T) {
	t.Parallel()
	c := localCase(t, "tiny")
	var errs []error
	for _, opts := range []market.Options{
		{TieBreak: "best"}, {OutsideOption: "ves"}, {Formulation: "new"}, {Jobs: -1},
		{OwnCosts: []float64{1}}, {OwnCosts: []float64{1, math.NaN()}}, {VESPrices: []float64{-1}},
	} {
		_, err := market.New(c, nil, opts)
		errs = append(errs, err)
	}
	m := open(t, c, testenv.Solver(t, "highs"), market.Options{})
	_, noModel := m.Solve(t.Context(), "cloud")
	_, tinyStep := m.Curves(t.Context(), 1e-9)
	_, noSchedule := m.Assess(modelgen.Spec{Kind: modelgen.CES}, &modelgen.Plan{Accounts: make([]modelgen.Account, 2)}, 0)
	for k, err := range slices.Concat(errs, []error{noModel, tinyStep, noSchedule}) {
		if !errors.Is(err, market.ErrBadRequest) {
			t.Errorf("request %d: got %v", k, err)
		}
	}
}

// Solvers have odd ways to fail when the time runs out while they start, read or presolve.
func TestARealTimeLimitIsNeverAnError(t *testing.T) {
	t.Parallel()
	c := sharedCase(t, "twenty")
	for _, name := range []string{"highs", "cbc", "glpk"} {
		solver := testenv.Solver(t, name)
		for limit := time.Millisecond; limit < time.Second; limit *= 2 {
			opts := market.Options{Solver: milp.Options{TimeLimit: limit}}
			r, err := open(t, c, solver, opts).Solve(t.Context(), modelgen.CMES)
			if err != nil || r.Status != market.Optimal && len(r.CutShort) == 0 {
				t.Errorf("%s within %v: %v, %+v", name, limit, err, r)
			}
		}
	}
}
