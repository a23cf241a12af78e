package modelfile_test

import (
	"math"
	"os"
	"testing"

	json "github.com/goccy/go-json"

	"github.com/cesgen/cesgen/internal/modelfile"
	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/milp"
)

type classic struct {
	Rows, Columns, Integers int
	Objective               float64
}

func classics(t *testing.T) (all map[string]classic) {
	t.Helper()
	text, err := os.ReadFile(testenv.Shared(t, "model-files", "expected.json"))
	if err == nil {
		err = json.Unmarshal(text, &all)
	}
	if err != nil || len(all) == 0 {
		t.Fatalf("no expected sizes: %v", err)
	}
	return all
}

func TestClassicModelsHaveTheirSizes(t *testing.T) {
	for name, want := range classics(t) {
		file, err := modelfile.Read(t.Context(), testenv.Shared(t, "model-files", name), modelfile.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		got := classic{Rows: file.Model.NumRows(), Columns: file.Model.NumCols(), Objective: want.Objective}
		for _, integer := range file.Model.Integer {
			if integer {
				got.Integers++
			}
		}
		if got != want || file.Format != modelfile.FixedMPS {
			t.Errorf("%s: got %+v in %s, want %+v in fixed MPS", name, got, file.Format, want)
		}
	}
}

func TestClassicModelsKeepTheirOptimumFromMPSToLPToMPS(t *testing.T) {
	all := classics(t)
	eachSolver(t, func(t *testing.T, solve func(*milp.Model) float64, format modelfile.Format) {
		for name, want := range all {
			if format == modelfile.LP && want.Integers > 50 {
				continue // the second search would cost more than all the rest
			}
			file, err := modelfile.Read(t.Context(), testenv.Shared(t, "model-files", name), modelfile.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			if file = testenv.Rewrite(t, file.Model, modelfile.LP); format != modelfile.LP {
				file = testenv.Rewrite(t, file.Model, format)
			}
			file.Model.Name = name
			if got := solve(file.Model); math.Abs(got-want.Objective) > 1e-7*math.Abs(want.Objective) {
				t.Errorf("%s: got %.10g, want %.10g", name, got, want.Objective)
			}
		}
	})
}
