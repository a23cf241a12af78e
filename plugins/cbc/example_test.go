package cbc_test

import (
	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/cbc"
)

// Built as cesgen-solver-mycbc, this offers a second CBC as --solver mycbc, to check one build against another.
func ExampleNew() {
	plugins.Serve(cbc.New("/opt/cbc/bin/cbc"))
}
