package market

import (
	"fmt"
	"slices"

	"github.com/cesgen/cesgen/modelgen"
)

// negligible is the share of a building's turnover under which money is rounding.
const negligible = 1e-9

// figures prices a plan, without checking it.
func (m *Market) figures(spec modelgen.Spec, plan *modelgen.Plan) *Result {
	r := m.unsolved(spec.Kind)
	r.Status, r.EnergyKWh, r.PowerKW = Feasible, plan.EnergyKWh, plan.PowerKW
	revenue := 0.0
	for i := range plan.Accounts {
		b := m.building(spec, i, &plan.Accounts[i])
		r.Buildings = append(r.Buildings, b)
		r.EnergyKWh, r.PowerKW = r.EnergyKWh+b.EnergyKWh, r.PowerKW+b.PowerKW
		r.SocialCost, revenue = r.SocialCost+b.TotalCost, revenue+b.Payment
	}
	r.BatteryCost = m.economy.BatteryCost(r.EnergyKWh, r.PowerKW)
	switch spec.Kind {
	case modelgen.CMES:
		r.SocialCost += r.BatteryCost
	case modelgen.CES, modelgen.VES:
		r.OperatorProfit = revenue - r.BatteryCost
		r.SocialCost -= r.OperatorProfit
		r.Investment = m.investment(r, revenue)
	}
	if spec.Kind == modelgen.VES && slices.ContainsFunc(r.Buildings, func(b Building) bool { return b.RentedKWh > 0 }) {
		r.RentalPrice = &spec.RentalPrice
	}
	if spec.Kind == modelgen.CES {
		m.explainRejections(r)
	}
	r.Usage, r.Yearly = m.usage(r), m.yearly(r)
	return r
}

func (m *Market) building(spec modelgen.Spec, i int, a *modelgen.Account) Building {
	e, site := m.economy, &m.economy.Sites[i]
	b := Building{Name: e.Buildings[i].Name, Schedule: a.Schedule, Bill: m.bill(a.Schedule)}
	noise := negligible * site.MostSaving()
	if spec.Kind == modelgen.CES || spec.Kind == modelgen.VES {
		if b.OwnCost = site.Base; spec.OwnCosts != nil {
			b.OwnCost = spec.OwnCosts[i]
		}
	}
	switch spec.Kind {
	case modelgen.IES:
		b.EnergyKWh, b.PowerKW = a.EnergyKWh, a.PowerKW
		if saving := site.Base - b.Bill; noise > 0 && saving > noise {
			b.RUSKWh = saving / e.Spread
			b.Price = ratio(e.BatteryCost(b.EnergyKWh, b.PowerKW), b.RUSKWh*b.RUSKWh)
		}
	case modelgen.VES:
		b.RentedKWh, b.Payment = a.EnergyKWh, spec.RentalPrice*a.EnergyKWh
		b.BetterAlone = b.OwnCost < b.Bill+b.Payment-100*noise
	case modelgen.CES:
		if !a.Accepted {
			return m.rejected(spec, i, b)
		}
		b.Accepted, b.DeliveredKWh = true, max((site.Base-b.Bill)/e.Spread, 0)
		if noise > 0 && e.Spread*a.RUSKWh > noise {
			b.RUSKWh, b.Price, b.Payment = a.RUSKWh, ratio(e.Spread, 2*a.RUSKWh), e.Spread*a.RUSKWh/2
		}
		// Rounding must not show less delivered than sold. The audit measures the real distance.
		b.DeliveredKWh = max(b.DeliveredKWh, b.RUSKWh)
	}
	b.TotalCost = b.Bill + b.Payment + e.BatteryCost(b.EnergyKWh, b.PowerKW)
	b.Saving = site.Base - b.TotalCost
	return b
}

// rejected completes a building that goes alone.
func (m *Market) rejected(spec modelgen.Spec, i int, b Building) Building {
	site := m.economy.Sites[i]
	b.Bill, b.TotalCost, b.Saving = b.OwnCost, b.OwnCost, site.Base-b.OwnCost
	if spec.OwnBills != nil {
		b.Bill = spec.OwnBills[i]
	}
	if spec.Formulation != modelgen.Paper || !moves(b.Schedule) {
		b.Schedule = m.idle(site)
	}
	return b
}

func (m *Market) explainRejections(r *Result) {
	open := slices.ContainsFunc(r.Buildings, func(b Building) bool { return b.Accepted })
	for i := range r.Buildings {
		b, site := &r.Buildings[i], &m.economy.Sites[i]
		switch {
		case b.Accepted:
			continue
		case !open:
			b.Reason = "the operator stays closed"
		case site.MinRUS > site.MostRUS:
			b.Reason = "the minimum service is more than the renewables can give"
		case r.Buildings[m.twins()[i]].Accepted:
			b.Reason = "an identical building is served already, and one more would not pay"
		case b.OwnCost < site.Base && site.MinRUS > 0:
			b.Reason = "giving the minimum service and beating an own battery would cost more than it earns"
		case b.OwnCost < site.Base:
			b.Reason = "beating an own battery would cost more than it earns"
		case site.MinRUS > 0:
			b.Reason = "giving the minimum service would cost more than it earns"
		default:
			b.Reason = "left out by the solver, though serving would cost nothing"
		}
		if moves(b.Schedule) {
			r.Warnings = append(r.Warnings, fmt.Sprintf("The paper's model uses the account of %q, which is rejected, as "+
				"a free sink. No real operator could, so this profit is overstated; the corrected formulation forbids it.", b.Name))
		}
	}
}

// ratio is nil where the divisor is 0.
func ratio(dividend, divisor float64) *float64 {
	if divisor == 0 {
		return nil
	}
	quotient := dividend / divisor
	return &quotient
}
