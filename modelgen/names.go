package modelgen

import (
	"slices"
	"strings"

	"github.com/cesgen/cesgen/community"
)

// shape says which indices a family runs over.
type shape uint8

const (
	single       shape = 0
	perBuilding  shape = 1
	perMoment    shape = 2 // scenario and step
	perAccountAt       = perBuilding | perMoment
)

// family is a run of rows or columns with one name.
type family struct {
	name  string
	shape shape
	first int
	// heads has "charge(office_1" for each building, since a file spells the largest families millions of times.
	heads []string
}

// names makes a name from a family and its indices.
type names struct {
	buildings []string
	moments   []string // ",s01,t00)"
	families  []family
	count     int
}

func newNames(c *community.Case) names {
	buildings, scenarios, steps := Labels(c)
	n := names{buildings: buildings}
	for _, scenario := range scenarios {
		for _, step := range steps {
			n.moments = append(n.moments, ","+scenario+","+step+")")
		}
	}
	return n
}

// add appends a family, and returns the index of its first member.
func (n *names) add(name string, over shape) int {
	first, size := n.count, 1
	if over&perBuilding != 0 {
		size *= len(n.buildings)
	}
	if over&perMoment != 0 {
		size *= len(n.moments)
	}
	f := family{name: name, shape: over, first: first}
	if over&perBuilding != 0 {
		for _, building := range n.buildings {
			f.heads = append(f.heads, name+"("+building)
		}
	}
	n.families = append(n.families, f)
	n.count += size
	return first
}

// PortableWithout lets the writers skip their check of every name, which the tests make instead.
func (n *names) PortableWithout(name string) bool {
	return !slices.ContainsFunc(n.families, func(f family) bool { return strings.HasPrefix(name, f.name) })
}

func (n *names) Len() int { return n.count }

func (n *names) AppendName(dst []byte, index int) []byte {
	k := len(n.families) - 1
	for n.families[k].first > index {
		k--
	}
	f := &n.families[k]
	switch index -= f.first; f.shape {
	case perAccountAt:
		moments := uint32(len(n.moments))
		return append(append(dst, f.heads[uint32(index)/moments]...), n.moments[uint32(index)%moments]...)
	case perBuilding:
		return append(append(dst, f.heads[index]...), ')')
	case perMoment:
		return append(append(append(dst, f.name...), '('), n.moments[index][1:]...)
	}
	return append(dst, f.name...)
}
