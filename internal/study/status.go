package study

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/cesgen/cesgen/market"
	"github.com/cesgen/cesgen/modelgen"
)

// record is what run.json holds. A task writes it when it starts, and again after its last other file.
type record struct {
	Version int    `json:"version"`
	State   State  `json:"state"`
	Error   string `json:"error,omitempty"`
}

// Result reads how every run stands, and the figures of those that have ended.
func (s *Study) Result(ctx context.Context) (*Result, error) {
	r := &Result{Version: formatVersion, Case: s.plan.Case, Currency: s.plan.Currency, Sweep: s.plan.Sweep}
	for k := range s.points {
		run, _, err := s.standing(k + 1)
		if err == nil {
			err = errors.Join(s.loadModels(&run), ctx.Err())
		}
		if err != nil {
			return nil, err
		}
		r.Runs = append(r.Runs, run)
	}
	return r, nil
}

// standing is a run as its own record tells it.
func (s *Study) standing(task int) (Run, record, error) {
	run := s.run(task)
	path := filepath.Join(s.Dir(&run), recordFile)
	var rec record
	err := readJSON(path, &rec)
	if err == nil && rec.State == Running && !held(filepath.Join(s.Dir(&run), lockFile)) {
		// It may have ended well since the first look.
		if err = readJSON(path, &rec); rec.State == Running {
			rec.State, rec.Error = Killed, "its process ended without a result"
		}
	}
	switch {
	case errors.Is(err, errNewer):
		return run, rec, err
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		run.State, run.Error = Failed, "its "+recordFile+" cannot be read"
	default:
		run.State, run.Error = rec.State, rec.Error
	}
	return run, rec, nil
}

// loadModels adds the figures to a run that has some. A run that has lost them counts as failed.
func (s *Study) loadModels(run *Run) error {
	if run.State != Done && run.State != Stopped {
		return nil
	}
	var saved market.Comparison
	err := readJSON(filepath.Join(s.Dir(run), resultFile), &saved)
	if errors.Is(err, errNewer) {
		return err
	}
	for _, kind := range modelgen.Kinds() {
		if err != nil || saved.Models[kind] == nil {
			run.State, run.Error = Failed, "its "+resultFile+" is missing or damaged"
			return nil
		}
	}
	run.Models = saved.Models
	return nil
}

// held says whether a live process holds the lock at path.
func held(path string) bool {
	lock := flock.New(path)
	free, err := lock.TryRLock()
	_ = lock.Close()
	return err == nil && !free
}
