package conformance_test

import (
	"testing"

	"github.com/cesgen/cesgen/plugins/conformance"
)

// A plugin's whole test is one call, with the path of its executable.
func ExampleRun() {
	_ = func(t *testing.T) {
		conformance.Run(t, "acme", "bin/cesgen-solver-acme")
	}
}
