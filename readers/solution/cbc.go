package solution

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/cesgen/cesgen/milp"
)

const (
	cbcDigits        = 8
	cbcObjectiveMark = " - objective value"
)

// cbcStatus reads the start of CBC's first line, and says whether the values after it are an answer.
func cbcStatus(text string) (status milp.Status, point bool) {
	switch text = strings.ToLower(text); {
	case strings.HasPrefix(text, "optimal"):
		return milp.Optimal, true
	case strings.Contains(text, "infeasible"):
		return milp.Infeasible, false
	case strings.HasPrefix(text, "unbounded"):
		return milp.Unbounded, false
	}
	point = !strings.Contains(text, "no integer solution") && !strings.Contains(text, "relaxation")
	switch {
	case strings.Contains(text, "ctrl-c"):
		return milp.Interrupted, point
	case strings.HasPrefix(text, "stopped") && !strings.Contains(text, "difficulties"):
		return milp.LimitReached, point
	}
	return milp.Unknown, point
}

// cbcText reads what -solution writes: the columns, perhaps only the nonzero ones, and perhaps the rows before them.
func (p *parser) cbcText() error {
	p.Format, p.Digits = CBCText, cbcDigits
	l := p.lines
	l.next()
	words, objective, _ := strings.Cut(string(l.text), cbcObjectiveMark)
	if !l.whole {
		return l.expected("the values")
	}
	var point bool
	p.StatusText = words
	if p.Status, point = cbcStatus(words); !point {
		return nil
	}
	p.WithinGap = strings.Contains(words, "gap")
	if err := p.objective([]byte(strings.TrimSpace(objective))); err != nil {
		return l.at(err)
	}
	p.beginPoint()
	hadRows, err := p.cbcRows()
	if err != nil {
		return err
	}
	for l.next() {
		index, name, value, _, err := p.cbcLine()
		if err != nil {
			return err
		}
		if err := p.numberedColumn(index, name, value); err != nil {
			return l.at(err)
		}
	}
	if hadRows && p.filled == 0 && p.cols.size > 0 {
		return p.requireAll()
	}
	return nil
}

func (p *parser) cbcLine() (index, name, value, dual []byte, err error) {
	l := p.lines
	first, n := 0, len(l.fields)
	if string(l.fields[0]) == "**" { // marks a broken row or bound
		first = 1
	}
	if n < first+4 {
		return nil, nil, nil, nil, l.expected("an index, a name and two numbers")
	}
	return l.fields[first], l.span(first+1, n-2), l.fields[n-2], l.fields[n-1], nil
}

// cbcRows reads the rows, if there are any. Nothing marks them but that the index starts again after them. As a row
// may share a column's name, lines that fit both are taken as both until that happens.
func (p *parser) cbcRows() (hadRows bool, err error) {
	l := p.lines
	var asColumns bool
	for k := 0; l.next(); k++ {
		index, name, value, dual, err := p.cbcLine()
		if err != nil {
			return false, err
		}
		i, err := count(index)
		if err != nil {
			return false, l.at(err)
		}
		if k == 0 && !p.startsCBCRows(i, name) {
			l.back()
			return false, nil
		}
		if i < k {
			l.back()
			p.beginPoint()
			return true, nil
		}
		if asColumns = (asColumns || k == 0) && p.cols.is(i, name); asColumns {
			err = p.columnAt(i, value)
		}
		row := p.row(name)
		if err := errors.Join(err, p.rowFigure(&p.activities, row, value), p.dual(row, dual)); err != nil {
			return false, l.at(err)
		}
	}
	switch {
	case asColumns:
		p.activities, p.Duals, p.ExtraRows = nil, nil, 0
		return false, nil
	case p.ExtraRows > 0 && p.rows.size > 0:
		return false, fmt.Errorf("%w: its names are not the model's", ErrOtherModel)
	}
	p.beginPoint()
	return p.activities != nil || p.ExtraRows > 0, nil
}

func (p *parser) startsCBCRows(index int, name []byte) bool {
	if index != 0 {
		return false
	}
	if p.rows.is(0, name) {
		return true
	}
	_, isColumn := p.cols.scan(name, true)
	return !isColumn
}

func cbcSize(head []byte) (rows, cols int) {
	return int(int32(binary.LittleEndian.Uint32(head))), int(int32(binary.LittleEndian.Uint32(head[4:])))
}

func (p *parser) fitsCBCBinary(head []byte) bool {
	return len(head) >= 8 && p.checkSize(cbcSize(head)) == nil
}

// cbcBinary reads what -saveSolution writes: exact numbers, with neither names nor a status.
func (p *parser) cbcBinary(in *bufio.Reader) error {
	p.Format, p.Digits = CBCBinary, exactDigits
	var head [8]byte
	if _, err := io.ReadFull(in, head[:]); err != nil {
		return errUnknownFormat
	}
	rows, cols := cbcSize(head[:])
	if err := p.checkSize(rows, cols); err != nil {
		if rest, _ := io.Copy(io.Discard, in); rest != 8+16*(int64(rows)+int64(cols)) {
			return errUnknownFormat
		}
		return err
	}
	var parts [4][]float64 // the objective, activities, duals and values; the reduced costs follow
	for k, n := range []int{1, rows, rows, cols} {
		var err error
		if parts[k], err = readDoubles(in, n); err != nil {
			return err
		}
	}
	if rest, err := io.Copy(io.Discard, in); err != nil {
		return err
	} else if rest < 8*int64(cols) {
		return ErrCutShort
	} else if rest > 8*int64(cols) {
		return errUnknownFormat
	}
	p.StatedObjective, p.Values, p.ExtraColumns = parts[0][0], parts[3][:p.cols.size], cols-p.cols.size
	p.placeRows(parts[1], parts[2])
	for j, v := range p.Values {
		if math.IsNaN(v) {
			return fmt.Errorf("the value of column %q is not a number", p.model.ColName(j))
		}
	}
	return nil
}

func readDoubles(in *bufio.Reader, n int) ([]float64, error) {
	values := make([]float64, n)
	for k := range values {
		b, err := in.Peek(8)
		if errors.Is(err, io.EOF) {
			return nil, ErrCutShort
		} else if err != nil {
			return nil, err
		}
		values[k] = math.Float64frombits(binary.LittleEndian.Uint64(b))
		_, _ = in.Discard(8) // they are in the buffer
	}
	return values, nil
}
