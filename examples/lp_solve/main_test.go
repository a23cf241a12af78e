package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/cesgen/cesgen/plugins/conformance"
)

func TestConformance(t *testing.T) {
	plugin := filepath.Join(t.TempDir(), "cesgen-solver-lp_solve")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", plugin, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if _, err := loadLibrary(); err != nil && os.Getenv("CESGEN_TEST_NO_SKIP") == "" {
		t.Skip(err)
	}
	conformance.Run(t, "lp_solve", plugin)
}
