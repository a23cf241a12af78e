package modelfile

import (
	"context"
	"io"

	"github.com/klauspost/compress/gzip"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/writers/lp"
	"github.com/cesgen/cesgen/writers/mps"
)

// WriteOptions say how a model is written. [OptionsFor] fills the first two from a file's name.
type WriteOptions struct {
	Format Format
	Gzip   bool
	// Comments head the file. They may hold any text.
	Comments []string
	// Warn, if set, hears where the file differs from the model: a negated objective, or rounded numbers.
	Warn func(string)
	// Tee, if set, gets the text before it is compressed, as a hash would want it.
	Tee io.Writer
}

// Write streams m to w, and gives up when ctx ends. The names must be safe in the format; see [SafeNames].
func Write(ctx context.Context, w io.Writer, m *milp.Model, opts WriteOptions) (err error) {
	var packer *gzip.Writer
	if opts.Gzip {
		packer = gzip.NewWriter(w)
		w = packer
	}
	if opts.Tee != nil {
		w = io.MultiWriter(w, opts.Tee)
	}
	w = contextWriter{ctx, w}
	if opts.Format == LP {
		err = lp.Write(w, m, lp.Options{Comments: opts.Comments})
	} else {
		err = mps.Write(w, m, mps.Options{Comments: opts.Comments, Fixed: opts.Format == FixedMPS, Warn: opts.Warn})
	}
	if err != nil || packer == nil {
		return err
	}
	return packer.Close()
}

type contextWriter struct {
	ctx context.Context
	out io.Writer
}

func (w contextWriter) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.out.Write(p)
}
