package plugins

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins/internal/wire"
)

// Solver is what a plugin implements. It must be safe for concurrent use.
type Solver interface {
	// Describe says what the solver can do. If the solver is missing, the error says how to get it.
	Describe(ctx context.Context) (Info, error)
	// Solve minimises a model file. A limit, infeasibility and unboundedness are statuses, not errors. When ctx
	// ends it returns promptly, with [milp.Interrupted] and the best point so far.
	Solve(ctx context.Context, req *Request) (*Result, error)
}

// ErrBadOption marks an error that one of a request's Raw options caused. A plugin wraps it, and so does the
// host in turn, which lets cesgen tell bad usage from a failed run.
var ErrBadOption = errors.New("the solver refuses an option")

// LogFile is the file in a request's folder whose end the host shows on failure. [Request.Run] writes it. A
// plugin that calls a library may do so itself.
const LogFile = wire.LogFile

// Format is a kind of model file.
type Format string

// The formats.
const (
	// MPS is free MPS.
	MPS Format = "mps"
	// LP is CPLEX's LP format.
	LP Format = "lp"
)

// Info describes a solver. The host passes on only the options that it lists, and reports the others to the user.
type Info struct {
	Version string
	// Path is the solver's program or library.
	Path string
	// Formats has the preferred one first.
	Formats []Format
	// Algorithms lists only those that end on a vertex.
	Algorithms []milp.Algorithm
	// Duals promises them with every optimum of an LP.
	Duals bool
	// Threads, Seed and Start tell whether the solver takes these parts of a [Request].
	Threads, Seed, Start bool
}

// Request is one model to minimise.
type Request struct {
	// Dir is a new folder for this request alone. All file names are relative to it.
	Dir       string
	ModelFile string
	Format    Format
	// Rows and Columns are those of the file. The objective is no row.
	Rows, Columns int
	HasIntegers   bool

	// TimeLimit is wall-clock time, and always above zero.
	TimeLimit time.Duration
	// Gap is relative. Zero means zero, not the solver's default.
	Gap float64
	// Threads, Seed and Algorithm are the solver's choice when zero.
	Threads, Seed int
	Algorithm     milp.Algorithm
	// Raw holds options in the solver's own words. They override the others, and an unknown one is [ErrBadOption].
	Raw map[string]string

	// StartFile, if not empty, holds a point to begin from; see [Request.ReadStart].
	StartFile string
	// StartFeasible tells that the host has checked that point against the model.
	StartFeasible bool

	send   func(*wire.Event)
	killed <-chan struct{}
}

// Result is a solver's claim. The host checks it.
type Result struct {
	// Status is [milp.Optimal], [milp.LimitReached], [milp.Interrupted], [milp.Infeasible], [milp.Unbounded] or
	// [milp.InfeasibleOrUnbounded].
	Status milp.Status
	// Bound is a value below which a MILP has no point, if the solver gave one.
	Bound *float64
	// SolutionFile holds the point, and an LP's duals, in any format that package readers/solution reads.
	// It is empty when there is no point.
	SolutionFile string
	// Values and Duals take the place of SolutionFile. They follow the order of the model file.
	Values, Duals []float64
	// Warnings are shown to the user, each only once.
	Warnings []string
}

// Path is the full path of a file in the request's folder.
func (r *Request) Path(name string) string { return filepath.Join(r.Dir, name) }

// Progress tells the host how far the solver has come.
func (r *Request) Progress(p milp.Progress) {
	r.emit(&wire.Event{Kind: &wire.Event_Progress{Progress: &wire.Progress{Objective: p.Objective, Bound: p.Bound}}})
}

func (r *Request) emit(event *wire.Event) {
	if r.send != nil {
		r.send(event)
	}
}

// Start is a point to begin from.
type Start struct {
	Objective float64
	// Names and Values have one entry for each column, in the order of the model file.
	Names  []string
	Values []float64
}

// ReadStart reads StartFile, which has a line "=obj= VALUE" and then a line "NAME VALUE" for each column.
func (r *Request) ReadStart() (*Start, error) {
	text, err := os.ReadFile(r.Path(r.StartFile))
	if err != nil {
		return nil, err
	}
	start := new(Start)
	for line := range strings.Lines(string(text)) {
		name, number, _ := strings.Cut(strings.TrimSpace(line), " ")
		value, err := strconv.ParseFloat(number, 64)
		switch {
		case err != nil:
			return nil, fmt.Errorf("%s: %w", r.StartFile, err)
		case name == "=obj=":
			start.Objective = value
		default:
			start.Names, start.Values = append(start.Names, name), append(start.Values, value)
		}
	}
	return start, nil
}
