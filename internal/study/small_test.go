package study

import (
	"slices"
	"testing"

	"github.com/cesgen/cesgen/community"
)

func TestSmallSweepFollowsThePaper(t *testing.T) {
	for _, test := range []struct {
		buildings int
		sell      float64
		sizes     []int
		buy       []float64
	}{
		{20, 0, []int{5, 10, 15, 20}, []float64{0.25, 0.3, 0.35}},
		{100, 0, []int{5, 10, 15, 20}, []float64{0.25, 0.3, 0.35}},
		{12, 0, []int{3, 6, 9, 12}, []float64{0.25, 0.3, 0.35}},
		{2, 0.28, []int{1, 2}, []float64{0.3, 0.35}},
	} {
		c := &community.Case{
			StepHours: 1, Tariff: community.Tariff{Buy: []float64{0.3}, Sell: []float64{test.sell}},
			Storage:   community.Storage{ChargeEfficiency: 1, DischargeEfficiency: 1, Boundary: community.Cyclic},
			Scenarios: []community.Scenario{{Name: "day", Probability: 1}},
		}
		for i := range test.buildings {
			c.Buildings = append(c.Buildings, community.Building{Name: number(float64(i)), DemandKW: [][]float64{{1}}, RenewableKW: [][]float64{{2}}})
		}
		s, err := Sweep{}.Small(c)
		if err != nil || !slices.Equal(s.Buildings, test.sizes) || !slices.Equal(s.Buy, test.buy) {
			t.Errorf("%d buildings: %+v, %v", test.buildings, s, err)
		}
		if own := slices.ContainsFunc(s.Points(), func(p Point) bool { return p.IsOwn(c) }); own != (test.buildings <= 20) {
			t.Errorf("%d buildings: the case itself is among the runs: %v", test.buildings, own)
		}
	}
}
