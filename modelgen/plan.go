package modelgen

// Plan is a point of a model in the market's terms. What a model does not decide is left zero.
type Plan struct {
	// EnergyKWh and PowerKW size the shared battery of ces and cmes.
	EnergyKWh, PowerKW float64
	// Accounts has one entry for each building, in the case's order.
	Accounts []Account
}

// Account is what a plan decides for one building.
type Account struct {
	// Accepted and RUSKWh belong to ces.
	Accepted bool
	RUSKWh   float64
	// EnergyKWh is the building's own battery in ies, and the capacity that it rents in ves.
	EnergyKWh float64
	// PowerKW is the building's own battery in ies.
	PowerKW  float64
	Schedule Schedule
}

// Schedule is one building's flows, each indexed by scenario, then step.
type Schedule struct {
	ChargeKW, DischargeKW [][]float64
	// LevelKWh is the level at the step's start.
	LevelKWh         [][]float64
	BoughtKW, SoldKW [][]float64
}

// NewSchedule returns a schedule of zeros.
func NewSchedule(scenarios, steps int) Schedule {
	values := make([]float64, 5*scenarios*steps)
	series := func() [][]float64 {
		rows := make([][]float64, scenarios)
		for w := range rows {
			rows[w], values = values[:steps:steps], values[steps:]
		}
		return rows
	}
	return Schedule{series(), series(), series(), series(), series()}
}
