package solution

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/cesgen/cesgen/milp"
)

const (
	// A file may unpack to baseSize, and sizePerName more for each row and column: room for a pool of solutions.
	baseSize    = 64 << 20
	sizePerName = 8 << 10
	// headSize is how much of a file is looked at to tell its format.
	headSize = 4 << 10
	// infinity is where solvers stop counting.
	infinity = 1e20
)

// Read reads a solution of m. Names are matched in any order; nameless formats go by m's order.
//
// Of a file with several points it takes the best: the incumbent of a CPLEX pool, or the last whole block of
// HiGHS's improving solutions.
func Read(r io.Reader, m *milp.Model) (*File, error) {
	p := newParser(m)
	if err := p.read(r); err != nil {
		if errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, ErrCutShort
		}
		return nil, err
	}
	p.finish()
	return &p.File, nil
}

func (p *parser) read(r io.Reader) error {
	in := bufio.NewReaderSize(r, headSize)
	// The counts that open CBC's binary file can spell gzip's mark or a byte-order mark, so they go first.
	if head, _ := in.Peek(8); !p.fitsCBCBinary(head) && bytes.HasPrefix(head, []byte{0x1f, 0x8b}) {
		unpacked, err := gzip.NewReader(in)
		if err != nil {
			return err
		}
		r = &limitedReader{unpacked, p.sizeLimit(), p.sizeLimit()}
	} else {
		r = &limitedReader{in, p.sizeLimit(), p.sizeLimit()}
	}
	in = bufio.NewReaderSize(r, headSize)
	if err := p.readUnpacked(in); err != nil {
		return err
	}
	// gzip's checksum comes last.
	_, err := io.Copy(io.Discard, in)
	return err
}

func (p *parser) readUnpacked(in *bufio.Reader) error {
	head, err := peek(in)
	if err != nil {
		return err
	}
	if p.fitsCBCBinary(head) {
		return p.cbcBinary(in)
	}
	if decoder := textDecoder(head); decoder != nil {
		in = bufio.NewReaderSize(transform.NewReader(in, decoder), headSize)
		if head, err = peek(in); err != nil {
			return err
		}
	} else if bytes.IndexByte(head[:min(len(head), 8)], 0) >= 0 {
		return p.cbcBinary(in)
	}
	parse, err := p.detect(head)
	if err != nil {
		return err
	}
	p.in, p.lines = in, newLines(in)
	err = parse()
	if p.lines.err != nil {
		return p.lines.err
	}
	return err
}

func peek(in *bufio.Reader) ([]byte, error) {
	head, err := in.Peek(headSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// textDecoder undoes what an editor or a Windows shell did to a file. It is nil for plain UTF-8.
func textDecoder(head []byte) transform.Transformer {
	for _, mark := range []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"} {
		if bytes.HasPrefix(head, []byte(mark)) {
			return unicode.BOMOverride(transform.Nop)
		}
	}
	const probe = 16
	if len(head) < probe || bytes.Count(head[:probe], []byte{0}) != probe/2 || bytes.Contains(head[:probe], []byte{0, 0}) {
		return nil
	}
	if head[0] == 0 {
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
}

func (p *parser) sizeLimit() int64 {
	return baseSize + sizePerName*int64(p.model.NumCols()+p.model.NumRows())
}

// finish turns what was collected into a [milp.Solution].
func (p *parser) finish() {
	if p.claimsNoAnswer() {
		p.Values = nil
	}
	for j, v := range p.Values {
		switch {
		case math.IsNaN(v):
			p.Values[j] = 0
			p.Omitted++
		case v == 0:
			p.Values[j] = 0 // not -0
		case math.Abs(v) >= infinity:
			p.dropPoint()
			return
		}
	}
	if p.Values == nil {
		p.dropPoint()
		return
	}
	p.Objective = p.model.Objective(p.Values)
	if p.model.HasIntegers() || (p.Status != milp.Optimal && p.Status != milp.Unknown) {
		p.Duals = nil
	}
}

// claimsNoAnswer means that whatever numbers the file holds are no solution.
func (p *parser) claimsNoAnswer() bool {
	return p.Status == milp.Infeasible || p.Status == milp.Unbounded || p.Status == milp.InfeasibleOrUnbounded
}

func (p *parser) dropPoint() {
	p.Values, p.Duals, p.StatedObjective, p.Omitted = nil, nil, math.NaN(), 0
}

type limitedReader struct {
	io.Reader
	left, limit int64
}

func (r *limitedReader) Read(b []byte) (int, error) {
	n, err := r.Reader.Read(b)
	if r.left -= int64(n); r.left < 0 {
		return 0, fmt.Errorf("the file holds more than %d MiB, far too much for a solution of this model", r.limit>>20)
	}
	return n, err
}
