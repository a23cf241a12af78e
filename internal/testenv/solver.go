package testenv

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/cesgen/cesgen/internal/install"
	"github.com/cesgen/cesgen/plugins/host"
)

// Solver opens a real solver until the test ends, and skips the test if it is not installed. It needs no TestMain.
func Solver(tb testing.TB, name string) *host.Client {
	tb.Helper()
	return SolverWith(tb, name, host.Options{Warn: func(message string) { tb.Log("warning:", message) }})
}

// SolverWith is [Solver] with options.
func SolverWith(tb testing.TB, name string, opts host.Options) *host.Client {
	tb.Helper()
	client, err := host.Open(tb.Context(), name, opts)
	if errors.Is(err, host.ErrNotInstalled) {
		Skip(tb, err.Error())
	} else if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := client.Close(); err != nil {
			tb.Error(err)
		}
	})
	return client
}

// ShareSolvers lets a process with an environment of its own, such as a test script, find the same solvers.
func ShareSolvers(setenv func(key, value string)) {
	if dir, err := install.CacheDir(); err == nil {
		setenv(install.CacheKey, dir)
	}
	for _, s := range install.Solvers() {
		if path := os.Getenv(s.EnvKey()); path != "" {
			setenv(s.EnvKey(), path)
		}
	}
}

// Programs lists a built-in solver's programs, the one that cesgen takes and the one on PATH, since their
// versions may differ. It skips the test if there is none.
func Programs(tb testing.TB, name string) []string {
	tb.Helper()
	s, _ := install.Lookup(name)
	found, err := s.Find()
	if err != nil {
		Skip(tb, err.Error())
	}
	if other := install.Search(install.PathDirs(), s.Program); other != "" && other != found {
		return []string{found, other}
	}
	return []string{found}
}

// HasSolver is the test scripts' condition [solver:NAME]. Where tests may not skip, a missing solver is an error.
func HasSolver(condition string) (bool, error) {
	s, ok := install.Lookup(strings.TrimPrefix(condition, "solver:"))
	if !ok {
		return false, fmt.Errorf("unknown condition %q", condition)
	}
	_, err := s.Find()
	if os.Getenv("CESGEN_TEST_NO_SKIP") == "" {
		return err == nil, nil
	}
	return err == nil, err
}
