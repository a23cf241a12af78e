package meter

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"time"

	"github.com/cesgen/cesgen/internal/textenc"
)

// Read reads the meter file at path.
func Read(path string, opts Options) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	defer func() { _ = f.Close() }() // only read
	return Parse(f, path, opts)
}

// Parse reads a meter file from r. Messages call it name.
func Parse(r io.Reader, name string, opts Options) (*File, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	text, _ := textenc.Decode(data)
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 3 {
		return nil, fmt.Errorf("%s: found no plain table", name)
	}
	starts := make([]time.Time, len(rows)-1)
	for k, row := range rows[1:] {
		if starts[k], err = time.Parse("2006-01-02T15:04", row[0]); err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", name, k+2, err)
		}
	}
	file := &File{Name: name, Format: "table"}
	for c, title := range rows[0] {
		if c == 0 || opts.Column != "" && opts.Column != title {
			continue
		}
		s := &Series{Name: title, Role: Consumption, Unit: "kW", Step: starts[1].Sub(starts[0]), Starts: starts,
			Clock: Clock{Kind: Standard, Name: "local standard time"}}
		if opts.Role != "" {
			s.Role, s.RoleStated = opts.Role, true
		}
		for _, row := range rows[1:] {
			v, err := strconv.ParseFloat(row[c], 64)
			if err != nil {
				v = math.NaN()
			}
			s.KWh = append(s.KWh, v*s.Step.Hours())
		}
		file.Series = append(file.Series, s)
	}
	if len(file.Series) == 0 {
		return nil, fmt.Errorf("%s: %w", name, keyErrorf("column", oneOf(rows[0][1:]), "there is no column %q", opts.Column))
	}
	return file, nil
}
