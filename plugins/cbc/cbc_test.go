package cbc_test

import (
	"testing"

	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/plugins/conformance"
)

func TestConformance(t *testing.T) {
	for _, path := range testenv.Programs(t, "cbc") {
		t.Run(path, func(t *testing.T) { conformance.Run(t, "cbc", path) })
	}
}
