package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// lock claims a folder until unlock is called or the process ends, however it ends. On a file system without locks
// it claims nothing: work may then be done twice, but each file is still written whole.
func lock(dir string) (unlock func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot create the folder %s: %w", dir, err)
	}
	// A look by [held] takes the lock for a moment.
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	file := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o666))
	if _, err := file.TryLockContext(ctx, 20*time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("another cesgen is working in %s: wait for it, or stop it", dir)
	}
	return func() { _ = file.Close() }, nil
}

// held says whether a live process has locked dir.
func held(dir string) bool {
	file := flock.New(filepath.Join(dir, lockFile), flock.SetFlag(os.O_RDONLY))
	free, err := file.TryRLock()
	_ = file.Close()
	return err == nil && !free
}
