package market_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cesgen/cesgen/community"
)

var (
	communities = flag.Uint64("communities", 30, "how many random communities each property is tried on")
	firstSeed   = flag.Uint64("first-seed", 0, "the seed of the first one")
)

func eachRandomCase(t *testing.T, test func(t *testing.T, c *community.Case, random *rand.Rand)) {
	t.Helper()
	for k := range *communities {
		seed := *firstSeed + k
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(seed, 1))
			test(t, randomCase(random), random)
		})
	}
}

// randomCase is small enough for the full MILP. Its round figures make ties and binding limits common.
func randomCase(random *rand.Rand) *community.Case {
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	sometimes := func(values ...float64) *float64 {
		if v := pick(values...); random.IntN(4) == 0 {
			return &v
		}
		return nil
	}
	c := &community.Case{
		Name: "random", StepHours: pick(1, 1, 0.5, 4),
		Storage: community.Storage{
			EnergyCost: pick(0, 0.01, 0.02, 0.04, 0.08), PowerCost: pick(0, 0.02, 0.05, 0.1, 0.2),
			ChargeEfficiency: pick(1, 0.9, 0.7), DischargeEfficiency: pick(1, 0.9, 0.7),
			Boundary: []community.Boundary{community.Cyclic, community.Empty}[random.IntN(2)],
		},
		Limits: community.Limits{GridKW: sometimes(10, 12), ChargeKW: sometimes(0, 3, 6, 9), DischargeKW: sometimes(2, 5)},
	}
	steps, hourly, sell := int(pick(1, 2, 3, 4, 4, 5, 5, 6, 6, 7)), random.IntN(2) == 0, pick(0, 0, 0.05, -0.02)
	for t := range steps {
		c.Tariff.Buy, c.Tariff.Sell = append(c.Tariff.Buy, 0.3), append(c.Tariff.Sell, sell)
		if hourly && t > 0 {
			c.Tariff.Buy[t], c.Tariff.Sell[t] = pick(0.15, 0.3, 0.5), pick(sell, 0.1, 0.15)
		}
	}
	for w, p := range [][]float64{{1}, {0.5, 0.5}, {0.25, 0.75}, {0.2, 0.3, 0.5}}[random.IntN(4)] {
		c.Scenarios = append(c.Scenarios, community.Scenario{Name: fmt.Sprint("day ", w), Probability: p})
	}
	series := func(values ...float64) (rows [][]float64) {
		for range c.Scenarios {
			row := make([]float64, steps)
			for t := range row {
				row[t] = pick(values...)
			}
			rows = append(rows, row)
		}
		return rows
	}
	for i := range 1 + random.IntN(4) {
		b := community.Building{
			DemandKW: series(0, 0, 2, 5, 7.3, 10), RenewableKW: series(0, 0, 0, 4, 9.1, 15, 24),
			MinRUSKWh: pick(0, 0, 0, 0, 2, 8), MaxRUSKWh: sometimes(8, 12),
		}
		if i > 0 && random.IntN(5) == 0 {
			b = c.Buildings[random.IntN(i)]
		}
		b.Name = fmt.Sprint("building ", i)
		c.Buildings = append(c.Buildings, b)
	}
	return c
}

// scaled is c with every power and energy multiplied by factor.
func scaled(c *community.Case, factor float64) *community.Case {
	limit := func(v *float64) *float64 {
		if v == nil {
			return nil
		}
		return new(*v * factor)
	}
	series := func(rows [][]float64) (out [][]float64) {
		for _, row := range rows {
			row = slices.Clone(row)
			for t := range row {
				row[t] *= factor
			}
			out = append(out, row)
		}
		return out
	}
	big := *c
	big.Limits = community.Limits{GridKW: limit(c.Limits.GridKW), ChargeKW: limit(c.Limits.ChargeKW), DischargeKW: limit(c.Limits.DischargeKW)}
	big.Buildings = nil
	for _, b := range c.Buildings {
		big.Buildings = append(big.Buildings, community.Building{
			Name: b.Name, DemandKW: series(b.DemandKW), RenewableKW: series(b.RenewableKW),
			MinRUSKWh: b.MinRUSKWh * factor, MaxRUSKWh: limit(b.MaxRUSKWh),
		})
	}
	return &big
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-5*(1+math.Abs(want))) {
		t.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}
