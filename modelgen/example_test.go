package modelgen_test

import (
	"fmt"
	"log"

	"github.com/cesgen/cesgen/community"
	"github.com/cesgen/cesgen/modelgen"
)

func ExampleBuild() {
	c, err := community.Load("../testdata/cases/tiny.json")
	if err != nil {
		log.Fatal(err)
	}
	m, err := modelgen.Build(c, modelgen.Spec{Kind: modelgen.CMES})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.NumCols(), "columns, from", m.ColName(0), "to", m.ColName(m.NumCols()-1))
	// Output: 52 columns, from energy to charging(hotel,s01,t03)
}
