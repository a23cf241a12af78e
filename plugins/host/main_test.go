//go:build unix

package host_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/host"
)

// TestMain lets the test binary stand in for an outside plugin and for a host, by the name it is linked to.
func TestMain(m *testing.M) {
	switch filepath.Base(os.Args[0]) {
	case "cesgen-solver-toy":
		plugins.Serve(toy{})
	case "host":
		if err := solveAsHost(os.Args[1]); err != nil {
			fmt.Println(err)
			os.Exit(1)
		}
	default:
		os.Exit(m.Run())
	}
}

// solveAsHost solves a model of some 100 kB with the HiGHS at path.
func solveAsHost(path string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	solver, err := host.Open(ctx, "highs", host.Options{Path: path})
	if err != nil {
		return err
	}
	m := new(milp.Model)
	for range 10_000 {
		m.AddColumn(1, 0, 1, false)
	}
	_, err = solver.Solve(ctx, m, milp.Options{TimeLimit: time.Minute})
	return errors.Join(err, solver.Close())
}

// toy answers [cover] by heart, or misbehaves as its option "do" says.
type toy struct{}

func (toy) Describe(context.Context) (plugins.Info, error) {
	return plugins.Info{Version: "1.0", Formats: []plugins.Format{plugins.MPS}}, nil
}

func (toy) Solve(_ context.Context, req *plugins.Request) (*plugins.Result, error) {
	result := &plugins.Result{Status: milp.Optimal, Values: []float64{2, 0}}
	switch req.Raw["do"] {
	case "panic":
		panic("the toy broke")
	case "freeze":
		_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
		select {}
	case "short":
		result.Values = []float64{2}
	case "nan":
		result.Values[0] = math.NaN()
	case "status":
		result.Status = "splendid"
	case "high bound":
		result.Bound = new(3.0)
	case "low bound":
		result.Bound = new(1.0)
	case "limit":
		result = &plugins.Result{Status: milp.LimitReached}
	case "socket":
		result.Warnings = []string{os.Getenv("PLUGIN_UNIX_SOCKET_DIR")}
	}
	return result, nil
}

// cover is: minimise x + 3y where x + y >= 2. Its optimum is x = 2, with the dual 1.
func cover(integer bool) *milp.Model {
	m := new(milp.Model)
	x, y := m.AddColumn(1, 0, 9, integer), m.AddColumn(3, 0, 9, integer)
	m.AddRow(2, math.Inf(1), milp.Term{Col: x, Value: 1}, milp.Term{Col: y, Value: 1})
	return m
}

// link gives the test binary another name in dir.
func link(t *testing.T, dir, name string) string {
	t.Helper()
	self, err := os.Executable()
	path := filepath.Join(dir, name)
	if err := errors.Join(err, os.Symlink(self, path)); err != nil {
		t.Fatal(err)
	}
	return path
}

func script(t *testing.T, name, body string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	// A fork while the file is open would make it busy for exec.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

// standIn is a HiGHS that logs a line and then runs body. There $HERE is its own folder, and
// "answer STATUS OBJECTIVE X Y DUAL" writes a solution of [cover].
func standIn(t *testing.T, body string) string {
	t.Helper()
	return script(t, "highs", `[ "$1" = --version ] && { echo "HiGHS version 1.0.0"; exit; }
HERE=$(dirname "$0")
answer() {
	printf 'Model status\n%s\n\n# Primal solution values\nFeasible\nObjective %s\n# Columns 2\nc0 %s\nc1 %s\n# Rows 1\nr0 2\n\n' "$1" "$2" "$3" "$4"
	printf '# Dual solution values\nFeasible\n# Columns 2\nc0 0\nc1 2\n# Rows 1\nr0 %s\n' "$5"
} >solution.sol
echo "last words of the stand-in"
`+body)
}

// lingers is the body of a stand-in that runs on, with a child, and notes both of them and the plugin in a file.
const lingers = `sleep 600 & echo $PPID $$ $! >"$HERE/pids.new"; mv "$HERE/pids.new" "$HERE/pids"; wait`

// lingering waits for a stand-in that [lingers], and gives the ids of the plugin, the stand-in and its child.
func lingering(t *testing.T, standIn string) (pids []int) {
	t.Helper()
	var text []byte
	eventually(t, "the stand-in starts", func() bool {
		text, _ = os.ReadFile(filepath.Join(filepath.Dir(standIn), "pids"))
		return len(text) > 0
	})
	for field := range strings.FieldsSeq(string(text)) {
		pid, _ := strconv.Atoi(field)
		pids = append(pids, pid)
	}
	return pids
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

func allEnd(t *testing.T, pids []int) {
	t.Helper()
	for _, pid := range pids {
		eventually(t, fmt.Sprintf("process %d of %v ends", pid, pids), func() bool {
			// In a container, nobody may reap an orphan.
			stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
			return syscall.Kill(pid, 0) != nil || strings.Contains(string(stat), ") Z ")
		})
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v\nwant one with %q", err, part)
		}
	}
}

func isEmpty(dir string) bool {
	entries, err := os.ReadDir(dir)
	return err == nil && len(entries) == 0
}
