package glpk_test

import (
	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/glpk"
)

// Built as cesgen-solver-myglpk, this offers a second GLPK as --solver myglpk, to check one build against another.
func ExampleNew() {
	plugins.Serve(glpk.New("/opt/glpk/bin/glpsol"))
}
