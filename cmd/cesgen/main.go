// Command cesgen finds equilibrium prices for a battery shared by buildings with their own solar and wind, and
// writes, solves, converts and checks the models behind them. Run "cesgen help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	// Signals after the first are swallowed too, so that temporary files are always removed.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	code := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}
