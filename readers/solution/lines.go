package solution

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

const maxLine = 1 << 20

// lines walks a file's lines that are not blank, without allocating for each.
type lines struct {
	scanner *bufio.Scanner
	// raw is the current line, text the same without the blanks around it, and fields its words.
	raw, text []byte
	fields    [][]byte
	number    int
	// whole is false for a last line that has no line break.
	whole bool
	again bool
	err   error
}

func newLines(r io.Reader) *lines {
	l := &lines{scanner: bufio.NewScanner(r)}
	l.scanner.Buffer(make([]byte, 16<<10), maxLine)
	l.scanner.Split(l.split)
	return l
}

// split ends a line at LF, CRLF or a lone CR.
func (l *lines) split(data []byte, atEOF bool) (int, []byte, error) {
	l.whole = true
	for i, c := range data {
		switch {
		case c > '\r':
		case c == '\n':
			return i + 1, data[:i], nil
		case c != '\r':
		case i+1 == len(data) && !atEOF:
			return 0, nil, nil
		case i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		default:
			return i + 1, data[:i], nil
		}
	}
	if atEOF && len(data) > 0 {
		l.whole = false
		return len(data), data, nil
	}
	return 0, nil, nil
}

// next moves on, and reports whether there is another line.
func (l *lines) next() bool {
	if l.again {
		l.again = false
		return true
	}
	for l.scanner.Scan() {
		l.number++
		l.raw = l.scanner.Bytes()
		if l.fields = appendFields(l.fields[:0], l.raw); len(l.fields) > 0 {
			l.text = l.span(0, len(l.fields))
			return true
		}
	}
	l.raw, l.text, l.fields, l.whole = nil, nil, l.fields[:0], false
	if l.err = l.scanner.Err(); errors.Is(l.err, bufio.ErrTooLong) {
		l.err = fmt.Errorf("line %d is longer than %d MiB, so this is no solution file", l.number+1, maxLine>>20)
	}
	return false
}

// back makes next return the current line once more.
func (l *lines) back() { l.again = true }

func appendFields(fields [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line); i++ {
		if line[i] <= ' ' {
			continue
		}
		start := i
		for i < len(line) && line[i] > ' ' {
			i++
		}
		fields = append(fields, line[start:i])
	}
	return fields
}

// span is the text from field from up to field to. A name from a fixed MPS file may hold blanks.
func (l *lines) span(from, to int) []byte {
	first, last := l.fields[from], l.fields[to-1]
	return first[:cap(first)-cap(last)+len(last)]
}

func (l *lines) is(text string) bool { return string(l.text) == text }

// after returns the rest of a line that starts with prefix, in any letter case.
func (l *lines) after(prefix string) ([]byte, bool) {
	if len(l.text) < len(prefix) || !bytes.EqualFold(l.text[:len(prefix)], []byte(prefix)) {
		return nil, false
	}
	return bytes.TrimSpace(l.text[len(prefix):]), true
}

func (l *lines) starts(prefix string) bool {
	_, ok := l.after(prefix)
	return ok
}

// expected is the error for a line that is something else, or is not all there.
func (l *lines) expected(what string) error {
	if !l.whole {
		return fmt.Errorf("%w: it ends at line %d, where %s should follow", ErrCutShort, l.number, what)
	}
	return fmt.Errorf("line %d: expected %s, not %.60q", l.number, what, l.text)
}

// at gives err, if any, its place.
func (l *lines) at(err error) error {
	switch {
	case err == nil:
		return nil
	case !l.whole:
		return fmt.Errorf("%w: it ends in the middle of line %d (%s)", ErrCutShort, l.number, err.Error())
	}
	return fmt.Errorf("line %d: %w", l.number, err)
}
