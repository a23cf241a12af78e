package milp_test

import (
	"fmt"
	"math"

	"github.com/cesgen/cesgen/milp"
)

func Example() {
	m := &milp.Model{Maximize: true, ColNames: milp.NameList{"chairs", "tables"}, RowNames: milp.NameList{"wood"}}
	chairs := m.AddColumn(3, 0, 10, true)
	tables := m.AddColumn(7, 0, 10, true)
	m.AddRow(math.Inf(-1), 12, milp.Term{Col: chairs, Value: 2}, milp.Term{Col: tables, Value: 5})

	fmt.Println(m.Objective([]float64{1, 2}), m.Check([]float64{1, 2}, milp.DefaultTolerance()))
	fmt.Println(m.Check([]float64{2, 2}, milp.DefaultTolerance()))
	// Output:
	// 17 <nil>
	// a check failed: the point breaks 1 of the model's rules, the worst by 2 (row wood)
}
