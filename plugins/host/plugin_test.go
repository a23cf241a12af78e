//go:build unix

package host_test

import (
	"context"
	"crypto/tls"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/host"
	"github.com/cesgen/cesgen/plugins/internal/wire"
)

func openToy(t *testing.T) (solver *host.Client, warnings *[]string) {
	t.Helper()
	warnings = new([]string)
	opts := host.Options{Path: link(t, t.TempDir(), "cesgen-solver-toy"), Warn: func(w string) { *warnings = append(*warnings, w) }}
	return testenv.SolverWith(t, "toy", opts), warnings
}

func do(what string) milp.Options {
	return milp.Options{TimeLimit: time.Minute, Raw: map[string]string{"do": what}}
}

func TestWherePluginsAreFound(t *testing.T) {
	dir, empty := t.TempDir(), t.TempDir()
	link(t, dir, "cesgen-solver-toy")
	t.Chdir(dir)
	t.Setenv("CESGEN_CACHE_DIR", empty)
	for _, key := range []string{"CESGEN_HIGHS", "CESGEN_CBC", "CESGEN_GLPK"} {
		t.Setenv(key, "")
	}
	for _, c := range []struct {
		path, pluginDir string
		found           bool
	}{{dir, empty, true}, {empty, dir, true}, {":.:./:../" + filepath.Base(dir), empty, false}} {
		t.Setenv("PATH", c.path)
		t.Setenv("CESGEN_PLUGIN_DIR", c.pluginDir)
		if got := host.Installed(); slices.Equal(got, []string{"toy"}) != c.found {
			t.Errorf("%+v: installed are %v", c, got)
		}
		if c.found {
			if s, err := testenv.SolverWith(t, "", host.Options{}).Solve(t.Context(), cover(true), aMinute); err != nil || s.Bound != 2 {
				t.Errorf("%+v: got %+v, %v", c, s, err)
			}
		}
	}
	for name, want := range map[string]error{
		"toy": host.ErrUnknownSolver, "/../cesgen-solver-toy": host.ErrUnknownSolver, "HiGHS": host.ErrNotInstalled, "": host.ErrNotInstalled,
	} {
		if _, err := host.Open(t.Context(), name, host.Options{}); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", name, err, want)
		}
	}
}

func TestAFaultyPluginGivesNoAnswer(t *testing.T) {
	t.Parallel()
	solver, _ := openToy(t)
	for what, want := range map[string]string{
		"panic": "| panic: the toy broke", "short": "1 values and 0 duals for 2 columns", "nan": "a check failed",
		"status": `unknown status "splendid"`, "high bound": "beats its bound 3",
	} {
		_, err := solver.Solve(t.Context(), cover(true), do(what))
		wantError(t, err, want)
	}
}

func TestAFrozenPluginIsKilled(t *testing.T) {
	t.Parallel()
	solver, _ := openToy(t)
	opts := do("freeze")
	opts.TimeLimit = 500 * time.Millisecond
	_, err := solver.Solve(t.Context(), cover(true), opts)
	wantError(t, err, "the plugin stopped answering")
}

func TestAnUnprovenOptimumIsNoOptimum(t *testing.T) {
	t.Parallel()
	solver, warnings := openToy(t)
	if s, err := solver.Solve(t.Context(), cover(true), do("low bound")); err != nil || s.Status != milp.LimitReached || len(*warnings) != 1 {
		t.Errorf("got %+v, %v and the warnings %q", s, err, *warnings)
	}
}

func TestAStoppedMILPKeepsAFeasibleStart(t *testing.T) {
	t.Parallel()
	solver, _ := openToy(t)
	for _, c := range []struct{ start, want []float64 }{{[]float64{1, 1}, []float64{1, 1}}, {[]float64{0, 1}, nil}} {
		opts := do("limit")
		opts.Start = c.start
		if s, err := solver.Solve(t.Context(), cover(true), opts); err != nil || !slices.Equal(s.Values, c.want) {
			t.Errorf("from %v got %+v, %v", c.start, s, err)
		}
	}
}

func TestALackingOptionIsReportedOnce(t *testing.T) {
	t.Parallel()
	solver, warnings := openToy(t)
	for range 2 {
		if _, err := solver.Solve(t.Context(), cover(true), milp.Options{Threads: 4, Seed: 1, Algorithm: milp.Barrier}); err != nil {
			t.Fatal(err)
		}
	}
	wantError(t, errors.New(strings.Join(*warnings, "\n")), "threads", "seed", "barrier")
	if len(*warnings) != 3 || solver.Supports(milp.Barrier) {
		t.Errorf("warnings %q; supports the barrier: %v", *warnings, solver.Supports(milp.Barrier))
	}
	_, err := host.Open(t.Context(), "toy", host.Options{Path: link(t, t.TempDir(), "cesgen-solver-toy"), Format: plugins.LP})
	if !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("asking for LP gave %v", err)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	t.Parallel()
	solver, _ := openToy(t)
	for _, opts := range []milp.Options{
		{TimeLimit: -1}, {Gap: math.NaN()}, {Seed: -1}, {Start: []float64{1}}, {Start: []float64{1, math.NaN()}},
		{Raw: map[string]string{"a": "1\nb = 2"}}, {Raw: map[string]string{"a b": "1"}},
	} {
		if _, err := solver.Solve(t.Context(), cover(true), opts); err == nil {
			t.Errorf("%+v passed", opts)
		}
	}
}

