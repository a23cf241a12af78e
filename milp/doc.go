// Package milp holds a sparse mixed-integer linear program, a solver's answer to it, and the checks of one
// against the other. It knows nothing of energy, of files or of any one solver.
package milp
