package solution

import (
	"bytes"
	"errors"
	"strconv"
	"strings"

	"github.com/cesgen/cesgen/milp"
)

// This file reads the formats that are laid out for people.

// highsPretty reads HiGHS's style 1. A cell may be blank, so the heading says where the cells lie.
func (p *parser) highsPretty() error {
	p.Format = HiGHSPretty
	l := p.lines
	l.next()
	p.beginPoint()
	err := p.highsTable("Rows", func(name, value, _ []byte) error { return p.column(name, value) })
	if err != nil {
		return err
	}
	err = p.highsTable("Model status:", func(name, value, dual []byte) error {
		i := p.row(name)
		if len(dual) == 0 {
			return p.rowFigure(&p.activities, i, value)
		}
		return errors.Join(p.rowFigure(&p.activities, i, value), p.dual(i, dual))
	})
	if err != nil {
		return err
	}
	status, _ := l.after("Model status:")
	p.StatusText = string(status)
	if p.Status = highsStatus(p.StatusText); p.filled == 0 || p.claimsNoAnswer() {
		p.Values = nil
		return nil
	}
	l.next()
	objective, ok := l.after("Objective value:")
	if !ok {
		return l.expected("the objective value")
	}
	if err := p.objective(objective); err != nil {
		return l.at(err)
	}
	return p.requireAll()
}

// highsTable reads a heading and the lines under it that have a value, and stops on the line that starts with end.
func (p *parser) highsTable(end string, take func(name, value, dual []byte) error) error {
	l := p.lines
	l.next()
	var ends [3]int
	for k, title := range []string{"Upper", "Primal", "Dual"} {
		ends[k] = bytes.Index(l.raw, []byte(title)) + len(title)
	}
	nameAt := bytes.Index(l.raw, []byte("Name"))
	if !l.starts("Index") || ends[0] >= ends[1] || ends[1] >= ends[2] || ends[2] >= nameAt {
		return l.expected("a heading from Index to Name")
	}
	for l.next() && !l.starts(end) {
		if len(l.raw) <= nameAt {
			return l.expected("a line of the table")
		}
		if value := cell(l.raw, ends[0], ends[1]); len(value) > 0 {
			if err := take(cell(l.raw, nameAt, len(l.raw)), value, cell(l.raw, ends[1], ends[2])); err != nil {
				return l.at(err)
			}
		}
	}
	if !l.starts(end) {
		return l.expected(strconv.Quote(end))
	}
	return nil
}

func cell(line []byte, from, to int) []byte {
	return bytes.TrimSpace(line[min(from, len(line)):min(to, len(line))])
}

func glpkReportStatus(text string) milp.Status {
	switch text {
	case "OPTIMAL", "INTEGER OPTIMAL":
		return milp.Optimal
	case "FEASIBLE", "INTEGER NON-OPTIMAL":
		return milp.Feasible
	case "INFEASIBLE (FINAL)", "INTEGER EMPTY":
		return milp.Infeasible
	case "UNBOUNDED":
		return milp.Unbounded
	}
	return milp.Unknown
}

// glpkReport reads what glpsol -o writes.
func (p *parser) glpkReport() error {
	p.Format = GLPKReport
	l := p.lines
	var objectiveName string
	for l.next() && !l.starts("No.") {
		if name, ok := l.after("Problem:"); ok {
			p.ModelName = string(name)
		} else if status, ok := l.after("Status:"); ok {
			p.StatusText = string(status)
		} else if l.starts("Objective:") && len(l.fields) > 2 {
			objectiveName = string(l.fields[1])
			if err := p.objective(l.fields[len(l.fields)-2]); err != nil {
				return l.at(err)
			}
		}
	}
	if !l.starts("No.") {
		return l.expected("the table of rows")
	}
	if p.Status = glpkReportStatus(p.StatusText); p.Status == milp.Unknown || p.claimsNoAnswer() {
		return nil
	}
	err := p.glpkTable(func(name, value []byte) error {
		if string(name) == objectiveName { // HiGHS lists it as a row
			return nil
		}
		return p.rowFigure(&p.activities, p.row(name), value)
	})
	if err != nil {
		return err
	}
	p.beginPoint()
	if err := p.glpkTable(p.column); err != nil {
		return err
	}
	if !l.whole {
		return l.expected("the closing conditions")
	}
	return p.requireAll()
}

// glpkTable reads the numbered lines under a heading, and stops on the line after them.
func (p *parser) glpkTable(take func(name, value []byte) error) error {
	const nameAt, nameEnd, valueAt, valueEnd = 7, 19, 23, 36
	l := p.lines
	if !l.next() || !l.starts("------") {
		return l.expected("a table")
	}
	var name []byte
	for l.next() && l.text[0]-'0' <= 9 {
		shift := max(len(l.fields[0])-6, 0) // from a million on, the number pushes the line aside
		line := l.raw[shift:]
		name = append(name[:0], cell(line, nameAt, nameEnd)...)
		if len(l.fields) == 2 { // a long name has a line to itself
			name = append(name[:0], l.fields[1]...)
			l.next()
			line = l.raw
		}
		if err := take(name, cell(line, valueAt, valueEnd)); err != nil {
			return l.at(err)
		}
	}
	return nil
}

