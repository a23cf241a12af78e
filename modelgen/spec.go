package modelgen

// Kind names one of the five ways to arrange storage.
type Kind string

// The models.
const (
	// None is the community without storage.
	None Kind = "none"
	// IES gives each building its own battery.
	IES Kind = "ies"
	// VES has an operator rent out capacity by the kWh.
	VES Kind = "ves"
	// CES has an operator sell each building a renewable utilization service.
	CES Kind = "ces"
	// CMES is one battery, run for the community.
	CMES Kind = "cmes"
)

// Kinds lists the models in the order in which they are compared.
func Kinds() []Kind { return []Kind{None, IES, VES, CES, CMES} }

// Formulation chooses between cesgen's model and the one printed in the paper. The zero value is [Corrected].
type Formulation string

// The formulations.
const (
	Corrected Formulation = "corrected"
	// Paper lets the ces operator use a rejected building as a free sink, which overstates its profit.
	Paper Formulation = "paper"
)

// Spec says which model to build.
type Spec struct {
	Kind        Kind
	Formulation Formulation
	// OwnCosts is, for ces, what each building would pay with its own best battery. Nil means that no
	// building has that option, so that its bill without storage stands in.
	OwnCosts []float64
	// RentalPrice is, for ves, the price per kWh at which the tenants choose.
	RentalPrice float64
}
