// Package program holds what the built-in plugins share: the solver's program, and the figures in its log.
package program

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cesgen/cesgen/internal/install"
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins"
)

// Finder finds a solver's program when it is first needed.
type Finder struct {
	Solver install.Solver
	// Path may be empty, to have the program looked for.
	Path string

	mu    sync.Mutex
	found *install.Program
}

// Find gives the program.
func (f *Finder) Find(ctx context.Context) (*install.Program, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.found == nil {
		found, err := f.Solver.Probe(ctx, f.Path)
		if err != nil {
			return nil, err
		}
		f.found = &found
	}
	return f.found, nil
}

// Number writes v so that it reads back the same.
func Number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// Flags spells raw options as a command line, in a fixed order. An option with no value stands alone.
func Flags(dashes string, raw map[string]string) (args []string) {
	for _, key := range slices.Sorted(maps.Keys(raw)) {
		if args = append(args, dashes+strings.TrimLeft(key, "-")); raw[key] != "" {
			args = append(args, raw[key])
		}
	}
	return args
}

// Figure reads a number from a log. It is NaN for a word, and for what solvers print in place of infinity.
func Figure(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.Abs(v) >= 1e20 {
		return math.NaN()
	}
	return v
}

// After is the first word that follows mark in line, or empty.
func After(line, mark string) string {
	_, rest, _ := strings.Cut(line, mark)
	word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	return strings.TrimRight(word, ",)")
}

// Tracker holds the latest incumbent and bound of a log, and passes each change on to the host.
type Tracker struct {
	milp.Progress
	req *plugins.Request
}

// NewTracker starts with no figures.
func NewTracker(req *plugins.Request) Tracker {
	return Tracker{milp.Progress{Objective: math.NaN(), Bound: math.NaN()}, req}
}

// Update takes new figures. A NaN leaves the old one standing.
func (t *Tracker) Update(objective, bound float64) {
	changed := false
	if !math.IsNaN(objective) && objective != t.Objective {
		t.Objective, changed = objective, true
	}
	if !math.IsNaN(bound) && bound != t.Bound {
		t.Bound, changed = bound, true
	}
	if changed {
		t.req.Progress(t.Progress)
	}
}

// Known is v as an optional figure: nil for NaN.
func Known(v float64) *float64 {
	if math.IsNaN(v) {
		return nil
	}
	return &v
}
