package host

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins/internal/wire"
)

const (
	// DefaultTimeLimit applies to a solve that has neither a limit nor a deadline.
	DefaultTimeLimit = time.Hour
	// maxTimeLimit still fits the milliseconds that GLPK counts in 32 bits.
	maxTimeLimit = 24 * 24 * time.Hour
)

var rawKey = regexp.MustCompile(`^-{0,2}\w[\w.:()-]*$`)

// validate refuses options that would mean something else in a solver's command line or options file.
func validate(m *milp.Model, opts milp.Options) error {
	switch {
	case opts.TimeLimit < 0:
		return fmt.Errorf("the time limit %v is negative", opts.TimeLimit)
	case !(opts.Gap >= 0) || math.IsInf(opts.Gap, 0):
		return fmt.Errorf("the gap %v is not a number from 0 up", opts.Gap)
	case opts.Threads < 0 || opts.Seed < 0 || opts.Seed > math.MaxInt32:
		return errors.New("threads and seed must lie between 0 and 2147483647")
	case opts.Start != nil && len(opts.Start) != m.NumCols():
		return fmt.Errorf("the start has %d values for %d columns", len(opts.Start), m.NumCols())
	case slices.ContainsFunc(opts.Start, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }):
		return errors.New("the start holds a value that is no finite number")
	}
	for key, value := range opts.Raw {
		if !rawKey.MatchString(key) || strings.ContainsFunc(value, unicode.IsControl) {
			return fmt.Errorf("the option %q=%q is not a name and a value on one line", key, value)
		}
	}
	return m.Validate()
}

// newJob passes on the options that the solver has, and reports the others.
func (c *Client) newJob(opts milp.Options) *wire.Job {
	job := &wire.Job{Format: string(c.opts.Format), Gap: opts.Gap, RawOptions: opts.Raw}
	if c.info.Threads {
		job.Threads = int64(opts.Threads)
	} else if opts.Threads > 1 {
		c.warnf("%s has no option for threads, and runs without it", c.name)
	}
	if c.info.Seed {
		job.Seed = int64(opts.Seed)
	} else if opts.Seed != 0 {
		c.warnf("%s has no option for a seed, and runs without it", c.name)
	}
	if slices.Contains(c.info.Algorithms, opts.Algorithm) {
		job.Algorithm = string(opts.Algorithm)
	} else if opts.Algorithm != "" {
		c.warnf("%s has no %s algorithm that ends on a vertex, and uses its default", c.name, opts.Algorithm)
	}
	return job
}
