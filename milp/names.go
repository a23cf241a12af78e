package milp

import (
	"fmt"
	"strconv"
)

// Names makes the names of a model's rows or columns on demand, so that a large model need not store them.
// It must be safe for concurrent use.
type Names interface {
	// Len is the number of names.
	Len() int
	// AppendName appends name i to dst.
	AppendName(dst []byte, i int) []byte
}

// NameList is [Names] spelled out.
type NameList []string

// Len implements [Names].
func (l NameList) Len() int { return len(l) }

// AppendName implements [Names].
func (l NameList) AppendName(dst []byte, i int) []byte { return append(dst, l[i]...) }

// AppendColName appends the name of column j to dst.
func (m *Model) AppendColName(dst []byte, j int) []byte { return appendName(dst, m.ColNames, 'c', j) }

// AppendRowName appends the name of row i to dst.
func (m *Model) AppendRowName(dst []byte, i int) []byte { return appendName(dst, m.RowNames, 'r', i) }

// ColName is the name of column j.
func (m *Model) ColName(j int) string { return string(m.AppendColName(nil, j)) }

// RowName is the name of row i.
func (m *Model) RowName(i int) string { return string(m.AppendRowName(nil, i)) }

func appendName(dst []byte, names Names, prefix byte, i int) []byte {
	if names == nil {
		return strconv.AppendInt(append(dst, prefix), int64(i), 10)
	}
	return names.AppendName(dst, i)
}

func validateNames(names Names, want int, kind string) error {
	if names != nil && names.Len() != want {
		return fmt.Errorf("the model has %d %ss but %d %s names", want, kind, names.Len(), kind)
	}
	return nil
}
