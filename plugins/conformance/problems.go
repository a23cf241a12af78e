package conformance

import (
	"math"
	"math/rand/v2"

	"github.com/cesgen/cesgen/milp"
)

// problem is a model with its one right answer: a status with no point, or an optimum.
type problem struct {
	name          string
	model         *milp.Model
	status        milp.Status
	values, duals []float64
}

var inf = math.Inf(1)

func problems() []problem {
	return []problem{
		optimalLP(), maximisedLP(), boundRowsLP(), optimalMILP(), rangedMILP(), constantLP(), emptyRows(), noRows(), noObjective(),
		infeasibleLP(), infeasibleMILP(), infeasibleEmptyRow(), unboundedLP(), unboundedMILP(),
	}
}

// row adds a row with a coefficient for each column in turn.
func row(m *milp.Model, lower, upper float64, coefficients ...float64) {
	terms := make([]milp.Term, len(coefficients))
	for j, value := range coefficients {
		terms[j] = milp.Term{Col: j, Value: value}
	}
	m.AddRow(lower, upper, terms...)
}

// optimalLP has sevenths for values and duals, to show a loss of digits, and a row of each kind.
func optimalLP() problem {
	m := new(milp.Model)
	m.AddColumn(1, 0, inf, false)
	m.AddColumn(1, 0, inf, false)
	m.AddColumn(0, -inf, inf, false)
	row(m, 4, inf, 3, 1)
	row(m, -inf, -5, -2, -3)
	row(m, -inf, 100, 1, 1)
	row(m, -1.0/3, -1.0/3, 1, 0, 7)
	return problem{name: "optimal LP", model: m, values: []float64{1, 1, -4.0 / 21}, duals: []float64{1.0 / 7, -2.0 / 7, 0, 0}}
}

func maximisedLP() problem {
	p := optimalLP()
	p.name, p.model.Maximize, p.model.Cost = "maximise", true, []float64{-1, -1, 0}
	p.duals = []float64{-1.0 / 7, 2.0 / 7, 0, 0}
	return p
}

// boundRowsLP has rows that a presolver turns into bounds, and whose duals it must restore.
func boundRowsLP() problem {
	m := new(milp.Model)
	m.AddColumn(-3, 0, inf, false)
	m.AddColumn(-1, 0, 50, false)
	row(m, -inf, 4, 2)
	row(m, 1, 5, 1, 1)
	return problem{name: "rows as bounds", model: m, values: []float64{2, 3}, duals: []float64{-1, -1}}
}

func constantLP() problem {
	p := maximisedLP()
	p.name, p.model.Offset = "objective constant", 12.5
	return p
}

// optimalMILP is a knapsack whose relaxation is fractional. One integer goes above 1.
func optimalMILP() problem {
	m := &milp.Model{Maximize: true}
	m.AddColumn(10, 0, 1, true)
	m.AddColumn(4, 0, inf, true)
	m.AddColumn(6.5, 0, 1, true)
	m.AddColumn(1, 0, inf, false)
	row(m, -inf, 11.5, 4, 2, 5, 3)
	return problem{name: "MILP", model: m, values: []float64{1, 3, 0, 0.5}}
}

func rangedMILP() problem {
	m := &milp.Model{Offset: -7}
	m.AddColumn(1, -10, 10, true)
	m.AddColumn(2, 0, 1, false)
	row(m, -7.0/3, 4, 1, 0.5)
	return problem{name: "ranged row and negative integer", model: m, values: []float64{-2, 0}}
}

func emptyRows() problem {
	p := optimalLP()
	row(p.model, -1, inf)
	row(p.model, -inf, inf, 1, 1)
	p.name, p.duals = "empty and free rows", append(p.duals, 0, 0)
	return p
}

func noRows() problem {
	m := new(milp.Model)
	m.AddColumn(-1, 0, 2.5, false)
	m.AddColumn(0, 3, 3, false)
	return problem{name: "no rows", model: m, values: []float64{2.5, 3}}
}

func noObjective() problem {
	m := new(milp.Model)
	m.AddColumn(0, 0, 9, true)
	m.AddColumn(0, 0, 9, true)
	row(m, 13, 13, 3, 5)
	return problem{name: "no objective", model: m, values: []float64{1, 2}}
}

func infeasibleLP() problem {
	p := optimalLP()
	row(p.model, -inf, 1, 1, 1)
	return problem{name: "infeasible LP", model: p.model, status: milp.Infeasible}
}

func infeasibleMILP() problem {
	p := noObjective()
	p.model.RowLower[0], p.model.RowUpper[0], p.model.Cost[0] = 7, 7, 1
	return problem{name: "infeasible MILP", model: p.model, status: milp.Infeasible}
}

func infeasibleEmptyRow() problem {
	p := optimalLP()
	row(p.model, 1, inf)
	return problem{name: "infeasible empty row", model: p.model, status: milp.Infeasible}
}

func unboundedLP() problem {
	m := new(milp.Model)
	m.AddColumn(-1, 0, inf, false)
	m.AddColumn(-1, 0, inf, false)
	row(m, -inf, 1, 1, -1)
	row(m, 2, inf, 1, 1)
	return problem{name: "unbounded LP", model: m, status: milp.Unbounded}
}

func unboundedMILP() problem {
	m := unboundedLP().model
	m.AddColumn(1, 0, 1, true)
	row(m, 1, inf, 1, 0, 2)
	return problem{name: "unbounded MILP", model: m, status: milp.Unbounded}
}

// splitOptimum is large, so that even a first point lies within a wide gap.
const splitOptimum = 1e4

// marketSplit is the problem of Cornuéjols and Dawande, which is tiny and takes branch and bound days: pick items
// so that several sums come out exactly. One such choice is planted. With misses allowed at a cost, points are easy
// to find and only the optimum is hard.
func marketSplit(mayMiss bool) (m *milp.Model, planted []float64) {
	const sums, items = 7, 50
	random := rand.New(rand.NewPCG(1, 2))
	m = &milp.Model{Offset: splitOptimum}
	for range items {
		m.AddColumn(0, 0, 1, true)
		planted = append(planted, float64(random.IntN(2)))
	}
	for range sums {
		var terms []milp.Term
		var total float64
		for j := range items {
			terms = append(terms, milp.Term{Col: j, Value: float64(1 + random.IntN(99))})
			total += terms[j].Value * planted[j]
		}
		if mayMiss {
			over, under := m.AddColumn(1, 0, inf, false), m.AddColumn(1, 0, inf, false)
			terms, planted = append(terms, milp.Term{Col: over, Value: -1}, milp.Term{Col: under, Value: 1}), append(planted, 0, 0)
		}
		m.AddRow(total, total, terms...)
	}
	return m, planted
}
