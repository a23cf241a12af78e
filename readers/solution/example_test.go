package solution_test

import (
	"fmt"
	"log"
	"math"
	"strings"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/readers/solution"
)

func ExampleRead() {
	// Minimise 3 c0, where c0 is a whole number and at least 1.5.
	var m milp.Model
	m.AddRow(1.5, math.Inf(1), milp.Term{Col: m.AddColumn(3, 0, 10, true), Value: 1})

	for _, text := range []string{"# Objective value = 6\nc0 2\n", "objective value: 4.5\nc0 1.5 (obj:3)\n"} {
		f, err := solution.Read(strings.NewReader(text), &m)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(f.Format, f.Values, f.Verify(&m, f.Tolerance()))
	}
	// Output:
	// gurobi_sol [2] <nil>
	// scip_sol [1.5] the file holds a relaxation, not a solution: 1 of the integer columns are fractional, such as c0 = 1.5
}
