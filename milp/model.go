package milp

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Model is the program
//
//	minimise (or maximise)  Cost·x + Offset
//	subject to              RowLower <= Ax <= RowUpper,  ColLower <= x <= ColUpper
//
// in flat arrays. An absent bound is an infinity. The zero value is an empty model, ready for
// [Model.AddColumn] and [Model.AddRow].
type Model struct {
	Name     string
	Maximize bool
	Offset   float64

	// One entry for each column.
	Cost, ColLower, ColUpper []float64
	Integer                  []bool

	// One entry for each row. Row i's terms are Index and Value from RowEnd[i-1] (0 for the first row) up
	// to RowEnd[i]. A column stands at most once in a row.
	RowLower, RowUpper []float64
	RowEnd             []int32
	Index              []int32
	Value              []float64

	// Without names, columns are called c0, c1, ... and rows r0, r1, ...
	ColNames, RowNames Names
}

// Term is a coefficient on a column.
type Term struct {
	Col   int
	Value float64
}

// NumCols is the number of columns.
func (m *Model) NumCols() int { return len(m.Cost) }

// NumRows is the number of rows. The objective is not one.
func (m *Model) NumRows() int { return len(m.RowEnd) }

// HasIntegers tells a MILP from an LP.
func (m *Model) HasIntegers() bool { return slices.Contains(m.Integer, true) }

// AddColumn appends a column and returns its index.
func (m *Model) AddColumn(cost, lower, upper float64, integer bool) int {
	m.Cost = append(m.Cost, cost)
	m.ColLower = append(m.ColLower, lower)
	m.ColUpper = append(m.ColUpper, upper)
	m.Integer = append(m.Integer, integer)
	return len(m.Cost) - 1
}

// AddRow appends a row and returns its index. Terms with a zero coefficient are left out.
func (m *Model) AddRow(lower, upper float64, terms ...Term) int {
	for _, t := range terms {
		if t.Value != 0 {
			m.Index = append(m.Index, int32(t.Col))
			m.Value = append(m.Value, t.Value)
		}
	}
	m.RowLower = append(m.RowLower, lower)
	m.RowUpper = append(m.RowUpper, upper)
	m.RowEnd = append(m.RowEnd, int32(len(m.Index)))
	return len(m.RowEnd) - 1
}

// Row returns the columns and coefficients of row i. They alias the model.
func (m *Model) Row(i int) (cols []int32, values []float64) {
	start := int32(0)
	if i > 0 {
		start = m.RowEnd[i-1]
	}
	return m.Index[start:m.RowEnd[i]], m.Value[start:m.RowEnd[i]]
}

// Objective is the objective's value at x, in the model's own sense.
func (m *Model) Objective(x []float64) float64 {
	sum := m.Offset
	for j, c := range m.Cost {
		sum += c * x[j]
	}
	return sum
}

// Validate reports the first thing that makes m no model: arrays that do not fit together, a NaN, an infinite
// coefficient, or a column that stands twice in a row. Bounds that cross are an infeasible model, not a fault.
func (m *Model) Validate() error {
	n, rows := m.NumCols(), m.NumRows()
	switch {
	case len(m.ColLower) != n || len(m.ColUpper) != n || len(m.Integer) != n:
		return errors.New("the model's Cost, ColLower, ColUpper and Integer differ in length")
	case len(m.RowLower) != rows || len(m.RowUpper) != rows:
		return errors.New("the model's RowEnd, RowLower and RowUpper differ in length")
	case !m.rowsFit():
		return errors.New("the model's RowEnd does not divide Index and Value into rows")
	case !finite(m.Offset):
		return fmt.Errorf("the objective's constant is %v", m.Offset)
	}
	if err := validateNames(m.ColNames, n, "column"); err != nil {
		return err
	}
	if err := validateNames(m.RowNames, rows, "row"); err != nil {
		return err
	}
	for j, cost := range m.Cost {
		if !finite(cost) {
			return fmt.Errorf("column %s has the cost %v", m.ColName(j), cost)
		}
		if !validBounds(m.ColLower[j], m.ColUpper[j]) {
			return fmt.Errorf("column %s has the bounds %v and %v", m.ColName(j), m.ColLower[j], m.ColUpper[j])
		}
	}
	return m.validateRows()
}

func (m *Model) rowsFit() bool {
	if len(m.RowEnd) == 0 {
		return len(m.Index) == 0 && len(m.Value) == 0
	}
	last := int(m.RowEnd[len(m.RowEnd)-1])
	return m.RowEnd[0] >= 0 && slices.IsSorted(m.RowEnd) && last == len(m.Index) && last == len(m.Value)
}

func (m *Model) validateRows() error {
	inRow := make([]bool, m.NumCols())
	for i := range m.RowEnd {
		if !validBounds(m.RowLower[i], m.RowUpper[i]) {
			return fmt.Errorf("row %s has the bounds %v and %v", m.RowName(i), m.RowLower[i], m.RowUpper[i])
		}
		cols, values := m.Row(i)
		for k, j := range cols {
			switch {
			case j < 0 || int(j) >= len(inRow):
				return fmt.Errorf("row %s refers to column %d of %d", m.RowName(i), j, len(inRow))
			case !finite(values[k]):
				return fmt.Errorf("row %s has the coefficient %v on %s", m.RowName(i), values[k], m.ColName(int(j)))
			case inRow[j]:
				return fmt.Errorf("row %s holds %s twice; merge the terms", m.RowName(i), m.ColName(int(j)))
			}
			inRow[j] = true
		}
		for _, j := range cols {
			inRow[j] = false
		}
	}
	return nil
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func validBounds(lower, upper float64) bool {
	return lower <= math.MaxFloat64 && upper >= -math.MaxFloat64
}
