package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cesgen/cesgen/community"
)

// Progress is how far an attempt at a study has come.
type Progress struct {
	// Ended of Total runs have ended, counting those that were done before.
	Ended, Total int
	// Last is the run that has just ended, and nil at the start.
	Last *Run
	// Left estimates the time to the end, and is 0 where that is not known.
	Left time.Duration
}

// tracker turns the ends of runs into [Progress].
type tracker struct {
	sync.Mutex
	Progress
	tell  func(Progress)
	began time.Time
	// The work of this attempt's runs: those that ended with figures, and those still to end.
	behind, ahead float64
}

func track(total int, todo []Run, tell func(Progress)) *tracker {
	t := &tracker{Progress: Progress{Ended: total - len(todo), Total: total}, tell: tell, began: time.Now()}
	for _, run := range todo {
		t.ahead += work(run.Point)
	}
	tell(t.Progress)
	return t
}

// work is a run's rough share of the time, which grows faster than its size.
func work(p Point) float64 { return math.Pow(float64(p.Buildings), 1.5) }

func (t *tracker) ended(run Run) {
	t.Lock()
	defer t.Unlock()
	t.Ended, t.Last, t.Left = t.Ended+1, &run, 0
	t.ahead -= work(run.Point)
	if run.State == Done || run.State == Stopped {
		t.behind += work(run.Point)
	}
	if t.behind > 0 && t.Ended < t.Total {
		t.Left = time.Duration(float64(time.Since(t.began)) * t.ahead / t.behind)
	}
	t.tell(t.Progress)
}

// RunAll runs here what is not done, at most jobs runs at once, or for 0 one on each processor. A run that fails
// does not stop the others. Once ctx has ended no more are begun.
func (s *Study) RunAll(ctx context.Context, jobs int, compare Compare, tell func(Progress)) error {
	r, err := s.Result(ctx)
	if err != nil {
		return err
	}
	var todo []Run
	for _, run := range r.Runs {
		if run.isLive() && r.Doubt == nil {
			return fmt.Errorf("task %d of %s is still %s elsewhere: wait for it, or cancel it", run.Task, s.dir, run.State)
		}
		if run.State != Done {
			todo = append(todo, run)
		}
	}
	progress := track(len(r.Runs), todo, tell)
	var group errgroup.Group
	group.SetLimit(cmp.Or(jobs, runtime.GOMAXPROCS(0)))
	for _, run := range todo {
		group.Go(func() error {
			if ctx.Err() != nil {
				return nil //nolint:nilerr // the run stays as it was, and the result shows it
			}
			run, err := s.RunTask(ctx, run.Task, compare)
			if err != nil {
				run.State, run.Error = Failed, err.Error()
			}
			progress.ended(run)
			return err
		})
	}
	return group.Wait()
}

// Once runs a sweep as [Study.RunAll] does, in a folder that it removes again.
func Once(ctx context.Context, c *community.Case, sweep Sweep, jobs int, compare Compare, tell func(Progress)) (*Result, error) {
	dir, err := os.MkdirTemp("", "cesgen-study-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	s, _, err := Create(ctx, dir, Inputs{Case: c, Sweep: sweep})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	if err := s.RunAll(ctx, jobs, compare, tell); err != nil {
		return nil, err
	}
	return s.Result(ctx)
}
