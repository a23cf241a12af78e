// Package testenv gives tests what lies outside the repository: the reference inputs and the real solvers.
package testenv

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Root is the repository's top folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Shared is the path of a reference input in the folder "shared" beside the repository. Without that folder
// the test is skipped.
func Shared(tb testing.TB, elem ...string) string {
	tb.Helper()
	dir := filepath.Join(Root(), "..", "shared")
	if _, err := os.Stat(dir); err != nil {
		Skip(tb, "the reference inputs in ../shared are absent")
	}
	return filepath.Join(append([]string{dir}, elem...)...)
}

// Skip skips a test that lacks something, unless CESGEN_TEST_NO_SKIP is set: then it fails.
func Skip(tb testing.TB, reason string) {
	tb.Helper()
	if os.Getenv("CESGEN_TEST_NO_SKIP") != "" {
		tb.Fatalf("may not skip: %s", reason)
	}
	tb.Skip(reason)
}
