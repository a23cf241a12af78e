// Package modelgen turns a case into the full MILP of one of the five storage models, and a point of that MILP
// into a plan. Each constraint family has one function, one name in the model's rows, and one entry in
// docs/model.md. Every model minimises: the ces objective is minus the operator's profit.
package modelgen
