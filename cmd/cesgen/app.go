package main

import (
	"fmt"
	"io"

	"github.com/cesgen/cesgen/internal/atomicfile"
	"github.com/cesgen/cesgen/internal/jsonout"
	"github.com/cesgen/cesgen/internal/progress"
)

// app holds the streams, so that tests can hand in their own.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// progress is stderr, with its status line.
	progress *progress.Line
}

// printf writes results. A failure surfaces when the command ends; see [stickyWriter].
func (a *app) printf(format string, args ...any) { _, _ = fmt.Fprintf(a.stdout, format, args...) }

// notef tells the user something that is no result.
func (a *app) notef(format string, args ...any) { _, _ = fmt.Fprintf(a.stderr, format+"\n", args...) }

func (a *app) warnf(format string, args ...any) { a.notef("warning: "+format, args...) }

func (a *app) printJSON(v any) error { return jsonout.Write(a.stdout, v) }

// writeFile writes path whole or not at all, and takes "-" for stdout.
func (a *app) writeFile(path string, fill func(io.Writer) error) error {
	if path == "-" {
		return fill(a.stdout)
	}
	return atomicfile.Write(path, fill)
}

// stickyWriter remembers its first error, so that a result lost to a full disk cannot exit with 0.
type stickyWriter struct {
	io.Writer
	err error
}

func (w *stickyWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.Writer.Write(p)
	}
	return n, w.err
}
