package lp_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/cesgen/cesgen/readers"
	"github.com/cesgen/cesgen/readers/lp"
)

func ExampleRead() {
	file, err := lp.Read(strings.NewReader(`Maximize
 profit: 3 x + 2 y
Subject To
 room: x + y + 1 <= 5
End
`), readers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	m, quirk := file.Model, file.Quirks[0]
	fmt.Println(m.RowName(0), "is at most", m.RowUpper[0])
	fmt.Printf("line %d has %s: %s\n", quirk.Line, quirk.What, quirk.Solvers)
	// Output:
	// room is at most 4
	// line 4 has a constant on a row's left side: HiGHS, Gurobi, Xpress and COPT drop it
}
