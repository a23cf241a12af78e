package highs_test

import (
	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/highs"
)

// Built as cesgen-solver-myhighs, this offers a second HiGHS as --solver myhighs, to check one build against another.
func ExampleNew() {
	plugins.Serve(highs.New("/opt/highs/bin/highs"))
}
