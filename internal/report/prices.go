package report

import (
	"fmt"
	"slices"

	"github.com/cesgen/cesgen/internal/report/chart"
	"github.com/cesgen/cesgen/internal/summary"
	"github.com/cesgen/cesgen/market"
	"github.com/cesgen/cesgen/modelgen"
)

// curveFigure is the paper's cost curves with their quadratic fits.
func (r *Report) curveFigure() *chart.Figure {
	if r.Curves == nil || len(r.Curves.Buildings) == 0 {
		return nil
	}
	shown, caveat := evenly(r.Curves.Buildings), ""
	if total := len(r.buildingNames()); len(shown) < total {
		caveat = fmt.Sprintf(" These are %d of the %d buildings.", len(shown), total)
	}
	solved, fitted := chart.Style{Color: vermilion, Shape: chart.Dot}, chart.Style{Color: blue, Shape: chart.Line}
	f := &chart.Figure{
		Name: "cost-curves", Title: "What each amount of service costs with an own battery",
		Caption: "The cheapest own battery for each amount of service, and the fit q × service² on which " +
			"service contracts are priced." + caveat,
		Legend: []chart.Key{{Label: "Solved", Style: solved}, {Label: "Quadratic fit", Style: fitted}},
		Small:  len(shown) > 2,
	}
	if r.Curves.CutShort {
		f.Caption += " The run was stopped early, so some curves lack their last points."
	}
	for _, curve := range shown {
		panel := chart.Panel{Title: curve.Name, X: chart.Axis{Label: "Service (kWh)"}, Y: chart.Axis{Label: "Cost (" + r.units().PerPeriod() + ")"}}
		if curve.Fit == nil || len(curve.RUSKWh) == 0 {
			panel.Blank = "No curve to fit"
		} else {
			panel.Series = []chart.Series{parabola(fitted, *curve.Fit, slices.Max(curve.RUSKWh)), {Style: solved, X: curve.RUSKWh, Y: curve.Cost}}
		}
		f.Panels = append(f.Panels, panel)
	}
	return f
}

func parabola(style chart.Style, q, end float64) chart.Series {
	const pieces = 24
	s := chart.Series{Style: style}
	for k := range pieces + 1 {
		x := end * float64(k) / pieces
		s.X, s.Y = append(s.X, x), append(s.Y, q*x*x)
	}
	return s
}

// rentalFigure is the ves operator's profit against its price.
func (r *Report) rentalFigure() *chart.Figure {
	ves := r.model(modelgen.VES)
	if ves == nil || len(ves.ProfitCurve) == 0 {
		return nil
	}
	dot := chart.Style{Color: pink, Shape: chart.Dot}
	if len(ves.ProfitCurve) < 30 {
		dot.Shape = chart.Triangle
	}
	chosen, built := chart.Style{Color: black, Shape: chart.Ring}, chart.Style{Color: green, Shape: chart.Dot}
	f := &chart.Figure{
		Name: "rental-price", Title: "Renting out capacity: profit against price",
		Caption: "Each point is a price that the operator weighed. It builds only what the tenants' schedules need together.",
		Legend:  []chart.Key{{Label: label(modelgen.VES), Style: dot}, {Label: "Battery built", Style: built}},
	}
	price := chart.Axis{Label: "Rental price (" + r.units().Per("kWh") + " a " + r.units().Period + ")", Max: ves.ProfitCurve[len(ves.ProfitCurve)-1].Price}
	profit := chart.Panel{Title: "Operator's profit", X: price, Y: chart.Axis{Label: "Profit (" + r.units().PerPeriod() + ")"}}
	best := ves.OperatorProfit
	if ces := r.model(modelgen.CES); ces != nil && hasBattery(ces) {
		line := chart.Style{Color: blue, Shape: chart.Dashed}
		f.Legend = append(f.Legend, chart.Key{Label: "Profit with service contracts (ces)", Style: line})
		profit.Series = append(profit.Series, chart.Series{Style: line, X: []float64{0, price.Max}, Y: []float64{ces.OperatorProfit, ces.OperatorProfit}})
		best = max(best, ces.OperatorProfit)
	}

	// Near a price of zero the losses are vast, and would flatten all that matters.
	offers := ves.ProfitCurve
	if first := slices.IndexFunc(offers, func(o market.RentalOffer) bool { return o.OperatorProfit >= -best }); first > 0 && ves.RentalPrice != nil && len(offers) >= 30 {
		offers = offers[first:]
		f.Caption += " Prices below " + summary.Price(offers[0].Price) + " lose still more, and are left out."
	}
	points := func(style chart.Style, y func(market.RentalOffer) float64) chart.Series {
		s := chart.Series{Style: style}
		for _, offer := range offers {
			s.X, s.Y = append(s.X, offer.Price), append(s.Y, y(offer))
		}
		return s
	}
	profit.Series = append(profit.Series, points(dot, func(o market.RentalOffer) float64 { return o.OperatorProfit }))
	if ves.RentalPrice != nil {
		f.Legend = append(f.Legend, chart.Key{Label: "Chosen price", Style: chosen})
		profit.Series = append(profit.Series, chart.Series{Style: chosen, X: []float64{*ves.RentalPrice}, Y: []float64{ves.OperatorProfit}})
	}
	f.Panels = []chart.Panel{profit, {
		Title: "Capacity rented and built", X: price, Y: chart.Axis{Label: "Capacity (kWh)"},
		Series: []chart.Series{
			points(dot, func(o market.RentalOffer) float64 { return o.RentedKWh }),
			points(built, func(o market.RentalOffer) float64 { return o.EnergyKWh }),
		},
	}}
	return f
}
