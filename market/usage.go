package market

import (
	"math"

	"github.com/cesgen/cesgen/modelgen"
)

func (m *Market) usage(r *Result) *Usage {
	e := m.economy
	var held, gross, net, released, covered, generated float64
	// Flows cancel within a battery, and in ies each building has its own.
	size := len(r.Buildings)
	if r.Model == modelgen.IES {
		size = 1
	}
	for w := range e.Scenarios {
		weight := e.Weight(w)
		for t := range e.Steps() {
			flow := 0.0
			for i := range r.Buildings {
				s, site := &r.Buildings[i].Schedule, &e.Sites[i]
				held += e.Scenarios[w].Probability * s.LevelKWh[w][t] / float64(e.Steps())
				gross += weight * (s.ChargeKW[w][t] + s.DischargeKW[w][t])
				covered += weight * max(site.Demand[w][t]-s.BoughtKW[w][t], 0)
				generated += weight * site.Renewable[w][t]
				if flow += s.ChargeKW[w][t] - s.DischargeKW[w][t]; (i+1)%size == 0 {
					net += weight * math.Abs(flow)
					released += weight * max(-flow, 0) / e.Storage.DischargeEfficiency
					flow = 0
				}
			}
		}
	}
	return &Usage{
		MeanStateOfCharge: ratio(held, r.EnergyKWh),
		Cycles:            ratio(released, r.EnergyKWh),
		CancelledShare:    ratio(max(gross-net, 0), gross),
		SelfConsumption:   ratio(covered, generated),
	}
}

func (m *Market) yearly(r *Result) *Yearly {
	periods := m.economy.PeriodsPerYear()
	return &Yearly{
		Periods: periods, SocialCost: periods * r.SocialCost, OperatorProfit: periods * r.OperatorProfit,
		Saving: periods * (m.baseCost() - r.SocialCost),
	}
}

// baseCost is the social cost without storage.
func (m *Market) baseCost() float64 {
	sum := 0.0
	for _, site := range m.economy.Sites {
		sum += site.Base
	}
	return sum
}

func (m *Market) investment(r *Result, revenue float64) *Investment {
	terms := m.economy.Storage.Capital
	if terms == nil || revenue <= 0 {
		return nil
	}
	v := &Investment{
		Capital:       terms.PerKWh*r.EnergyKWh + terms.PerKW*r.PowerKW,
		YearlyRevenue: revenue * m.economy.PeriodsPerYear(),
	}
	npv := func(rate float64) float64 {
		if rate == 0 {
			return v.YearlyRevenue*terms.LifetimeYears - v.Capital
		}
		return -v.YearlyRevenue*math.Expm1(-terms.LifetimeYears*math.Log1p(rate))/rate - v.Capital
	}
	v.PaybackYears, v.NPV = v.Capital/v.YearlyRevenue, npv(terms.InterestRate)
	if v.Capital > 0 {
		// The NPV falls as the rate rises, and is negative at the rate that a perpetuity would yield.
		low, high := -1.0, v.YearlyRevenue/v.Capital
		for range 200 {
			if middle := (low + high) / 2; npv(middle) > 0 {
				low = middle
			} else {
				high = middle
			}
		}
		v.IRR = &high
	}
	return v
}
