package market

import (
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/modelgen"
)

// Options steer a [Market]. The zero value gives the fair equilibrium of the corrected model, proven optimal.
type Options struct {
	Formulation   modelgen.Formulation
	TieBreak      TieBreak
	OutsideOption OutsideOption
	// OwnCosts, if set, is what each building would pay with its own best battery, and spares ces from
	// solving ies first. OwnBills is the part of it that goes to the grid; see [modelgen.Spec].
	OwnCosts, OwnBills []float64
	// VESPrices are the rental prices that the ves operator may choose from. Nil means any price.
	VESPrices []float64
	// Solver is handed to every solve, except that its TimeLimit is for all the work of the market together,
	// counted from [New], and its Start and Progress are not used.
	Solver milp.Options
	// Jobs is how many solves may run at once. Zero means one for each processor.
	Jobs int
	// Progress, if set, hears what the market is working on. It may be called from several goroutines.
	Progress func(Progress)
}

// TieBreak chooses among equally profitable ces equilibria. The zero value is [Fair].
type TieBreak string

// The tie-breaks.
const (
	// Fair accepts as many buildings as possible, then makes the highest price as low as it can be, then the next.
	Fair TieBreak = "fair"
	// NoTieBreak reports whichever equilibrium the solver found.
	NoTieBreak TieBreak = "none"
)

// OutsideOption is what a building would do without the ces operator. The zero value is [OwnBattery].
type OutsideOption string

// The outside options.
const (
	OwnBattery OutsideOption = "ies"
	NoStorage  OutsideOption = "none"
)

// Progress says what the market is working on.
type Progress struct {
	Model modelgen.Kind
	// Stage is a few words, such as "fair tie-break".
	Stage string
	// Done of Total pieces are finished. Total is 0 where it is not known.
	Done, Total int
	// Gap is the running solver's relative gap, and NaN where it has none.
	Gap float64
}
