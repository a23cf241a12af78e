package modelfile_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/cesgen/cesgen/internal/modelfile"
	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/host"
)

var (
	inf     = math.Inf(1)
	formats = modelfile.Choices()[1:]
)

// randomModel has every kind of bound and row, empty rows and columns too. Its numbers come from draw.
func randomModel(r *rand.Rand, draw func() float64) *milp.Model {
	sides := func(draw func() float64) (float64, float64) {
		a, b := draw(), draw()
		kinds := [][2]float64{
			{0, inf}, {0, 1}, {0, math.Abs(a)}, {a, inf}, {-inf, a}, {-inf, 0}, {-inf, inf}, {a, a}, {0, 0},
			{min(a, b), max(a, b)}, {-math.Abs(a) - math.Abs(b), -math.Abs(a)},
		}
		kind := kinds[r.IntN(len(kinds))]
		return kind[0], kind[1]
	}
	m := &milp.Model{Maximize: r.IntN(2) == 0, Offset: float64(r.IntN(2)) * draw()}
	for range r.IntN(9) {
		lower, upper := sides(draw)
		integer := r.IntN(3) == 0
		if integer {
			lower, upper = math.Floor(lower), math.Ceil(upper)
		}
		m.AddColumn(float64(r.IntN(2))*draw(), lower, upper, integer)
	}
	for range r.IntN(7) {
		var terms []milp.Term
		for j := range m.NumCols() {
			terms = append(terms, milp.Term{Col: j, Value: float64(r.IntN(2)) * draw()})
		}
		lower, upper := sides(draw)
		m.AddRow(lower, upper, terms...)
	}
	return m
}

// folded undoes the helpers that the writers document, so that what is left must be the original.
func folded(back, original *milp.Model) *milp.Model {
	m, n, sign := &milp.Model{Maximize: original.Maximize}, original.NumCols(), 1.0
	if back.Maximize != original.Maximize {
		sign = -1
	}
	for j, cost := range back.Cost {
		if j < n {
			m.AddColumn(sign*cost, back.ColLower[j], back.ColUpper[j], back.Integer[j])
		} else if cost != 0 {
			m.Offset += sign * cost * back.ColLower[j] * back.ColUpper[j] // fixed at 1
		}
	}
	for i := range original.NumRows() {
		lower, upper := back.RowLower[i], back.RowUpper[i]
		var terms []milp.Term
		cols, values := back.Row(i)
		for k, j := range cols {
			if int(j) >= n && values[k] == -1 && lower == 0 && upper == 0 {
				lower, upper = back.ColLower[j], back.ColUpper[j]
			} else {
				terms = append(terms, milp.Term{Col: int(j), Value: values[k]})
			}
		}
		m.AddRow(lower, upper, terms...)
	}
	return m
}

func numbers(m *milp.Model) []float64 {
	return slices.Concat([]float64{m.Offset}, m.Cost, m.ColLower, m.ColUpper, m.RowLower, m.RowUpper, m.Value)
}

func TestEveryKindOfBoundReadsBackAsWritten(t *testing.T) {
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 0))
		for _, format := range formats {
			draw := func() float64 { return r.NormFloat64() * math.Pow(10, float64(r.IntN(36)-18)) }
			if format == modelfile.FixedMPS || seed%2 == 0 {
				draw = func() float64 { return float64(r.IntN(81)-40) / 4 }
			}
			m := randomModel(r, draw)
			before := testenv.Describe(m)
			file := testenv.Rewrite(t, m, format)
			got := folded(file.Model, m)
			if !slices.Equal(numbers(got), numbers(m)) || !slices.Equal(got.Integer, m.Integer) ||
				!slices.Equal(got.Index, m.Index) || !slices.Equal(got.RowEnd, m.RowEnd) {
				t.Fatalf("seed %d, %s:\nwrote %s\n read %s", seed, format, before, testenv.Describe(file.Model))
			}
			if file.Format != format || len(file.Quirks) > 0 || testenv.Describe(m) != before {
				t.Fatalf("seed %d: %s reads as %s with the quirks %v, or writing changed the model", seed, format, file.Format, file.Quirks)
			}
		}
	}
}

