package host

import (
	"context"
	"errors"
	"io"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins/internal/proc"
	"github.com/cesgen/cesgen/plugins/internal/wire"
)

// answerTimeout is the time that a plugin has to answer once its solver is due to stop.
const answerTimeout = wire.StopGrace + 2*time.Second

// call has the plugin do one job. It ends on time whatever the plugin does.
func (c *Client) call(ctx context.Context, job *wire.Job, limit time.Duration, hear func(*wire.Event)) (*wire.Result, error) {
	p, err := c.running(ctx)
	if err != nil {
		return nil, err
	}
	// The call outlives ctx, since a cancelled call would bring no incumbent back.
	callCtx, abandon := context.WithTimeout(context.WithoutCancel(ctx), limit+wire.Overrun(limit)+answerTimeout)
	defer abandon()
	stream, err := p.solver.Solve(callCtx)
	if err != nil {
		return nil, c.explain(p, err)
	}
	job.TimeLimitSeconds = limit.Seconds()
	// A failure to send surfaces in Recv.
	_ = stream.Send(&wire.Order{Kind: &wire.Order_Job{Job: job}})
	defer context.AfterFunc(ctx, func() {
		// At a deadline the solver is about to reach its own limit, and then ends with more to tell.
		if !errors.Is(ctx.Err(), context.DeadlineExceeded) {
			time.AfterFunc(answerTimeout, abandon)
			_ = stream.Send(&wire.Order{Kind: &wire.Order_Stop{Stop: &wire.Stop{}}})
		}
	})()

	var solverPID int64
	for {
		event, err := stream.Recv()
		switch {
		case errors.Is(err, io.EOF):
			return nil, errors.New("the plugin ended the solve without a result")
		case err != nil:
			proc.Kill(int(solverPID))
			return nil, c.explain(p, err)
		case event.GetResult() != nil:
			return event.GetResult(), nil
		case event.GetProcess() != nil:
			solverPID = event.GetProcess().Pid
		}
		hear(event)
	}
}

// isBreakdown tells a call that broke from one that the plugin answered with an error.
func isBreakdown(err error) bool {
	code := status.Code(err)
	return code == codes.Unavailable || code == codes.Canceled || code == codes.DeadlineExceeded
}

// timeLeft is the solver's share of the time, for a solve that began at begun.
func timeLeft(ctx context.Context, opts milp.Options, begun time.Time) time.Duration {
	left := maxTimeLimit
	deadline, hasDeadline := ctx.Deadline()
	if hasDeadline {
		left = min(left, time.Until(deadline))
	}
	if opts.TimeLimit > 0 {
		left = min(left, opts.TimeLimit-time.Since(begun))
	} else if !hasDeadline {
		left = DefaultTimeLimit
	}
	return left
}
