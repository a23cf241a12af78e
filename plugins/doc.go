// Package plugins is all that the author of a solver plugin needs: implement [Solver], pass it to [Serve], and
// call the program cesgen-solver-NAME. HiGHS, CBC and GLPK are served the same way.
//
// A plugin knows one solver's command line, log and solution file. The rest is done for it. The host writes the
// model, always as a minimisation, and checks whatever comes back. [Request.Run] starts the solver, keeps its log,
// and sees to it that it ends on time and never outlives cesgen.
//
// Package host runs plugins, and package conformance tests them. The protocol is in solver.proto.
package plugins

//go:generate buf generate
