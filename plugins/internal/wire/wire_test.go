package wire

import (
	"os"
	"testing"

	"google.golang.org/protobuf/proto"
)

// Plugins that were built long ago send these very bytes, so the files are never written again.
func TestVersion1StillReads(t *testing.T) {
	for name, want := range map[string]proto.Message{
		"description": &Description{
			Version: "1.0", Path: "/bin/solver", Formats: []string{"mps", "lp"}, Algorithms: []string{"dual"},
			Duals: true, Threads: true, Seed: true, Start: true,
		},
		"job": &Order{Kind: &Order_Job{Job: &Job{
			Dir: "/tmp/job", ModelFile: "model.mps", Format: "mps", Rows: 1, Columns: 2, HasIntegers: true, TimeLimitSeconds: 90,
			Gap: 1e-6, Threads: 3, Seed: 4, Algorithm: "dual", RawOptions: map[string]string{"presolve": "off"},
			StartFile: "start.sol", StartFeasible: true,
		}}},
		"stop":     &Order{Kind: &Order_Stop{Stop: &Stop{}}},
		"process":  &Event{Kind: &Event_Process{Process: &Process{Pid: 42, Command: "solver model.mps"}}},
		"progress": &Event{Kind: &Event_Progress{Progress: &Progress{Objective: 2, Bound: 1}}},
		"result": &Event{Kind: &Event_Result{Result: &Result{
			Status: "limit", Bound: new(0.0), SolutionFile: "out.sol", Values: []float64{1, 2}, Duals: []float64{3},
			Warnings: []string{"slow"}, Overran: true,
		}}},
	} {
		stored, err := os.ReadFile("testdata/v1/" + name + ".pb")
		got := want.ProtoReflect().New().Interface()
		if err == nil {
			err = proto.Unmarshal(stored, got)
		}
		if err != nil || !proto.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}
