// Package leximin chooses among the optimal points of an LP: it narrows the LP to its optimal face, and there
// makes the smallest of some columns as large as possible, then the next smallest, and so on.
package leximin

import (
	"fmt"
	"math"
	"slices"

	"github.com/cesgen/cesgen/milp"
)

// Solve returns an optimal point of an LP, with its duals.
type Solve func(*milp.Model) (*milp.Solution, error)

// Maximize narrows face until the given columns, which must be bounded, have their leximin values. It appends
// columns and rows, and clears the costs. It returns a point of the narrowed face: on an error, the last one found,
// starting from x. report hears how many columns are settled.
func Maximize(solve Solve, face *milp.Model, x []float64, cols []int, report func(settled int)) ([]float64, error) {
	unsettled := slices.Clone(cols)
	for {
		clear(face.Cost)
		unsettled = slices.DeleteFunc(unsettled, func(j int) bool { return face.ColLower[j] == face.ColUpper[j] })
		report(len(cols) - len(unsettled))
		if len(unsettled) == 0 {
			return x, nil
		}
		floor, firstRow := face.AddColumn(-1, math.Inf(-1), math.Inf(1), false), face.NumRows()
		for _, j := range unsettled {
			face.AddRow(0, math.Inf(1), milp.Term{Col: j, Value: 1}, milp.Term{Col: floor, Value: -1})
		}
		optimum, err := solve(face)
		if err != nil {
			return x, err
		}
		x = optimum.Values
		narrow(face, optimum)

		// A floor row that has become an equality holds its column down. The others are free to rise.
		var rising []int
		for k, j := range unsettled {
			if row := firstRow + k; face.RowUpper[row] != 0 {
				face.RowLower[row] = math.Inf(-1)
				rising = append(rising, j)
			}
		}
		if len(rising) == len(unsettled) {
			return x, fmt.Errorf("%w: the solver's duals name no column that holds the minimum down", milp.ErrCheckFailed)
		}
		unsettled = rising
	}
}
