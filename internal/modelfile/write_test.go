package modelfile_test

import (
	"bytes"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cesgen/cesgen/internal/modelfile"
	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/milp"
)

func pair(names ...string) *milp.Model {
	m := &milp.Model{}
	m.AddColumn(1, 0, 4, false)
	m.AddColumn(2, 0, 4, true)
	m.AddRow(1, inf, milp.Term{Col: 0, Value: 1}, milp.Term{Col: 1, Value: 3})
	if names != nil {
		m.ColNames = milp.NameList(names)
	}
	return m
}

// chain is long enough to be written in several pieces.
func chain(n int) *milp.Model {
	m := &milp.Model{}
	for j := range n {
		m.AddColumn(float64(j)/7, 0, float64(j%5), j%3 == 0)
		m.AddRow(float64(j%2), inf, milp.Term{Col: j, Value: 1}, milp.Term{Col: (j + 1) % n, Value: -0.9})
	}
	return m
}

func written(tb testing.TB, m *milp.Model, opts modelfile.WriteOptions) string {
	tb.Helper()
	var text strings.Builder
	if err := modelfile.Write(tb.Context(), &text, m, opts); err != nil {
		tb.Fatal(err)
	}
	return text.String()
}

func TestWhatIsNoModelIsRefusedBeforeAnyByte(t *testing.T) {
	with := func(change func(*milp.Model)) *milp.Model { m := pair(); change(m); return m }
	for want, m := range map[string]*milp.Model{
		"the cost NaN":          with(func(m *milp.Model) { m.Cost[1] = math.NaN() }),
		"the coefficient NaN":   with(func(m *milp.Model) { m.Value[0] = math.NaN() }),
		"the coefficient +Inf":  with(func(m *milp.Model) { m.Value[0] = inf }),
		"the bounds 0 and NaN":  with(func(m *milp.Model) { m.ColUpper[0] = math.NaN() }),
		"the bounds NaN and":    with(func(m *milp.Model) { m.RowLower[0] = math.NaN() }),
		"constant is NaN":       with(func(m *milp.Model) { m.Offset = math.NaN() }),
		"holds c0 twice":        with(func(m *milp.Model) { m.Index[1] = 0 }),
		"differ in length":      with(func(m *milp.Model) { m.Integer = nil }),
		`column is called "x"`:  pair("x", "x"),
		`"a b" holds ' '`:       pair("x", "a b"),
		`"a\nEnd" holds '\n'`:   pair("x", "a\nEnd"),
		`"" is empty`:           pair("x", ""),
		`"Bounds" is a keyword`: pair("x", "Bounds"),
		"is longer than":        pair("x", strings.Repeat("y", 101)),
	} {
		for _, format := range formats {
			var text bytes.Buffer
			err := modelfile.Write(t.Context(), &text, m, modelfile.WriteOptions{Format: format})
			if err == nil || !strings.Contains(err.Error(), want) || text.Len() > 0 {
				t.Errorf("%s: got %v after %d bytes, want %q", format, err, text.Len(), want)
			}
		}
	}
}

func TestTheBytesDoNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	m := chain(9000)
	for _, format := range formats {
		for _, gzip := range []bool{false, true} {
			opts := modelfile.WriteOptions{Format: format, Gzip: gzip}
			runtime.GOMAXPROCS(1)
			one := written(t, m, opts)
			if runtime.GOMAXPROCS(3); written(t, m, opts) != one {
				t.Errorf("%+v: three cores write other bytes than one", opts)
			}
			if file, err := read(t, one); err != nil || len(file.Model.Index) != len(m.Index) {
				t.Errorf("%+v does not read back: %v", opts, err)
			}
		}
	}
}

type fullDisk struct{ room, largest int }

var errFull = errors.New("no space left")

func (d *fullDisk) Write(p []byte) (int, error) {
	d.largest = max(d.largest, len(p))
	if d.room -= len(p); d.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestWritersStreamAndReportAFullDisk(t *testing.T) {
	m := chain(20_000)
	for _, format := range formats {
		opts := modelfile.WriteOptions{Format: format}
		size := len(written(t, m, opts))
		for _, room := range []int{0, size / 2, size - 1} {
			disk := &fullDisk{room: room}
			if err := modelfile.Write(t.Context(), disk, m, opts); !errors.Is(err, errFull) || disk.largest > size/8 {
				t.Errorf("%s with room for %d of %d bytes: %v, after a write of %d", format, room, size, err, disk.largest)
			}
		}
	}
}

func TestCommentsStayCommentsAndLinesStayShort(t *testing.T) {
	m := pair(strings.Repeat("x", 100), strings.Repeat("y", 100))
	m.RowNames, m.Name = milp.NameList{strings.Repeat("r", 100)}, "a\nROWS"
	comments := []string{"one\nEnd\rENDATA\u2028\x00", strings.Repeat("é", 700)}
	for _, format := range formats {
		safe, _ := modelfile.SafeNames(m, format)
		text := written(t, safe, modelfile.WriteOptions{Format: format, Comments: comments})
		if file, err := read(t, text); err != nil || testenv.DescribeFile(&file.File) != testenv.Describe(safe) {
			t.Errorf("%s: %v in\n%s", format, err, text)
		}
		for line := range strings.Lines(text) {
			if len(line) > 255 {
				t.Errorf("%s has a line of %d bytes", format, len(line))
			}
		}
	}
}

func TestWarnings(t *testing.T) {
	m := pair()
	m.Maximize, m.Cost[0] = true, 1.0/3
	for format, want := range map[modelfile.Format][]string{
		modelfile.LP: nil, modelfile.FreeMPS: {"negated"}, modelfile.FixedMPS: {"negated", "numbers changed: 1,"},
	} {
		var got []string
		written(t, m, modelfile.WriteOptions{Format: format, Warn: func(w string) { got = append(got, w) }})
		if !slices.EqualFunc(got, want, strings.Contains) {
			t.Errorf("%s warns %q, want %q", format, got, want)
		}
	}
}

func TestBoundsThatSolversWouldRefuseAreRecast(t *testing.T) {
	m := pair("constant", "n")
	m.Offset, m.ColLower[0], m.ColLower[1], m.ColUpper[1] = 5, 6, 0.5, 2.9999999
	for _, format := range []modelfile.Format{modelfile.LP, modelfile.FreeMPS} {
		const want = "min 0; constant 1 [6,+Inf]; n 2 [1,3] int; h0 5 [1,1]; r0 [1,+Inf] 1*constant 3*n; upper(constant) [-Inf,4] 1*constant"
		if got := testenv.Describe(testenv.Rewrite(t, m, format).Model); got != want {
			t.Errorf("%s: got %s", format, got)
		}
	}
}

func TestNewNamesAreCloseSafeAndDistinct(t *testing.T) {
	m := chain(9)
	m.ColNames = milp.NameList{"x[1]", "x(1)", "a-b", "a b", "7", "e1", "inflow", "end", "caf\xe9"}
	for format, want := range map[modelfile.Format]string{
		modelfile.LP:      "c_x(1) x(1) a_b c_a_b c_7 c_e1 c_inflow c_end caf_",
		modelfile.FreeMPS: "x[1] x(1) a-b a_b 7 e1 inflow end caf_",
	} {
		safe, changed := modelfile.SafeNames(m, format)
		var got []string
		for j := range safe.NumCols() {
			got = append(got, safe.ColName(j))
		}
		if last := changed.Columns[changed.Len()-1]; strings.Join(got, " ") != want || last.Original != `caf\xe9` {
			t.Errorf("%s: got %q and %+v", format, got, last)
		}
	}
}
