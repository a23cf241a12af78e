package community_test

import (
	"fmt"
	"strings"

	"github.com/cesgen/cesgen/community"
)

func ExampleLoad() {
	c, err := community.Load("../testdata/cases/tiny.json")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(c.Name, len(c.Buildings), c.Steps(), c.Tariff.Buy)
	// Output: tiny 2 4 [0.3 0.3 0.3 0.3]
}

func ExampleRead_faults() {
	_, err := community.Read(strings.NewReader(`tarif: {buy: 0.3}
storage: {energy_cost: 0.05, power_cost: 0.1, charge_efficiency: 90}
buildings:
  - name: office
    demand_kw: [[2, 2, null, 2]]
    renewable_kw: [[12, 2, 2, 2]]
  - name: hotel
    demand_kw: [[18, 2, 2]]
`), "case.yaml")
	fmt.Println(err)
	// Output:
	// case.yaml has 4 faults:
	//   line 1: tarif: unknown key; did you mean "tariff"?
	//   line 2: storage.charge_efficiency: 90 is no efficiency; give more than 0 and at most 1, such as 0.9 for 90 %
	//   line 5: buildings[0].demand_kw[0][2]: is null (no value); give a number
	//   line 8: buildings[1].demand_kw[0]: has 3 values; give 4, one for each step
}
