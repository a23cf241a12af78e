package market_test

import (
	"testing"

	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/market"
	"github.com/cesgen/cesgen/modelgen"
)

// BenchmarkEquilibrium is for profiling cesgen's own share of a solve.
func BenchmarkEquilibrium(b *testing.B) {
	c, solver := sharedCase(b, "twenty"), testenv.Solver(b, "highs")
	for _, tieBreak := range []market.TieBreak{market.NoTieBreak, market.Fair} {
		b.Run(string(tieBreak), func(b *testing.B) {
			for b.Loop() {
				must(open(b, c, solver, market.Options{TieBreak: tieBreak}).Solve(b.Context(), modelgen.CES))(b)
			}
		})
	}
}
