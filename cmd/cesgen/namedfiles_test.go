package main

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cesgen/cesgen/internal/testenv"
	"github.com/cesgen/cesgen/market"
)

// TestCasesThatOnlyNameFiles takes the reference data to a report in one command, and to the same prices when frozen.
func TestCasesThatOnlyNameFiles(t *testing.T) {
	testenv.Shared(t, "data")
	testenv.Solver(t, "highs")
	cesgen := func(args ...string) []byte {
		var stdout, stderr bytes.Buffer
		if code := run(t.Context(), args, nil, &stdout, &stderr); code != exitDone {
			t.Fatalf("%v: exit code %d: %s", args, code, &stderr)
		}
		return stdout.Bytes()
	}
	named := func(name string) string { return filepath.Join(testenv.Root(), "testdata", "named", name+".yaml") }
	for name, building := range map[string]string{"commercial": "Restaurant", "homes": "home_17"} {
		page := string(cesgen("report", named(name), "-o", "-", "--no-sweep", "--time-limit", "5m"))
		if !strings.Contains(page, building) || !strings.Contains(page, "2017-") {
			t.Errorf("the report on %s lacks %s or the days chosen", name, building)
		}
	}

	frozen := filepath.Join(t.TempDir(), "frozen.json")
	cesgen("resolve", named("commercial"), "-o", frozen)
	var results [2]market.Result
	for k, path := range []string{named("commercial"), frozen} {
		if err := json.Unmarshal(cesgen("solve", path, "--json", "--time-limit", "5m"), &results[k]); err != nil {
			t.Fatal(err)
		}
	}
	if results[0].OperatorProfit <= 0 || !reflect.DeepEqual(results[0].Buildings, results[1].Buildings) {
		t.Errorf("the case gives %+v, and frozen %+v", results[0].Buildings, results[1].Buildings)
	}
}