func TestOnlyItsHostCanTalkToAPlugin(t *testing.T) {
	t.Parallel()
	solver, warnings := openToy(t)
	if _, err := solver.Solve(t.Context(), cover(true), do("socket")); err != nil {
		t.Fatal(err)
	}
	dir := strings.TrimPrefix((*warnings)[0], "toy: ")
	sockets, _ := filepath.Glob(filepath.Join(dir, "*"))
	if info, err := os.Stat(dir); err != nil || info.Mode().Perm() != 0o700 || len(sockets) != 1 {
		t.Fatalf("the socket's folder is %v, %v, and holds %v", info, err, sockets)
	}
	for _, stranger := range []credentials.TransportCredentials{insecure.NewCredentials(), credentials.NewTLS(&tls.Config{InsecureSkipVerify: true})} {
		conn, err := grpc.NewClient("unix://"+sockets[0], grpc.WithTransportCredentials(stranger))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := wire.NewSolverClient(conn).Describe(t.Context(), &wire.DescribeRequest{}); err == nil {
			t.Errorf("the plugin answered a stranger over %s", stranger.Info().SecurityProtocol)
		}
		_ = conn.Close()
	}
}

func TestAwkwardFolders(t *testing.T) {
	for _, name := range []string{"highs", "cbc", "glpk"} {
		t.Run(name, func(t *testing.T) {
			base := filepath.Join(t.TempDir(), "Müller's café: $HOME "+strings.Repeat("long ", 30))
			tmp, keep, program := filepath.Join(base, "tmp"), filepath.Join(base, "-keep"), filepath.Join(base, "the solver")
			if err := errors.Join(os.MkdirAll(tmp, 0o777), os.Symlink(testenv.Programs(t, name)[0], program)); err != nil {
				t.Fatal(err)
			}
			t.Setenv("TMPDIR", tmp)
			m := cover(true)
			m.ColNames = milp.NameList{"cheap(a)", "dear(b)"}
			for _, keep := range []string{"", keep} {
				solver := testenv.SolverWith(t, name, host.Options{Path: program, Keep: keep})
				if s, err := solver.Solve(t.Context(), m, aMinute); err != nil || s.Objective != 2 {
					t.Fatalf("got %+v, %v", s, err)
				}
				if err := solver.Close(); err != nil || !isEmpty(tmp) {
					t.Errorf("files are left behind (%v)", err)
				}
			}
			again := exec.CommandContext(t.Context(), "sh", "-ec", "grep -q 'cheap(a)' model.mps; rm solution.sol; sh command.sh; test -s solution.sol")
			again.Dir = filepath.Join(keep, "0001-"+name)
			if out, err := again.CombinedOutput(); err != nil {
				t.Errorf("the kept run cannot be repeated: %v\n%s", err, out)
			}
		})
	}
}

func TestTwoRunsShareAFolder(t *testing.T) {
	t.Parallel()
	keep, dirs := t.TempDir(), make(chan string)
	for range 2 {
		solver := testenv.SolverWith(t, "highs", host.Options{Keep: keep})
		for range 3 {
			go func() {
				r, err := solver.Run(t.Context(), cover(false), aMinute)
				if err != nil || r.Claim.Objective != 2 {
					t.Errorf("got %+v, %v", r, err)
				}
				dirs <- r.Dir
			}()
		}
	}
	seen := map[string]bool{}
	for range 6 {
		seen[<-dirs] = true
	}
	if len(seen) != 6 {
		t.Errorf("six solves used the folders %v", seen)
	}
}

// BenchmarkOverhead sets a solve through the plugin against the bare command that it runs.
func BenchmarkOverhead(b *testing.B) {
	r, err := testenv.SolverWith(b, "highs", host.Options{Keep: b.TempDir()}).Run(b.Context(), cover(false), aMinute)
	if err != nil {
		b.Fatal(err)
	}
	solver := testenv.Solver(b, "highs")
	for _, way := range []struct {
		name string
		run  func(context.Context) error
	}{
		{"bare", func(ctx context.Context) error {
			cmd := exec.CommandContext(ctx, "sh", "-c", "exec env "+r.Command)
			cmd.Dir = r.Dir
			return cmd.Run()
		}},
		{"plugin", func(ctx context.Context) error {
			_, err := solver.Solve(ctx, cover(false), aMinute)
			return err
		}},
		{"open", func(ctx context.Context) error {
			solver, err := host.Open(ctx, "highs", host.Options{})
			if err != nil {
				return err
			}
			return solver.Close()
		}},
	} {
		b.Run(way.name, func(b *testing.B) {
			for b.Loop() {
				if err := way.run(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
