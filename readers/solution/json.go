package solution

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	json "github.com/goccy/go-json"

	"github.com/cesgen/cesgen/milp"
)

// jsonNumber is a number as printed. Gurobi 9 puts its numbers in quotes.
type jsonNumber []byte

func (n *jsonNumber) UnmarshalJSON(text []byte) error {
	*n = bytes.Clone(bytes.Trim(text, `"`))
	return nil
}

// value is NaN for a number that is absent, or is the solver's infinity.
func (n jsonNumber) value() float64 {
	if v, err := number(n); err == nil && math.Abs(v) < infinity {
		return v
	}
	return math.NaN()
}

func (n jsonNumber) code() int {
	code, _ := count(n)
	return code
}

// jsonFile is the union of Gurobi's and COPT's documents.
type jsonFile struct {
	SolutionInfo *struct {
		Status, ObjVal, ObjBound, SolCount              jsonNumber
		LpStatus, MipStatus, LpObjVal, BestObj, BestBnd jsonNumber
	}
	Vars []struct {
		VarName string
		X       jsonNumber
	}
	Constrs []struct {
		ConstrName string
		Slack, Pi  jsonNumber
	}

	CoptVersion             string
	LPSolution, MIPSolution *coptPoint
}

type coptPoint struct {
	ColValue []float64
	// RowSlack holds the activities, whatever its name says.
	RowSlack, RowDual []float64
}

func (p *parser) json() error {
	text, err := io.ReadAll(p.in)
	if err != nil {
		return err
	}
	var doc jsonFile
	if err := json.Unmarshal(text, &doc); err != nil {
		if bytes.Count(text, []byte("{")) > bytes.Count(text, []byte("}")) {
			return ErrCutShort
		}
		return fmt.Errorf("the JSON is not Gurobi's or COPT's: %w", err)
	}
	switch {
	case doc.SolutionInfo == nil:
		return errUnknownFormat
	case doc.CoptVersion != "":
		return p.coptJSON(&doc)
	}
	return p.gurobiJSON(&doc)
}

func gurobiStatus(code int) milp.Status {
	switch code {
	case 2:
		return milp.Optimal
	case 3:
		return milp.Infeasible
	case 4:
		return milp.InfeasibleOrUnbounded
	case 5:
		return milp.Unbounded
	case 6, 7, 8, 9, 10, 15, 16, 17:
		return milp.LimitReached
	case 11:
		return milp.Interrupted
	case 13:
		return milp.Feasible
	}
	return milp.Unknown
}

func (p *parser) gurobiJSON(doc *jsonFile) error {
	info := doc.SolutionInfo
	p.Format, p.Status = GurobiJSON, gurobiStatus(info.Status.code())
	p.StatusText = fmt.Sprintf("Status %d", info.Status.code())
	p.StatedObjective, p.Bound = info.ObjVal.value(), info.ObjBound.value()
	if math.IsNaN(p.StatedObjective) || info.SolCount.value() == 0 {
		return nil
	}
	p.beginPoint()
	for _, v := range doc.Vars {
		if v.VarName == "" {
			return errors.New("its variables have tags and no names; have Gurobi write a .sol file instead")
		}
		if err := p.column([]byte(v.VarName), v.X); err != nil {
			return fmt.Errorf("in Vars: %w", err)
		}
	}
	for _, c := range doc.Constrs {
		i := p.row([]byte(c.ConstrName))
		var slackErr, dualErr error
		if c.Slack != nil {
			slackErr = p.rowFigure(&p.slacks, i, c.Slack)
		}
		if c.Pi != nil {
			dualErr = p.dual(i, c.Pi)
		}
		if err := errors.Join(slackErr, dualErr); err != nil {
			return fmt.Errorf("in Constrs: %w", err)
		}
	}
	return nil
}

func coptStatus(code int) milp.Status {
	switch code {
	case 1:
		return milp.Optimal
	case 2:
		return milp.Infeasible
	case 3:
		return milp.Unbounded
	case 4:
		return milp.InfeasibleOrUnbounded
	case 6, 8, 11:
		return milp.LimitReached
	case 7:
		return milp.Feasible
	case 10:
		return milp.Interrupted
	}
	return milp.Unknown
}

func (p *parser) coptJSON(doc *jsonFile) error {
	info := doc.SolutionInfo
	code := cmp.Or(info.Status.code(), info.MipStatus.code(), info.LpStatus.code())
	p.Format, p.Digits, p.Status, p.StatusText = COPTJSON, exactDigits, coptStatus(code), fmt.Sprintf("Status %d", code)
	point := doc.LPSolution
	p.StatedObjective = info.LpObjVal.value()
	if info.MipStatus.code() != 0 {
		point, p.StatedObjective, p.Bound = doc.MIPSolution, info.BestObj.value(), info.BestBnd.value()
	}
	if point == nil || point.ColValue == nil {
		return nil
	}
	rows := p.rows.size
	if point.RowSlack != nil {
		rows = len(point.RowSlack)
	}
	if err := p.checkSize(rows, len(point.ColValue)); err != nil {
		return err
	}
	p.Values, p.ExtraColumns = point.ColValue[:p.cols.size], len(point.ColValue)-p.cols.size
	if len(point.RowDual) != len(point.RowSlack) {
		point.RowDual = nil
	}
	if point.RowSlack != nil {
		p.placeRows(point.RowSlack, point.RowDual)
	}
	return nil
}
