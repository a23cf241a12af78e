package milp

import (
	"context"
	"errors"
	"time"
)

// Solver solves models. It must be safe for concurrent use.
type Solver interface {
	// Solve answers m. A limit, infeasibility and unboundedness are statuses, not errors. When ctx ends it
	// stops promptly, and returns its best point, if any, as [Interrupted].
	Solve(ctx context.Context, m *Model, opts Options) (*Solution, error)
}

// ErrCheckFailed marks an answer that was checked and found wrong, as opposed to a run that failed.
var ErrCheckFailed = errors.New("a check failed")

// Options steer one solve. The zero value asks for a proven optimum with the solver's own defaults.
type Options struct {
	// TimeLimit is wall-clock time. Zero leaves the choice to the [Solver].
	TimeLimit time.Duration
	// Gap is the relative distance between objective and bound at which a MILP counts as solved.
	Gap float64
	// Threads and Seed are left to the solver when zero.
	Threads, Seed int
	Algorithm     Algorithm
	// Raw holds options in the solver's own words.
	Raw map[string]string
	// Start is a point to begin from, one value for each column. It is a hint, and a solver may ignore it.
	Start []float64
	// Progress, if set, hears from the solver as it works.
	Progress func(Progress)
}

// Algorithm chooses how an LP, or a MILP's relaxation, is solved. The zero value is the solver's choice.
type Algorithm string

// The algorithms.
const (
	DualSimplex   Algorithm = "dual"
	PrimalSimplex Algorithm = "primal"
	// Barrier is an interior-point method, followed by crossover to a vertex where the solver has one.
	Barrier Algorithm = "barrier"
)

// Progress is a solver's report on the way. A figure that it does not have yet is NaN.
type Progress struct {
	Objective, Bound float64
}

// Status says how a solve ended.
type Status string

// The statuses. Whether there is a point is told by [Solution.Values], not by the status.
const (
	// Unknown is the status of a file that claims nothing.
	Unknown Status = "unknown"
	// Optimal means within the gap that was asked for.
	Optimal Status = "optimal"
	// Feasible is a point with no claim beyond that.
	Feasible              Status = "feasible"
	Infeasible            Status = "infeasible"
	Unbounded             Status = "unbounded"
	InfeasibleOrUnbounded Status = "infeasible_or_unbounded"
	// LimitReached means stopped by the time limit, or by another limit among the raw options.
	LimitReached Status = "limit"
	Interrupted  Status = "interrupted"
)

// Solution is a solver's answer. All figures are in the model's own sense, and include its offset.
type Solution struct {
	Status Status
	// Values has one entry for each column, and is nil when there is no point.
	Values []float64
	// Objective is NaN when there is no point.
	Objective float64
	// Bound is the value that no point can beat, and NaN when the solver gave none.
	Bound float64
	// Duals has one entry for each row of a solved LP: the change in the objective for each unit that the
	// row's binding side rises. It is nil for a MILP. [Model.ReducedCosts] derives the columns' from it.
	Duals []float64
}
