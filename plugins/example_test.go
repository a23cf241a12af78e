package plugins_test

import (
	"context"
	"fmt"
	"os/exec"
	"strings"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins"
)

// acme wraps a program that prints a verdict, and writes a name and a value on each line of a file.
type acme struct{}

func (acme) Describe(context.Context) (plugins.Info, error) {
	path, err := exec.LookPath("acme")
	return plugins.Info{Path: path, Formats: []plugins.Format{plugins.MPS}}, err
}

func (acme) Solve(ctx context.Context, req *plugins.Request) (*plugins.Result, error) {
	if len(req.Raw) > 0 {
		return nil, fmt.Errorf("acme takes no options, and was given %v", req.Raw)
	}
	result := new(plugins.Result)
	err := req.Run(ctx, plugins.Command{
		Path: "acme",
		Args: []string{"--seconds", fmt.Sprint(req.TimeLimit.Seconds()), "--gap", fmt.Sprint(req.Gap), req.ModelFile, "out.sol"},
		Line: func(line string) {
			switch strings.TrimSpace(line) {
			case "optimal":
				result.Status, result.SolutionFile = milp.Optimal, "out.sol"
			case "infeasible":
				result.Status = milp.Infeasible
			case "out of time":
				result.Status = milp.LimitReached
			}
		},
	})
	return result, err
}

// This is the main function of cesgen-solver-acme.
func ExampleServe() {
	plugins.Serve(acme{})
}

func ExampleCommand_String() {
	fmt.Println(plugins.Command{Path: "/opt/Acme Solver/acme", Args: []string{"--gap", "1e-06", "model.mps"}})
	// Output: '/opt/Acme Solver/acme' --gap 1e-06 model.mps
}
