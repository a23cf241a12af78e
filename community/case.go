package community

import "math"

// Case is a community, with its defaults filled in and its meter files read. All money is per period, and
// one scenario is one period.
type Case struct {
	Name string
	// Currency is only a label.
	Currency  string
	StepHours float64
	Tariff    Tariff
	Storage   Storage
	Limits    Limits
	Scenarios []Scenario
	Buildings []Building

	// Notes say what loading did with the meter files, and Warnings what looks like a slip. Both are sentences for
	// people, and neither is marshalled.
	Notes, Warnings []string
}

// Tariff holds the grid's prices per kWh, one for each step.
type Tariff struct {
	// A negative Sell counts as 0, since surplus can be curtailed for free.
	Buy, Sell []float64
}

// Storage describes the batteries on offer.
type Storage struct {
	// EnergyCost and PowerCost are per kWh and per kW of battery, per period.
	EnergyCost, PowerCost float64
	// Capital, if the case gave it, is what the two costs were derived from.
	Capital                               *Capital
	ChargeEfficiency, DischargeEfficiency float64
	Boundary                              Boundary
}

// Capital is a battery's purchase price and the terms of its annuity.
type Capital struct {
	PerKWh, PerKW float64
	InterestRate  float64
	LifetimeYears float64
}

// Boundary says how full an account is at the ends of a period.
type Boundary string

// The boundaries.
const (
	// Cyclic ends each period at the level that it started with.
	Cyclic Boundary = "cyclic"
	// Empty starts and ends each period at 0.
	Empty Boundary = "empty"
)

// Limits hold for each building, in kW. Nil means no limit.
type Limits struct {
	GridKW, ChargeKW, DischargeKW *float64
}

// Scenario is one contract period, usually a day.
type Scenario struct {
	Name        string
	Probability float64
}

// Building is one member of the community.
type Building struct {
	// Name is any text.
	Name string
	// DemandKW and RenewableKW are indexed by scenario, then step.
	DemandKW, RenewableKW [][]float64
	// MinRUSKWh is the least service that the building would sign up for.
	MinRUSKWh float64
	// MaxRUSKWh, if set, caps its service.
	MaxRUSKWh *float64
	// GridKW, if set, replaces [Limits].GridKW.
	GridKW *float64
}

// Steps is the number of steps in a period.
func (c *Case) Steps() int { return len(c.Tariff.Buy) }

// PeriodsPerYear is how many periods fit into 8,760 hours.
func (c *Case) PeriodsPerYear() float64 { return 8760 / (c.StepHours * float64(c.Steps())) }

// LimitsOf returns the limits that hold for building i, in kW, with +Inf where there is none.
func (c *Case) LimitsOf(i int) (grid, charge, discharge float64) {
	first := func(limits ...*float64) float64 {
		for _, limit := range limits {
			if limit != nil {
				return *limit
			}
		}
		return math.Inf(1)
	}
	return first(c.Buildings[i].GridKW, c.Limits.GridKW), first(c.Limits.ChargeKW), first(c.Limits.DischargeKW)
}
