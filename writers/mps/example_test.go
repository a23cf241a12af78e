package mps_test

import (
	"log"
	"math"
	"os"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/writers/mps"
)

func ExampleWrite() {
	m := &milp.Model{Name: "supply", ColNames: milp.NameList{"bought", "turbines"}, RowNames: milp.NameList{"demand"}}
	m.AddColumn(0.3, 0, math.Inf(1), false)
	m.AddColumn(2, 0, 3, true)
	m.AddRow(25, math.Inf(1), milp.Term{Col: 0, Value: 1}, milp.Term{Col: 1, Value: 10})

	if err := mps.Write(os.Stdout, m, mps.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// NAME supply FREE
	// ROWS
	//  N cost
	//  G demand
	// COLUMNS
	//  bought cost 0.3 demand 1
	//  MARKER 'MARKER' 'INTORG'
	//  turbines cost 2 demand 10
	//  MARKER 'MARKER' 'INTEND'
	// RHS
	//  RHS demand 25
	// BOUNDS
	//  LO BND turbines 0
	//  UP BND turbines 3
	// ENDATA
}
