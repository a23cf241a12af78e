package modelfile_test

import (
	"io"
	"testing"

	"github.com/cesgen/cesgen/internal/modelfile"
)

func BenchmarkFormats(b *testing.B) {
	m := chain(500_000)
	for _, format := range formats {
		opts := modelfile.WriteOptions{Format: format}
		text := written(b, m, opts)
		measure := func(name string, work func() error) {
			b.Run(name+"/"+string(format), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					if err := work(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		measure("write", func() error { return modelfile.Write(b.Context(), io.Discard, m, opts) })
		measure("read", func() error { _, err := read(b, text); return err })
	}
}
