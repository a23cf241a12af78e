package host_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/host"
)

var randomModels = flag.Int("models", 12, "random models for each solver")

// randomModel is bounded, and is built around a point of its own.
func randomModel(seed uint64) (m *milp.Model, point []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	m = &milp.Model{Maximize: random.IntN(2) == 0, Offset: float64(random.IntN(3))}
	integers := seed%2 == 1
	for range 3 + random.IntN(15) {
		lower, width := float64(-random.IntN(2)*3), 1+random.IntN(6)
		m.AddColumn(random.NormFloat64(), lower, lower+float64(width), integers && random.IntN(2) == 0)
		point = append(point, lower+float64(random.IntN(width+1)))
	}
	for range 1 + random.IntN(12) {
		var terms []milp.Term
		var activity float64
		for _, j := range random.Perm(len(point))[:1+random.IntN(min(len(point), 5))] {
			terms = append(terms, milp.Term{Col: j, Value: float64(random.IntN(41)-20) / 4})
			activity += terms[len(terms)-1].Value * point[j]
		}
		slack := []float64{0, random.Float64(), math.Inf(1), math.Inf(1)}
		m.AddRow(activity-slack[random.IntN(4)], activity+slack[random.IntN(4)], terms...)
	}
	return m, point
}

// Solve checks each point and each set of duals. Agreement shows that the MILPs' optima are true as well.
func TestSolversAgreeOnRandomModels(t *testing.T) {
	optima := map[int]float64{}
	for _, name := range []string{"highs", "cbc", "glpk"} {
		t.Run(name, func(t *testing.T) {
			for _, path := range testenv.Programs(t, name) {
				for _, format := range []plugins.Format{plugins.MPS, plugins.LP} {
					solver := testenv.SolverWith(t, name, host.Options{Path: path, Format: format})
					for seed := range *randomModels {
						if err := agree(t, solver, seed, optima); err != nil {
							t.Errorf("%s, %s, seed %d: %v", path, format, seed, err)
						}
					}
				}
			}
		})
	}
}

func agree(t *testing.T, solver *host.Client, seed int, optima map[int]float64) error {
	t.Helper()
	m, point := randomModel(uint64(seed))
	opts := milp.Options{TimeLimit: time.Minute}
	opts.Algorithm = []milp.Algorithm{"", "", milp.DualSimplex, milp.PrimalSimplex, milp.Barrier}[seed%5]
	if seed%3 == 0 {
		opts.Start = point
	}
	s, err := solver.Solve(t.Context(), m, opts)
	if err != nil {
		return err
	}
	if _, known := optima[seed]; !known {
		optima[seed] = s.Objective
	}
	if s.Status != milp.Optimal || !(math.Abs(s.Objective-optima[seed]) <= 1e-5) {
		return fmt.Errorf("%s at %v, want the optimum %v", s.Status, s.Objective, optima[seed])
	}
	return nil
}
