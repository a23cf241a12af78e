package solution

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cesgen/cesgen/milp"
)

// cplexStatus reads a solutionStatusValue, and says whether the values that come with it can be an answer.
func cplexStatus(code int) (status milp.Status, point bool) {
	switch code {
	case 1, 5, 101, 102, 115, 129, 130:
		return milp.Optimal, true
	case 2, 118:
		return milp.Unbounded, false
	case 3, 103:
		return milp.Infeasible, false
	case 4, 119:
		return milp.InfeasibleOrUnbounded, false
	case 23, 127, 128:
		return milp.Feasible, true
	case 10, 11, 12, 21, 22, 25, 104, 105, 107, 111, 131:
		return milp.LimitReached, true
	case 106, 108, 112, 132:
		return milp.LimitReached, false
	case 13, 113:
		return milp.Interrupted, true
	case 114:
		return milp.Interrupted, false
	}
	return milp.Unknown, true
}

// cplexEntry is what a CPLEXSolution's header says about the elements after it.
type cplexEntry struct {
	wanted, omitsZeros bool
}

// cplexXML reads a solution, or the best of a pool. It streams, since the file is several times its model's size.
func (p *parser) cplexXML() error {
	p.Format = CPLEXXML
	decoder := xml.NewDecoder(p.in)
	// UTF-16 is decoded by now, and portable names are the same in every other encoding.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var entry cplexEntry
	for depth, headers := 0, 0; ; {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) || (err != nil && strings.Contains(err.Error(), "unexpected EOF")) {
			return ErrCutShort
		} else if err != nil {
			return err
		}
		switch element := token.(type) {
		case xml.StartElement:
			if depth++; depth == 1 && !strings.HasPrefix(element.Name.Local, "CPLEXSolution") {
				return errUnknownFormat
			}
			if element.Name.Local == "header" {
				headers++
				entry, err = p.cplexHeader(element, headers == 1)
			} else if entry.wanted {
				err = p.cplexElement(element)
			}
		case xml.EndElement:
			if element.Name.Local == "CPLEXSolution" && entry.wanted && !entry.omitsZeros {
				err = p.requireAll()
			}
			if depth--; depth <= 0 && err == nil {
				return nil
			}
		}
		if err != nil {
			line, _ := decoder.InputPos()
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
}

func attribute(element xml.StartElement, name string) []byte {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return []byte(a.Value)
		}
	}
	return nil
}

func (p *parser) cplexHeader(header xml.StartElement, first bool) (cplexEntry, error) {
	level := string(attribute(header, "writeLevel"))
	if (level == "2" || level == "4") && first {
		return cplexEntry{}, errors.New(`the file holds only the integer columns; have CPLEX write it after "set output writelevel 1"`)
	}
	objective, err := number(attribute(header, "objectiveValue"))
	if err != nil {
		return cplexEntry{}, fmt.Errorf("objectiveValue: %w", err)
	}
	if better := objective != p.StatedObjective && (objective > p.StatedObjective) == p.model.Maximize; !first && !better {
		return cplexEntry{}, nil
	}
	code, _ := count(attribute(header, "solutionStatusValue"))
	var point bool
	p.Status, point = cplexStatus(code)
	p.StatusText, p.WithinGap = string(attribute(header, "solutionStatusString")), code == 102 || code == 130
	// The entries of a pool are all marked infeasible, and are not.
	if !point || (code < 100 && string(attribute(header, "primalFeasible")) == "0") {
		return cplexEntry{}, nil
	}
	p.beginPoint()
	p.StatedObjective, p.slacks, p.Duals, p.ExtraRows, p.rows.guess = objective, nil, nil, 0, 0
	return cplexEntry{wanted: true, omitsZeros: level == "3"}, nil
}

func (p *parser) cplexElement(element xml.StartElement) error {
	switch element.Name.Local {
	case "variable":
		return p.column(attribute(element, "name"), attribute(element, "value"))
	case "constraint":
		i := p.row(attribute(element, "name"))
		var slackErr, dualErr error
		if slack := attribute(element, "slack"); slack != nil {
			slackErr = p.rowFigure(&p.slacks, i, slack)
		}
		if dual := attribute(element, "dual"); dual != nil {
			dualErr = p.dual(i, dual)
		}
		return errors.Join(slackErr, dualErr)
	}
	return nil
}
