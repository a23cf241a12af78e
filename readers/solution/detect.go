package solution

import (
	"bytes"
	"errors"
)

var errUnknownFormat = errors.New("this is no solution file of a known format")

// detect chooses the parser by the start of the file.
func (p *parser) detect(head []byte) (func() error, error) {
	l := newLines(bytes.NewReader(head))
	switch {
	case !l.next():
		return nil, errors.New("the file is empty")
	case l.is("Model status"):
		return p.highsRaw, nil
	case l.starts("Objective ") && len(l.fields) == 2:
		return p.highsImproving, nil
	case bytes.Contains(l.text, []byte(cbcObjectiveMark)):
		return p.cbcText, nil
	case l.starts("c Problem:"), l.starts("s bas "), l.starts("s mip "), l.starts("s ipt "):
		return p.glpkRaw, nil
	}
	return nil, errUnknownFormat
}
