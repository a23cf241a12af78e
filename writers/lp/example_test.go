package lp_test

import (
	"log"
	"math"
	"os"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/writers/lp"
)

func ExampleWrite() {
	m := &milp.Model{Maximize: true, ColNames: milp.NameList{"sold", "cells"}, RowNames: milp.NameList{"stock"}}
	sold := m.AddColumn(0.3, 0, 25, false)
	cells := m.AddColumn(-1, 0, math.Inf(1), true)
	m.AddRow(math.Inf(-1), 0, milp.Term{Col: sold, Value: 1}, milp.Term{Col: cells, Value: -10})

	if err := lp.Write(os.Stdout, m, lp.Options{Comments: []string{"How many cells pay?"}}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ How many cells pay?
	// Maximize
	//  cost: + 0.3 sold - cells
	// Subject To
	//  stock: + sold - 10 cells <= 0
	// Bounds
	//  0 <= sold <= 25
	// Generals
	//  cells
	// End
}
