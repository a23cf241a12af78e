package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/cesgen/cesgen/plugins/conformance"
)

func TestPlugin(t *testing.T) {
	plugin := filepath.Join(t.TempDir(), "cesgen-solver-lp_solve")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", plugin, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if _, err := loadLibrary(); err != nil && os.Getenv("CESGEN_TEST_NO_SKIP") == "" {
		t.Skip(err)
	}
	t.Run("conformance", func(t *testing.T) { conformance.Run(t, "lp_solve", plugin) })

	t.Run("cesgen solve", func(t *testing.T) {
		solve := exec.CommandContext(t.Context(), "go", "run", "./cmd/cesgen", "solve", "testdata/cases/tiny.json",
			"--solver", "lp_solve", "--solver-option", "Epsint=1e-9", "--json")
		solve.Dir, solve.Env = "../..", append(os.Environ(), "CESGEN_PLUGIN_DIR="+filepath.Dir(plugin))
		out, err := solve.CombinedOutput()
		if err != nil || !bytes.Contains(out, []byte(`"verified": true`)) || !bytes.Contains(out, []byte(`"solver": "lp_solve"`)) {
			t.Errorf("%v\n%s", err, out)
		}
	})
}
