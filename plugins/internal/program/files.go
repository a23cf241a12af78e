package program

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// Head is the first n lines of a solution file, where solvers put the status.
func Head(path string, n int) ([]string, error) {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("the solver wrote no solution file")
	} else if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	text, err := io.ReadAll(io.LimitReader(f, 4<<10))
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.ReplaceAll(string(text), "\r", ""), "\n")
	if len(lines) <= n {
		return nil, fmt.Errorf("the solution file is cut short after %d bytes", len(text))
	}
	return lines[:n], nil
}

// Written reports whether path is a file with something in it.
func Written(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() > 0
}
