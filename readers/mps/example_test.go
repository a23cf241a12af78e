package mps_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/cesgen/cesgen/readers"
	"github.com/cesgen/cesgen/readers/mps"
)

func ExampleRead() {
	file, err := mps.Read(strings.NewReader(`NAME supply
ROWS
 N cost
 G demand
COLUMNS
 bought cost 0.3 demand 1
RHS
 RHS demand 25
RANGES
 RNG demand 5
ENDATA
`), readers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	m := file.Model
	fmt.Println(m.RowLower[0], "<=", m.RowName(0), "<=", m.RowUpper[0])
	// Output: 25 <= demand <= 30
}
