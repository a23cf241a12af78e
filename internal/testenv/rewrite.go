package testenv

import (
	"bytes"
	"testing"

	"github.com/cesgen/cesgen/internal/modelfile"
	"github.com/cesgen/cesgen/milp"
)

// Rewrite is what is read back from m's file. It changes the names that the format cannot hold.
func Rewrite(tb testing.TB, m *milp.Model, format modelfile.Format) *modelfile.File {
	tb.Helper()
	m, _ = modelfile.SafeNames(m, format)
	var text bytes.Buffer
	if err := modelfile.Write(tb.Context(), &text, m, modelfile.WriteOptions{Format: format}); err != nil {
		tb.Fatalf("writing %s: %v", format, err)
	}
	file, err := modelfile.Read(tb.Context(), "-", modelfile.ReadOptions{Stdin: bytes.NewReader(text.Bytes())})
	if err != nil {
		tb.Fatalf("%v in\n%.2000s", err, &text)
	}
	return file
}

// CheckRewrites is what the fuzz targets ask of a model that was read: that every format takes it, and gives
// all its rows and columns back.
func CheckRewrites(tb testing.TB, m *milp.Model) {
	tb.Helper()
	for _, format := range modelfile.Choices()[1:] {
		if back := Rewrite(tb, m, format).Model; back.NumRows() < m.NumRows() || back.NumCols() < m.NumCols() {
			tb.Errorf("%s turns %s\ninto %s", format, Describe(m), Describe(back))
		}
	}
}
