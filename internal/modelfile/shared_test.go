package modelfile_test

import (
	"bytes"
	"os"
	"testing"

	json "github.com/goccy/go-json"

	"github.com/cesgen/cesgen/internal/modelfile"
	"github.com/cesgen/cesgen/internal/testenv"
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
		m, _ := modelfile.SafeNames(file.Model, modelfile.LP)
		var b bytes.Buffer
		if err := modelfile.Write(t.Context(), &b, m, modelfile.WriteOptions{Format: modelfile.LP}); err != nil {
			t.Fatal(err)
		}
		back, err := modelfile.Read(t.Context(), "-", modelfile.ReadOptions{Stdin: &b})
		if err != nil || back.Model.NumRows() != want.Rows {
			t.Fatal(name, err)
		}
	}
}
