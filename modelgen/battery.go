package modelgen

import "github.com/cesgen/cesgen/milp"

// sharedEnergy keeps the accounts' levels within the shared battery.
func (b *builder) sharedEnergy() {
	b.pooledRows("shared_energy", b.col.energy, term(1, b.col.level))
}

// sharedCharge keeps the net flow into the shared battery within its power.
func (b *builder) sharedCharge() {
	b.pooledRows("shared_charge", b.col.power, term(1, b.col.charge), term(-1, b.col.discharge))
}

// sharedDischarge does the same for the net flow out of it.
func (b *builder) sharedDischarge() {
	b.pooledRows("shared_discharge", b.col.power, term(-1, b.col.charge), term(1, b.col.discharge))
}

// ownEnergy keeps a building's level within its own battery.
func (b *builder) ownEnergy() { b.levelRows("own_level", b.col.ownEnergy) }

// ownCharge keeps the net flow into a building's own battery within its power.
func (b *builder) ownCharge() { b.ownPowerRows("own_charge", 1) }

// ownDischarge does the same for the net flow out of it.
func (b *builder) ownDischarge() { b.ownPowerRows("own_discharge", -1) }

// rental keeps a tenant's level within the capacity that it rents.
func (b *builder) rental() { b.levelRows("rental", b.col.rented) }

// pooledRows keeps a sum over the buildings within size, in every step. Each part names a family's first column.
func (b *builder) pooledRows(name string, size int, parts ...milp.Term) {
	b.rowNames.add(name, perMoment)
	moments := len(b.rowNames.moments)
	var terms []milp.Term
	for moment := range moments {
		terms = terms[:0]
		for i := range b.sites {
			for _, part := range parts {
				terms = append(terms, term(part.Value, part.Col+i*moments+moment))
			}
		}
		terms = append(terms, term(-1, size))
		b.atMost(0, terms...)
	}
}

func (b *builder) levelRows(name string, capacity int) {
	b.cellRows(name, func(c cell) { b.atMost(0, term(1, b.col.level+c.k), term(-1, capacity+c.i)) })
}

func (b *builder) ownPowerRows(name string, sign float64) {
	b.cellRows(name, func(c cell) {
		b.atMost(0, term(sign, b.col.charge+c.k), term(-sign, b.col.discharge+c.k), term(-1, b.col.ownPower+c.i))
	})
}
