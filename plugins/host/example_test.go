package host_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"time"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins/host"
)

func Example() {
	// Sell the 10 kWh of a battery: up to 4 at the peak price, the rest at the ordinary one.
	m := &milp.Model{Maximize: true}
	peak := m.AddColumn(0.5, 0, 4, false)
	ordinary := m.AddColumn(0.2, 0, math.Inf(1), false)
	stored := m.AddRow(math.Inf(-1), 10, milp.Term{Col: peak, Value: 1}, milp.Term{Col: ordinary, Value: 1})

	ctx := context.Background()
	solver, err := host.Open(ctx, "", host.Options{}) // the first solver that is installed
	if err != nil {
		log.Fatal(err)
	}
	s, err := solver.Solve(ctx, m, milp.Options{TimeLimit: time.Minute})
	if err := errors.Join(err, solver.Close()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: earn %.2f; one more kWh is worth %.2f\n", s.Status, s.Objective, s.Duals[stored])
	// Output: optimal: earn 3.20; one more kWh is worth 0.20
}
