//go:build unix

package plugins_test

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	json "github.com/goccy/go-json"

	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/cbc"
	"github.com/cesgen/cesgen/plugins/glpk"
	"github.com/cesgen/cesgen/plugins/highs"
)

// sample is a recorded run of a solver, with its right reading.
type sample struct {
	Format, Model, Status, Log, Command string
	Objective, Bound                    *float64
	ExitCode                            int    `json:"exit_code"`
	KilledBy                            string `json:"killed_by"`
}

// TestRecordedRuns replays each run's log, file and exit code to its plugin. The numbers in the files are the
// business of package readers/solution.
func TestRecordedRuns(t *testing.T) {
	dir := testenv.Shared(t, "solvers", "samples")
	var expected struct{ Files map[string]sample }
	text, err := os.ReadFile(filepath.Join(dir, "expected.json"))
	if err == nil {
		err = json.Unmarshal(text, &expected)
	}
	if err != nil {
		t.Fatal(err)
	}
	builtins := map[string]func(string) plugins.Solver{"highs": highs.New, "cbc": cbc.New, "cbc_devel": cbc.New, "glpk": glpk.New}
	// The other formats are never asked for, or stand beside one of these.
	replayed := regexp.MustCompile(`^(log|highs_raw|highs_sparse|cbc_text|glpk_raw)$`)
	runs := 0
	for name, s := range expected.Files {
		if newSolver := builtins[filepath.Dir(name)]; newSolver != nil && replayed.MatchString(s.Format) {
			runs++
			t.Run(name, func(t *testing.T) {
				result, err := s.replay(t, newSolver, dir, name)
				s.judge(t, result, err)
			})
		}
	}
	if runs < 50 {
		t.Errorf("only %d runs were replayed", runs)
	}
}

func (s sample) replay(t *testing.T, newSolver func(string) plugins.Solver, dir, name string) (*plugins.Result, error) {
	t.Helper()
	req := &plugins.Request{Dir: t.TempDir(), TimeLimit: time.Minute, HasIntegers: !strings.Contains(s.Model, "_lp")}
	if gap := regexp.MustCompile(`-ratioGap (\S+)`).FindStringSubmatch(s.Command); gap != nil {
		req.Gap, _ = strconv.ParseFloat(gap[1], 64)
	}
	if s.Log == "" {
		s.Log = name
	}
	body := fmt.Sprintf("#!/bin/sh\n[ $# = 1 ] && exit\ncat '%s'\nsleep 0.01\n", filepath.Join(dir, s.Log))
	if s.Format != "log" {
		body += fmt.Sprintf("cp '%s' solution.sol\n", filepath.Join(dir, name))
	}
	if s.Objective != nil { // all that the CBC plugin itself reads of the binary file
		write(t, req.Path("solution.bin"), binary.NativeEndian.AppendUint64(make([]byte, 8), math.Float64bits(*s.Objective)))
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if s.KilledBy != "" {
		body += "touch waiting; sleep 600\n"
		go func() {
			for _, err := os.Stat(req.Path("waiting")); err != nil && ctx.Err() == nil; _, err = os.Stat(req.Path("waiting")) {
				time.Sleep(5 * time.Millisecond)
			}
			cancel()
		}()
	}
	write(t, req.Path("solver"), fmt.Appendf(nil, "%sexit %d\n", body, s.ExitCode))
	return newSolver(req.Path("solver")).Solve(ctx, req)
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o755); err != nil {
		t.Fatal(err)
	}
}

func (s sample) judge(t *testing.T, result *plugins.Result, err error) {
	t.Helper()
	if (err != nil) != (s.Status == "error") {
		t.Fatalf("got %+v and %v, want %s", result, err, s.Status)
	} else if err != nil {
		return
	}
	want, renamed := map[string]milp.Status{"within_gap": milp.Optimal, "time_limit": milp.LimitReached}[s.Status]
	if !renamed {
		want = milp.Status(s.Status)
	}
	if result.Status != want || (result.SolutionFile != "") != (s.Objective != nil) {
		t.Errorf("got %+v, want %s, and a point: %v", result, want, s.Objective != nil)
	}
	// The expected bound is the one printed, to as few as three decimals.
	if s.Bound != nil && (result.Bound == nil || math.Abs(*result.Bound-*s.Bound) > 0.00051) {
		t.Errorf("got the bound %v, want %v", result.Bound, *s.Bound)
	}
}
