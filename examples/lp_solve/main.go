// Command cesgen-solver-lp_solve is a complete outside plugin: it makes lp_solve 5.5 available as --solver lp_solve.
//
// It calls lp_solve's shared library, since the lp_solve program prints only six digits.
package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"time"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins"
)

func main() { plugins.Serve(solver{}) }

type solver struct{}

func (solver) Describe(context.Context) (plugins.Info, error) {
	lib, err := loadLibrary()
	if err != nil {
		return plugins.Info{}, err
	}
	return plugins.Info{
		Version:    lib.version(),
		Path:       lib.path,
		Formats:    []plugins.Format{plugins.MPS}, // its LP format is not CPLEX's
		Algorithms: []milp.Algorithm{milp.DualSimplex, milp.PrimalSimplex},
		Duals:      true,
	}, nil
}

func (solver) Solve(ctx context.Context, req *plugins.Request) (*plugins.Result, error) {
	lib, err := loadLibrary()
	if err != nil {
		return nil, err
	}
	log, err := os.Create(req.Path(plugins.LogFile))
	if err != nil {
		return nil, err
	}
	defer func() { _ = log.Close() }() // the answer does not depend on it

	w := &watch{ctx: ctx, req: req, log: log, deadline: time.Now().Add(req.TimeLimit)}
	w.Objective, w.Bound = math.NaN(), math.NaN()
	lp, err := lib.read(req.Path(req.ModelFile), w)
	if err != nil {
		return nil, err
	}
	defer lib.free(lp)
	if err := configure(lib, lp, req); err != nil {
		return nil, err
	}
	code := lib.solve(lp)
	if w.stopped == "" {
		return outcome(lib, lp, req, code)
	}
	result := &plugins.Result{Status: w.stopped, Bound: &w.Bound}
	if req.HasIntegers && (code == codeOptimal || code == codeSuboptimal) {
		result.Values = lib.values(lp, req.Columns)
	}
	return result, nil
}

// watch follows one solve, and keeps its limits: lp_solve counts only whole seconds, and does not stop at a
// relative gap.
type watch struct {
	milp.Progress
	ctx      context.Context
	req      *plugins.Request
	log      *os.File
	deadline time.Time
	// stopped says why the search was ended early.
	stopped milp.Status
}

func (w *watch) logged(text string) { _, _ = w.log.WriteString(text) }

func (w *watch) relaxed(objective float64) {
	if math.IsNaN(w.Bound) {
		w.Bound = objective // the first LP is the root's
	}
}

func (w *watch) improved(objective float64) {
	w.Objective = objective
	w.req.Progress(w.Progress)
}

func (w *watch) shouldStop() bool {
	switch {
	case w.Objective-w.Bound < w.req.Gap*math.Abs(w.Objective):
		w.stopped = milp.Optimal
	case w.ctx.Err() != nil:
		w.stopped = milp.Interrupted
	case time.Now().After(w.deadline):
		w.stopped = milp.LimitReached
	}
	return w.stopped != ""
}

func configure(lib *library, lp model, req *plugins.Request) error {
	if !req.HasIntegers {
		lib.setPresolve(lp, presolveDuals, 0)
	}
	switch req.Algorithm {
	case milp.DualSimplex:
		lib.setSimplexType(lp, simplexDual)
	case milp.PrimalSimplex:
		lib.setSimplexType(lp, simplexPrimal)
	}
	for key, value := range req.Raw {
		path := req.Path("option.ini")
		if err := os.WriteFile(path, fmt.Appendf(nil, "[Default]\n%s=%s\n", key, value), 0o666); err != nil {
			return err
		}
		if !lib.readParams(lp, path, "") {
			return fmt.Errorf("%w: %s=%s", plugins.ErrBadOption, key, value)
		}
	}
	return nil
}

func outcome(lib *library, lp model, req *plugins.Request, code int32) (*plugins.Result, error) {
	switch objective := lib.getObjective(lp); {
	case code == codeInfeasible:
		return &plugins.Result{Status: milp.Infeasible}, nil
	case code == codeUnbounded, code == codeOptimal && objective <= -infinity:
		return &plugins.Result{Status: milp.Unbounded}, nil
	case code == codeSuboptimal && req.HasIntegers:
		return &plugins.Result{Status: milp.LimitReached, Values: lib.values(lp, req.Columns)}, nil
	case code != codeOptimal:
		return nil, fmt.Errorf("the solver gave up: %s", lib.getStatusText(lp, code))
	case req.HasIntegers:
		return &plugins.Result{Status: milp.Optimal, Values: lib.values(lp, req.Columns), Bound: &objective}, nil
	}
	return &plugins.Result{Status: milp.Optimal, Values: lib.values(lp, req.Columns), Duals: lib.duals(lp, req.Rows, req.Columns)}, nil
}