func TestEveryFloat64ReadsBack(t *testing.T) {
	r, m := rand.New(rand.NewPCG(1, 0)), new(milp.Model)
	for _, v := range []float64{math.MaxFloat64, -math.SmallestNonzeroFloat64, -2.2250738585072014e-308, 1 << 53, 1e15, 0.1 + 0.2, 999999999999999.9} {
		m.AddColumn(v, 0, inf, false)
	}
	for m.NumCols() < 20_000 {
		if v := math.Float64frombits(r.Uint64()); math.Abs(v) < inf {
			m.AddColumn(v, 0, inf, false)
			m.AddColumn(float64(r.Int64N(1e15))/math.Pow(10, float64(r.IntN(16))), 0, inf, false)
		}
	}
	for format, allowed := range map[modelfile.Format]float64{modelfile.LP: 0, modelfile.FreeMPS: 0, modelfile.FixedMPS: 1e-4} {
		for j, got := range testenv.Rewrite(t, m, format).Model.Cost {
			if want := m.Cost[j]; math.Abs(got-want) > allowed*math.Abs(want) {
				t.Fatalf("%s: wrote %v, read %v", format, want, got)
			}
		}
	}
}

// Each column is pushed against one of its bounds, so a solver that reads any of them otherwise finds another optimum.
func TestSolversReadEveryKindOfBoundAlike(t *testing.T) {
	m := &milp.Model{Maximize: true, Offset: 7}
	want := m.Offset
	for _, b := range [][2]float64{{0, inf}, {0, 1}, {0, 5}, {2, inf}, {-3, inf}, {-inf, -2}, {-inf, 0}, {-inf, 4}, {-inf, inf}, {3, 3}, {-6, -1}, {0, 0}} {
		for _, integer := range []bool{false, true} {
			for cost, best := range map[float64]float64{-1: max(b[0], -20), 1: min(b[1], 30)} {
				j := m.AddColumn(cost, b[0], b[1], integer)
				m.AddRow(-20, 30, milp.Term{Col: j, Value: 1})
				want += cost * best
			}
		}
	}
	m.AddColumn(1, 0.5, 2.5, true)
	m.AddColumn(0, 1, 2, false)
	m.AddRow(-inf, inf, milp.Term{Col: 0, Value: 1})
	m.AddRow(-inf, 1)
	eachSolver(t, func(t *testing.T, solve func(*milp.Model) float64, _ modelfile.Format) {
		if got := solve(m); math.Abs(got-(want+2)) > 1e-6 {
			t.Errorf("got %v, want %v", got, want+2)
		}
	})
}

// eachSolver runs test for each solver and format. The solver's files have the model's names.
func eachSolver(t *testing.T, test func(t *testing.T, solve func(*milp.Model) float64, format modelfile.Format)) {
	t.Helper()
	for _, name := range []string{"highs", "cbc", "glpk"} {
		for _, format := range []modelfile.Format{modelfile.FreeMPS, modelfile.LP} {
			t.Run(name+"/"+string(format), func(t *testing.T) {
				solver := testenv.SolverWith(t, name, host.Options{Format: plugins.Format(format), Keep: t.TempDir()})
				test(t, func(m *milp.Model) float64 {
					opts := milp.Options{TimeLimit: 2 * time.Minute, Threads: 1}
					if name == "cbc" && m.Name == "rgn.mps.gz" {
						opts.Raw = map[string]string{"cuts": "off", "heuristics": "off"} // they make its search many times longer
					}
					s, err := solver.Solve(t.Context(), m, opts)
					if err != nil {
						t.Fatalf("%s: %v", m.Name, err)
					} else if s.Status != milp.Optimal {
						t.Fatalf("%s: the status is %s", m.Name, s.Status)
					}
					return s.Objective
				}, format)
			})
		}
	}
}
