package solution

import (
	"errors"
	"math"

	"github.com/cesgen/cesgen/milp"
)

const glpkDigits = 15

// glpkLayout says where a value stands in the "i" and "j" lines of one kind of solution, and how long they are.
type glpkLayout struct{ value, fields int }

// glpkRaw reads what glpsol -w writes. It has no names, and goes by position.
func (p *parser) glpkRaw() error {
	p.Format, p.Digits = GLPKRaw, glpkDigits
	l := p.lines
	for l.next() && string(l.fields[0]) == "c" {
		if name, ok := l.after("c Problem:"); ok {
			p.ModelName = string(name)
		} else if status, ok := l.after("c Status:"); ok {
			p.StatusText = string(status)
		}
	}
	layout, point, err := p.glpkHeader()
	if err != nil {
		return err
	}
	rows, rowErr := count(l.fields[2])
	cols, colErr := count(l.fields[3])
	if err := errors.Join(rowErr, colErr, p.objective(l.fields[len(l.fields)-1])); err != nil {
		return l.at(err)
	}
	if err := p.checkSize(rows, cols); err != nil {
		return err
	}
	activities, duals, err := p.glpkRows(layout, rows)
	if err != nil {
		return err
	}
	p.beginPoint()
	for j := range cols {
		if err := p.glpkLine("j", j, layout); err != nil {
			return err
		}
		if err := p.columnAt(j, l.fields[layout.value]); err != nil {
			return l.at(err)
		}
	}
	if !l.next() || !l.is("e o f") {
		return l.expected(`"e o f"`)
	}
	if p.startsWithObjective(activities) {
		activities = activities[1:]
		if duals != nil {
			duals = duals[1:]
		}
	}
	p.placeRows(activities, duals)
	if !point {
		p.Values = nil
	}
	return nil
}

// glpkHeader reads the kind and the status from the "s" line.
func (p *parser) glpkHeader() (layout glpkLayout, point bool, err error) {
	l := p.lines
	var status string
	switch {
	case !l.whole:
	case l.starts("s bas ") && len(l.fields) == 7:
		layout, status = glpkLayout{3, 5}, string(l.fields[4])+string(l.fields[5])
	case l.starts("s ipt ") && len(l.fields) == 6:
		layout, status = glpkLayout{2, 4}, string(l.fields[4])
	case l.starts("s mip ") && len(l.fields) == 6:
		layout, status = glpkLayout{2, 3}, string(l.fields[4])
	}
	switch {
	case status == "":
		return layout, false, l.expected(`"s bas", "s ipt" or "s mip" with sizes and a status`)
	case status == "o", status == "ff":
		p.Status = milp.Optimal
	case status == "fn":
		p.Status = milp.Unbounded
	case status[0] == 'f':
		p.Status = milp.Feasible
	case status[0] == 'n':
		p.Status = milp.Infeasible
	case status[len(status)-1] == 'n':
		p.Status = milp.InfeasibleOrUnbounded
	}
	return layout, p.Status != milp.Unknown, nil
}

func (p *parser) glpkRows(layout glpkLayout, rows int) (activities, duals []float64, err error) {
	l := p.lines
	activities = make([]float64, rows)
	if layout.fields > layout.value+1 {
		duals = make([]float64, rows)
	}
	for i := range rows {
		if err := p.glpkLine("i", i, layout); err != nil {
			return nil, nil, err
		}
		if activities[i], err = number(l.fields[layout.value]); err == nil && duals != nil {
			duals[i], err = number(l.fields[layout.value+1])
		}
		if err != nil {
			return nil, nil, l.at(err)
		}
	}
	return activities, duals, nil
}

func (p *parser) glpkLine(kind string, position int, layout glpkLayout) error {
	l := p.lines
	if l.next() && len(l.fields) == layout.fields && string(l.fields[0]) == kind {
		if k, err := count(l.fields[1]); err == nil && k == position+1 {
			return nil
		}
	}
	return l.expected(`the next "` + kind + `" line`)
}

// startsWithObjective tells HiGHS's imitation of this format, whose first row is the objective, from a file with
// one helper row at its end.
func (p *parser) startsWithObjective(activities []float64) bool {
	if len(activities) != p.rows.size+1 {
		return false
	}
	objective := p.model.Objective(p.Values) - p.model.Offset
	if math.Abs(activities[0]-objective) > 1e-9*(1+math.Abs(objective)) {
		return false
	}
	var missed, missedIfShifted float64
	for i := range p.rows.size {
		value, _ := p.model.Activity(i, p.Values)
		missed += math.Abs(value - activities[i])
		missedIfShifted += math.Abs(value - activities[i+1])
	}
	return missedIfShifted < missed
}