func mosekStatus(problem, solution string) milp.Status {
	switch {
	case solution == "OPTIMAL", solution == "INTEGER_OPTIMAL":
		return milp.Optimal
	case strings.Contains(problem, "INFEASIBLE_OR_UNBOUNDED"):
		return milp.InfeasibleOrUnbounded
	case strings.HasPrefix(solution, "PRIMAL_INFEASIBLE"), problem == "PRIMAL_INFEASIBLE":
		return milp.Infeasible
	case strings.HasPrefix(solution, "DUAL_INFEASIBLE"), problem == "DUAL_INFEASIBLE":
		return milp.Unbounded
	case strings.HasPrefix(solution, "PRIMAL") && strings.HasSuffix(solution, "FEASIBLE"), strings.HasPrefix(solution, "NEAR_"):
		return milp.Feasible
	}
	return milp.Unknown
}

// mosek reads a .sol, .bas or .int file.
func (p *parser) mosek() error {
	p.Format = MOSEKSol
	l := p.lines
	header := map[string]string{}
	for l.next() && !l.is("CONSTRAINTS") && !l.is("VARIABLES") && len(header) < 20 {
		key, value, _ := strings.Cut(string(l.text), ":")
		header[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	if !l.is("CONSTRAINTS") && !l.is("VARIABLES") {
		return l.expected("CONSTRAINTS or VARIABLES")
	}
	p.ModelName, p.StatusText = header["NAME"], header["SOLUTION STATUS"]
	if p.Status = mosekStatus(header["PROBLEM STATUS"], p.StatusText); p.claimsNoAnswer() {
		return nil
	}
	if err := p.objective([]byte(header["PRIMAL OBJECTIVE"])); err != nil {
		return err
	}
	p.beginPoint()
	inRows := l.is("CONSTRAINTS")
	for l.next() {
		var err error
		switch {
		case l.starts("INDEX"):
		case l.is("VARIABLES"):
			inRows = false
		case len(l.fields) < 6:
			return l.expected("an index, a name, a state, an activity and two limits")
		case inRows:
			err = p.mosekRow()
		default:
			err = p.column(l.fields[1], l.fields[3])
		}
		if err != nil {
			return l.at(err)
		}
	}
	return p.requireAll()
}

func (p *parser) mosekRow() error {
	fields := p.lines.fields
	i := p.row(fields[1])
	if err := p.rowFigure(&p.activities, i, fields[3]); err != nil || len(fields) < 8 || i < 0 {
		return err
	}
	upper, err := number(fields[7])
	if err == nil {
		err = p.dual(i, fields[6])
		p.Duals[i] -= upper
	}
	return err
}

const lpSolveObjective = "Value of objective function:"

func isLPSolve(head []byte) bool {
	for _, mark := range []string{lpSolveObjective, "This problem is ", "Suboptimal solution", "Model name:  '"} {
		if bytes.Contains(head, []byte(mark)) {
			return true
		}
	}
	return false
}

// lpSolve reads what lp_solve prints at -S2 and above. With -i the last point is the best.
func (p *parser) lpSolve() error {
	p.Format = LPSolveText
	l := p.lines
	var take func(name, value []byte) error
	for l.next() {
		last := len(l.fields) - 1
		var err error
		switch objective, isObjective := l.after(lpSolveObjective); {
		case l.is("This problem is infeasible"):
			p.Status, p.StatusText = milp.Infeasible, string(l.text)
		case l.is("This problem is unbounded"):
			p.Status, p.StatusText = milp.Unbounded, string(l.text)
		case l.is("Suboptimal solution"):
			p.Status, p.StatusText = milp.Feasible, string(l.text)
		case isObjective:
			p.beginPoint()
			take, err = nil, p.objective(objective)
		case l.is("Actual values of the variables:") && p.Values != nil:
			take = p.column
		case l.is("Actual values of the constraints:"):
			take = func(name, value []byte) error { return p.rowFigure(&p.activities, p.row(name), value) }
		case bytes.HasSuffix(l.text, []byte(":")), l.starts("Dual value"):
			take = nil
		case take != nil && last == 0:
			return l.expected("a name and its value")
		case take != nil:
			err = take(l.span(0, last), l.fields[last])
		}
		if err != nil {
			return l.at(err)
		}
	}
	switch {
	case p.claimsNoAnswer():
		return nil
	case p.Values == nil:
		return l.expected("the objective's value")
	}
	return p.requireAll()
}
