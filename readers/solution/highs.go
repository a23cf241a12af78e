package solution

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/cesgen/cesgen/milp"
)

// highsDigits is what a value near 1 gets of HiGHS's 13 decimals.
const highsDigits = 13

func highsStatus(text string) milp.Status {
	switch text = strings.ToLower(text); {
	case text == "optimal", text == "empty":
		return milp.Optimal
	case text == "infeasible":
		return milp.Infeasible
	case text == "unbounded":
		return milp.Unbounded
	case text == "primal infeasible or unbounded":
		return milp.InfeasibleOrUnbounded
	case strings.HasPrefix(text, "interrupt"):
		return milp.Interrupted
	case strings.HasSuffix(text, "reached"), strings.Contains(text, "objective"):
		return milp.LimitReached
	}
	return milp.Unknown
}

// highsRaw reads HiGHS's default style and its sparse one.
func (p *parser) highsRaw() error {
	p.Format, p.Digits = HiGHSRaw, highsDigits
	l := p.lines
	l.next()
	if !l.next() || !l.whole {
		return l.expected("the model's status")
	}
	p.StatusText = string(l.text)
	p.Status = highsStatus(p.StatusText)
	feasible, err := p.highsSection("# Primal solution values")
	if err != nil || !feasible {
		return err
	}
	sparse, err := p.highsPoint()
	if err != nil {
		return err
	}
	if sparse {
		p.Format = HiGHSSparse
		return nil
	}
	err = p.highsBlock("# Rows", func(name, value []byte) error { return p.rowFigure(&p.activities, p.row(name), value) })
	if err != nil {
		return err
	}
	if feasible, err = p.highsSection("# Dual solution values"); err != nil || !feasible {
		return err
	}
	if err := p.highsBlock("# Columns", func(_, _ []byte) error { return nil }); err != nil {
		return err
	}
	p.rows.guess, p.ExtraRows, p.Duals = 0, 0, make([]float64, p.rows.size)
	return p.highsBlock("# Rows", func(name, value []byte) error { return p.dual(p.row(name), value) })
}

// highsSection reads a title and the word under it.
func (p *parser) highsSection(title string) (feasible bool, err error) {
	l := p.lines
	if !l.next() || !l.is(title) {
		return false, l.expected(fmt.Sprintf("%q", title))
	}
	if l.next(); !l.is("Feasible") && !l.is("Infeasible") && !l.is("None") {
		return false, l.expected("Feasible, Infeasible or None")
	}
	return l.is("Feasible"), nil
}

// highsPoint reads an objective and the columns after it. A negative count announces the nonzeros only, each
// followed by its index.
func (p *parser) highsPoint() (sparse bool, err error) {
	l := p.lines
	l.next()
	objective, ok := l.after("Objective")
	if !ok {
		return false, l.expected("the objective")
	}
	if err := p.objective(objective); err != nil {
		return false, l.at(err)
	}
	// From 1.16 on, further figures stand here, each a word and a number.
	for l.next() && len(l.fields) == 2 && l.whole && l.text[0] != '#' {
		if bound, err := number(l.fields[1]); err == nil && string(l.fields[0]) == "Objective_bound" && math.Abs(bound) < infinity {
			p.Bound = bound
		}
	}
	if len(l.fields) > 0 {
		l.back()
	}
	n, err := p.highsCount("# Columns")
	if err != nil {
		return false, err
	}
	p.beginPoint()
	sparse, after := n <= 0, 1
	if sparse {
		n, after = -n, 2
	} else if n < p.cols.size {
		return false, fmt.Errorf("%w: it has %d columns, and the model %d", ErrOtherModel, n, p.cols.size)
	}
	for range n {
		if l.next(); len(l.fields) <= after || (!l.whole && (!sparse || p.Format == HiGHSImproving)) {
			return false, l.expected("a column and its value")
		}
		value := len(l.fields) - after
		if sparse {
			err = p.numberedColumn(l.fields[value+1], l.span(0, value), l.fields[value])
		} else {
			err = p.column(l.span(0, value), l.fields[value])
		}
		if err != nil {
			return false, l.at(err)
		}
	}
	return sparse, nil
}

// numberedColumn is column for the formats that print an index from 0 too, which spares a search.
func (p *parser) numberedColumn(index, name, value []byte) error {
	j, err := count(index)
	if err != nil {
		return err
	}
	if p.cols.guess = j; j >= p.cols.size {
		if _, known := p.cols.scan(name, p.ExtraColumns == 0); !known {
			p.ExtraColumns++
			return nil
		}
	}
	return p.column(name, value)
}

func (p *parser) highsCount(title string) (int, error) {
	l := p.lines
	l.next()
	text, ok := l.after(title)
	if !ok || !l.whole {
		return 0, l.expected(fmt.Sprintf("%q", title))
	}
	n, err := count(bytes.TrimSuffix(text, []byte(" sparse")))
	return n, l.at(err)
}

func (p *parser) highsBlock(title string, take func(name, value []byte) error) error {
	l := p.lines
	n, err := p.highsCount(title)
	if err != nil {
		return err
	}
	for range n {
		if l.next(); len(l.fields) < 2 || !l.whole {
			return l.expected("a name and its value")
		}
		last := len(l.fields) - 1
		if err := take(l.span(0, last), l.fields[last]); err != nil {
			return l.at(err)
		}
	}
	return nil
}

// highsImproving reads the file to which HiGHS appends each better point. A killed run leaves the last one unfinished.
func (p *parser) highsImproving() error {
	p.Format, p.Digits, p.Status = HiGHSImproving, highsDigits, milp.Feasible
	var whole File
	for p.lines.next() {
		p.lines.back()
		_, err := p.highsPoint()
		if errors.Is(err, ErrCutShort) && whole.Values != nil {
			p.File = whole
			return nil
		} else if err != nil {
			return err
		}
		whole = p.File
	}
	return nil
}
