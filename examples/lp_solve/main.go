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

	// lp_solve counts whole seconds, so the time limit is kept here.
	var stopped milp.Status
	deadline := time.Now().Add(req.TimeLimit)
	lp, err := lib.read(req.Path(req.ModelFile), &hooks{
		stop: func() bool {
			if ctx.Err() != nil {
				stopped = milp.Interrupted
			} else if time.Now().After(deadline) {
				stopped = milp.LimitReached
			}
			return stopped != ""
		},
		log:      func(text string) { _, _ = log.WriteString(text) },
		improved: func(objective float64) { req.Progress(milp.Progress{Objective: objective, Bound: math.NaN()}) },
	})
	if err != nil {
		return nil, err
	}
	defer lib.free(lp)
	if err := configure(lib, lp, req); err != nil {
		return nil, err
	}
	code := lib.solve(lp)
	switch {
	case stopped != "" && req.HasIntegers && (code == codeOptimal || code == codeSuboptimal):
		return &plugins.Result{Status: stopped, Values: lib.values(lp, req.Columns)}, nil
	case stopped != "":
		return &plugins.Result{Status: stopped}, nil
	}
	return outcome(lib, lp, req, code)
}

// lp_solve divides its gap by 1 + |objective|. Half the request keeps the promise for every objective from 1 up,
// and for a smaller one the host sees from the bound whether it was kept.
func ownGap(req *plugins.Request) float64 { return req.Gap / 2 }

func configure(lib *library, lp model, req *plugins.Request) error {
	lib.setMIPGap(lp, false, ownGap(req))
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
			return fmt.Errorf("the solver refuses the option %s=%s", key, value)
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
		bound := objective - ownGap(req)*(1+math.Abs(objective))
		return &plugins.Result{Status: milp.Optimal, Values: lib.values(lp, req.Columns), Bound: &bound}, nil
	}
	return &plugins.Result{Status: milp.Optimal, Values: lib.values(lp, req.Columns), Duals: lib.duals(lp, req.Rows, req.Columns)}, nil
}
