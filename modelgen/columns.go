package modelgen

import "math"

// columns holds the first column of each family, or absent.
type columns struct {
	// For each building, scenario and step.
	charge, discharge, level, bought, sold int
	charging, discharging, buying, selling int
	// For each building.
	bill, accepted, rus, ownEnergy, ownPower, rented int
	// Once.
	energy, power int
}

const absent = -1

func (b *builder) addColumns() {
	const x = absent
	b.col = columns{x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x}
	storage, inf := b.economy.Storage, math.Inf(1)

	// The few columns that people look for come first.
	billCost := 1.0
	if b.spec.Kind == CES || b.spec.Kind == CMES {
		b.col.energy = b.uniformColumns("energy", single, storage.EnergyCost, 0, inf)
		b.col.power = b.uniformColumns("power", single, storage.PowerCost, 0, inf)
	}
	switch b.spec.Kind {
	case CES:
		billCost = 0
		b.col.accepted = b.binaries("accepted", perBuilding)
		b.col.rus = b.uniformColumns("rus", perBuilding, -b.economy.Spread/2, 0, inf)
	case IES:
		b.col.ownEnergy = b.uniformColumns("own_energy", perBuilding, storage.EnergyCost, 0, inf)
		b.col.ownPower = b.uniformColumns("own_power", perBuilding, storage.PowerCost, 0, inf)
	case VES:
		b.col.rented = b.uniformColumns("rented", perBuilding, b.spec.RentalPrice, 0, inf)
	}
	b.col.bill = b.uniformColumns("bill", perBuilding, billCost, -inf, inf)

	b.col.bought = b.flows("bought", b.mostBought)
	b.col.sold = b.flows("sold", b.mostSold)
	if b.spec.Kind != None {
		b.addAccountColumns()
	}
	if b.paper() {
		b.col.buying = b.binaries("buying", perAccountAt)
		b.col.selling = b.binaries("selling", perAccountAt)
	}
}

func (b *builder) addAccountColumns() {
	b.col.charge = b.flows("charge", func(c cell) float64 { return c.site.MostCharge(c.w, c.t) })
	b.col.discharge = b.flows("discharge", func(c cell) float64 { return b.mostDischarge[c.i][c.w] })
	// The last step leads back to the first, so a level of 0 there makes a period both start and end empty.
	b.col.level = b.flows("level", func(c cell) float64 {
		if c.t == 0 && b.economy.StartsEmpty() {
			return 0
		}
		return math.Inf(1)
	})
	b.col.charging = b.binaries("charging", perAccountAt)
	if b.paper() {
		b.col.discharging = b.binaries("discharging", perAccountAt)
	}
}

func (b *builder) mostBought(c cell) float64 { return b.bigM(c.site.GridKW, c.site.Demand[c.w][c.t]) }

func (b *builder) mostSold(c cell) float64 {
	return b.bigM(c.site.GridKW, c.site.Renewable[c.w][c.t]+b.mostDischarge[c.i][c.w])
}

// flows adds a family of non-negative columns, one for each cell.
func (b *builder) flows(name string, upper func(cell) float64) int {
	first := b.colNames.add(name, perAccountAt)
	b.eachCell(func(c cell) { b.AddColumn(0, 0, upper(c), false) })
	return first
}

func (b *builder) uniformColumns(name string, over shape, cost, lower, upper float64) int {
	first := b.colNames.add(name, over)
	for range b.colNames.Len() - first {
		b.AddColumn(cost, lower, upper, false)
	}
	return first
}

func (b *builder) binaries(name string, over shape) int {
	first := b.uniformColumns(name, over, 0, 0, 1)
	for j := first; j < b.NumCols(); j++ {
		b.Integer[j] = true
	}
	return first
}
