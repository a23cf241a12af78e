package milp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Tolerance says how far a point may miss.
type Tolerance struct {
	// Feasibility applies to rows and bounds, and is multiplied by 1 plus the sum of the sizes of the terms,
	// since that is how rounding adds up.
	Feasibility float64
	// Integrality is the distance allowed from a whole number.
	Integrality float64
}

// DefaultTolerance admits what the common solvers return with their default settings.
func DefaultTolerance() Tolerance { return Tolerance{Feasibility: 1e-6, Integrality: 1e-5} }

// ViolationKind says which kind of rule a point breaks.
type ViolationKind string

// The kinds of violation.
const (
	RowViolation         ViolationKind = "row"
	BoundViolation       ViolationKind = "bound"
	IntegralityViolation ViolationKind = "integrality"
)

// Violation is one rule that a point breaks.
type Violation struct {
	Kind ViolationKind
	// Index is a row for a [RowViolation], and a column otherwise.
	Index int
	// Amount is the distance to the nearest allowed value. It is infinite where the point holds no number.
	Amount float64
}

// ViolationName is the name of the row or column that v concerns.
func (m *Model) ViolationName(v Violation) string {
	if v.Kind == RowViolation {
		return m.RowName(v.Index)
	}
	return m.ColName(v.Index)
}

// Violations lists every rule that x breaks by more than tol, worst first. x has one value for each column.
func (m *Model) Violations(x []float64, tol Tolerance) []Violation {
	var found []Violation
	check := func(kind ViolationKind, index int, value, lower, upper, allowed float64) {
		if !finite(value) {
			found = append(found, Violation{kind, index, math.Inf(1)})
		} else if amount := max(lower-value, value-upper); amount > allowed {
			found = append(found, Violation{kind, index, amount})
		}
	}
	for j, v := range x {
		check(BoundViolation, j, v, m.ColLower[j], m.ColUpper[j], tol.Feasibility*(1+math.Abs(v)))
		if m.Integer[j] && finite(v) {
			check(IntegralityViolation, j, v, math.Round(v), math.Round(v), tol.Integrality)
		}
	}
	for i := range m.RowEnd {
		activity, size := m.Activity(i, x)
		check(RowViolation, i, activity, m.RowLower[i], m.RowUpper[i], tol.Feasibility*(1+size))
	}
	slices.SortStableFunc(found, func(a, b Violation) int { return cmp.Compare(b.Amount, a.Amount) })
	return found
}

// Check returns an [ErrCheckFailed] that names the worst violation, or nil if x is a point of m.
func (m *Model) Check(x []float64, tol Tolerance) error {
	if len(x) != m.NumCols() {
		return fmt.Errorf("%w: the point has %d values for %d columns", ErrCheckFailed, len(x), m.NumCols())
	}
	found := m.Violations(x, tol)
	if len(found) == 0 {
		return nil
	}
	worst := found[0]
	return fmt.Errorf("%w: the point breaks %d of the model's rules, the worst by %.3g (%s %s)",
		ErrCheckFailed, len(found), worst.Amount, worst.Kind, m.ViolationName(worst))
}

// Activity is row i's value at x, and the sum of the sizes of its terms.
func (m *Model) Activity(i int, x []float64) (value, size float64) {
	cols, values := m.Row(i)
	for k, j := range cols {
		term := values[k] * x[j]
		value += term
		size += math.Abs(term)
	}
	return value, size
}
