package host

import (
	"os"

	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/cbc"
	"github.com/cesgen/cesgen/plugins/glpk"
	"github.com/cesgen/cesgen/plugins/highs"
	"github.com/cesgen/cesgen/plugins/internal/wire"
)

// serveArg, a solver's name and its program's path are the arguments that make this program a built-in plugin.
const serveArg = "serve-cesgen-plugin"

// Serving from init spares every program and test that opens a solver a hook in its main function. One that
// forgot the hook would start copies of itself without end.
func init() {
	if len(os.Args) != 4 || os.Args[1] != serveArg || os.Getenv(wire.CookieKey) != wire.CookieValue {
		return
	}
	builtins := map[string]func(path string) plugins.Solver{"highs": highs.New, "cbc": cbc.New, "glpk": glpk.New}
	plugins.Serve(builtins[os.Args[2]](os.Args[3]))
}
