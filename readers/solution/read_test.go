package solution_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/readers"
	"github.com/cesgen/cesgen/readers/mps"
	"github.com/cesgen/cesgen/readers/solution"
)

// answers are the files in testdata, which all hold the optimum of pack.mps.
var answers = map[string]solution.Format{
	"cbc.bin": solution.CBCBinary, "cbc.sol": solution.CBCText, "copt.json": solution.COPTJSON, "copt.sol": solution.COPTSol,
	"cplex.sol": solution.CPLEXXML, "cplex_pool.sol": solution.CPLEXXML, "glpk.sol": solution.GLPKRaw, "glpk.txt": solution.GLPKReport,
	"gurobi.json": solution.GurobiJSON, "gurobi.sol": solution.GurobiSol, "highs_glpsol_pretty.sol": solution.GLPKReport,
	"highs_glpsol_raw.sol": solution.GLPKRaw, "highs_pretty.sol": solution.HiGHSPretty, "highs_raw.sol": solution.HiGHSRaw,
	"highs_sparse.sol": solution.HiGHSSparse, "lp_solve.txt": solution.LPSolveText, "miplib.sol": solution.MIPLIBSol,
	"mosek.int": solution.MOSEKSol, "scip.sol": solution.SCIPSol, "xpress.slx": solution.XpressSLX,
	"highs_raw_1.16.sol": solution.HiGHSRaw, "highs_sparse_1.16.sol": solution.HiGHSSparse, "highs_pretty_1.16.sol": solution.HiGHSPretty,
}

func answer(tb testing.TB, name string) []byte {
	tb.Helper()
	return readFile(tb, filepath.Join("testdata", name))
}

func pack(tb testing.TB) *milp.Model {
	tb.Helper()
	file, err := mps.Read(bytes.NewReader(answer(tb, "pack.mps")), readers.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return file.Model
}

func readVerified(data []byte, m *milp.Model) (*solution.File, error) {
	f, err := solution.Read(bytes.NewReader(data), m)
	if err != nil {
		return nil, err
	}
	return f, f.Verify(m, f.Tolerance())
}

func isOptimum(f *solution.File) bool { return math.Abs(f.Objective-optimalCost) < 1e-5 }

const optimalCost = 4.42

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}

func TestEveryFormatAsPeopleSaveIt(t *testing.T) {
	m := pack(t)
	for name, format := range answers {
		data := answer(t, name)
		variants := map[string][]byte{"plain": data, "gzipped": gzipped(data)}
		if format != solution.CBCBinary {
			variants["CRLF"] = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
			variants["byte-order mark"] = slices.Concat([]byte("\ufeff"), data)
			variants["empty lines at the end"] = slices.Concat(data, []byte("\n\n"))
			variants["UTF-16"], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(data)
		}
		for variant, data := range variants {
			if f, err := readVerified(data, m); err != nil || f.Format != format || !isOptimum(f) {
				t.Errorf("%s, %s: %+v, %v", name, variant, f, err)
			}
		}
	}
}

func TestNoCutGivesAnotherPoint(t *testing.T) {
	m := pack(t)
	for name := range answers {
		for _, data := range [][]byte{answer(t, name), gzipped(answer(t, name))} {
			for size := range data {
				if f, err := readVerified(data[:size], m); err == nil && !isOptimum(f) {
					t.Errorf("%s, cut to %d bytes, passes with %v", name, size, f.Values)
				}
			}
		}
	}
}

func TestAnotherModelIsRefused(t *testing.T) {
	dearer, tighter, smaller := pack(t), pack(t), new(milp.Model)
	dearer.Cost[0] *= 2
	tighter.RowLower[0]++
	smaller.AddRow(0, 1, milp.Term{Col: smaller.AddColumn(1, 0, 1, false), Value: 1})
	for name, format := range answers {
		for edit, m := range map[string]*milp.Model{"dearer": dearer, "tighter": tighter, "smaller": smaller} {
			if format == solution.XpressSLX && m == dearer {
				continue // it states no objective
			}
			if _, err := readVerified(answer(t, name), m); !errors.Is(err, solution.ErrOtherModel) {
				t.Errorf("%s, for a %s model: %v", name, edit, err)
			}
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "empty",
		"=obj= 2\npacks 1\npacks 1\n":      "twice",
		"=obj= 2\npacks 1,5\n":             "decimal mark",
		"=obj= 2\npacks nan\n":             "not a number",
		"=infeas=\n":                       "no solution",
		"=obj= 5\nbought(north) 2\n":       "cut short",
		"# Objective value = 2\npacks 1\n": "cut short",
		"=obj= 4.45\nbought(north) 2\nbought(south) 2.65\ndrawn(south) 1.5\npacks 0.5\n": "relaxation",
		string(answer(t, "pack.mps")): "model",
	} {
		if _, err := readVerified([]byte(text), pack(t)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

type endless byte

func (b endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(b)
	}
	return len(p), nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	for _, filler := range []endless{'x', ' '} {
		if _, err := solution.Read(io.MultiReader(strings.NewReader("=obj= 1\n"), filler), pack(t)); err == nil {
			t.Errorf("an endless line of %q was read", filler)
		}
	}
}

// fuzz mutates the answers whose names have one of these beginnings.
func fuzz(f *testing.F, prefixes ...string) {
	f.Helper()
	m := pack(f)
	for name := range answers {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
			f.Add(answer(f, name))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := readVerified(data, m)
		if file != nil && file.Duals != nil && len(file.Duals) != m.NumRows() {
			t.Errorf("%d duals for %d rows", len(file.Duals), m.NumRows())
		}
		if err == nil && (m.Check(file.Values, file.Tolerance()) != nil || !(file.Objective > optimalCost-1e-3)) {
			t.Errorf("%v passed, with the objective %v", file.Values, file.Objective)
		}
	})
}

func FuzzCBC(f *testing.F)       { fuzz(f, "cbc") }
func FuzzCPLEX(f *testing.F)     { fuzz(f, "cplex") }
func FuzzGLPK(f *testing.F)      { fuzz(f, "glpk", "highs_glpsol") }
func FuzzHiGHS(f *testing.F)     { fuzz(f, "highs_raw", "highs_sparse", "highs_pretty") }
func FuzzJSON(f *testing.F)      { fuzz(f, "gurobi.json", "copt.json") }
func FuzzLPSolve(f *testing.F)   { fuzz(f, "lp_solve") }
func FuzzMOSEK(f *testing.F)     { fuzz(f, "mosek") }
func FuzzNameValue(f *testing.F) { fuzz(f, "gurobi.sol", "copt.sol", "scip", "miplib") }
func FuzzXpress(f *testing.F)    { fuzz(f, "xpress") }
