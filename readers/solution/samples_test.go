package solution_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	json "github.com/goccy/go-json"

	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/readers"
	"github.com/cesgen/cesgen/readers/mps"
	"github.com/cesgen/cesgen/readers/solution"
)

// sample is the right reading of a real solver's file.
type sample struct {
	Format     solution.Format `json:"format"`
	Model      string          `json:"model"`
	Status     string          `json:"status"`
	FileStatus string          `json:"file_status"`
	Objective  *float64        `json:"objective"`
	Values     any             `json:"values"`
	Duals      string          `json:"duals"`
	Bound      *float64        `json:"bound"`
	Tolerance  float64         `json:"tolerance"`
}

type optimum struct {
	Values map[string]any     `json:"values"`
	Duals  map[string]float64 `json:"duals"`
}

func TestSamples(t *testing.T) {
	dir := testenv.Shared(t, "solvers", "samples")
	var expected struct {
		Models map[string]optimum `json:"models"`
		Files  map[string]sample  `json:"files"`
	}
	if err := json.Unmarshal(readFile(t, filepath.Join(dir, "expected.json")), &expected); err != nil {
		t.Fatal(err)
	}
	for name, want := range expected.Files {
		t.Run(name, func(t *testing.T) {
			model, err := mps.Read(bytes.NewReader(readFile(t, filepath.Join(dir, want.Model))), readers.Options{})
			if want.Status == "error" { // the model is at fault, whatever a solver made of it
				if err == nil {
					t.Error("its model was read")
				}
				return
			} else if err != nil {
				t.Fatal(err)
			}
			f, err := solution.Read(bytes.NewReader(readFile(t, filepath.Join(dir, name))), model.Model)
			if (err != nil) != (want.Format == "log") {
				t.Fatalf("a file of the format %s gives the error %v", want.Format, err)
			}
			if err == nil {
				want.checkClaims(t, f)
				want.checkPoint(t, f, model.Model, expected.Models[strings.TrimSuffix(want.Model, ".mps")])
			}
		})
	}
	if len(expected.Files) == 0 {
		t.Error("there are no samples")
	}
}

func (want sample) checkClaims(t *testing.T, f *solution.File) {
	t.Helper()
	status, renamed := map[string]milp.Status{
		"within_gap": milp.Optimal, "time_limit": milp.LimitReached, "stopped": milp.LimitReached,
	}[want.FileStatus]
	if !renamed {
		status = milp.Status(want.FileStatus)
	}
	if f.Format != want.Format || f.Status != status || f.WithinGap != (want.FileStatus == "within_gap") {
		t.Errorf("%s and %s (within the gap: %v), want %s and %s", f.Format, f.Status, f.WithinGap, want.Format, want.FileStatus)
	}
	// Other formats leave the bound to the log.
	if f.Format == solution.GurobiJSON && want.Bound != nil && !(math.Abs(f.Bound-*want.Bound) < 1e-6) {
		t.Errorf("bound %v, want %v", f.Bound, *want.Bound)
	}
}

func (want sample) checkPoint(t *testing.T, f *solution.File, m *milp.Model, best optimum) {
	t.Helper()
	err := f.Verify(m, f.Tolerance())
	if want.Values == nil {
		if !errors.Is(err, solution.ErrNoPoint) && !errors.Is(err, milp.ErrCheckFailed) {
			t.Errorf("a file without a usable point gives %v", err)
		}
		return
	} else if err != nil {
		t.Fatal(err)
	}
	values, listed := want.Values.(map[string]any)
	if !listed {
		values = best.Values
	}
	for j, got := range f.Values {
		if value, _ := values[m.ColName(j)].(float64); math.Abs(got-value) > want.Tolerance {
			t.Errorf("%s = %v, want %v", m.ColName(j), got, value)
		}
	}
	if math.Abs(f.Objective-*want.Objective) > want.Tolerance {
		t.Errorf("objective %v, want %v", f.Objective, *want.Objective)
	}
	right := f.Duals != nil
	for i, got := range f.Duals {
		right = right && math.Abs(got-best.Duals[m.RowName(i)]) <= want.Tolerance
	}
	if want.Duals != "" && (f.Duals == nil || right != (want.Duals == "optimum")) {
		t.Errorf("duals %v, which should be: %s", f.Duals, want.Duals)
	}
}

func readFile(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}
