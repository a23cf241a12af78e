package community_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/cesgen/cesgen/community"
	"github.com/cesgen/cesgen/internal/testenv"
)

func must[T any](v T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return v
	}
}

func TestReferenceCasesSurviveJSONAndYAML(t *testing.T) {
	for _, path := range must(filepath.Glob(testenv.Shared(t, "cases", "*.json")))(t) {
		if name := filepath.Base(path); strings.Count(name, ".") > 1 || name == "thousand.json" {
			continue
		}
		c := must(community.Load(path))(t)
		data := must(json.Marshal(c))(t)
		var again community.Case
		if err := json.Unmarshal(data, &again); err != nil || !reflect.DeepEqual(c, &again) {
			t.Errorf("%s changed on its way through JSON: %v", path, err)
		}
		var plain any
		if err := json.Unmarshal(must(os.ReadFile(path))(t), &plain); err != nil {
			t.Fatal(err)
		}
		for style, text := range map[string]string{"block": string(must(yaml.Marshal(plain))(t)), "flow": "# YAML\n" + strings.ReplaceAll(string(data), `":`, `": `)} {
			if got := must(community.Read(strings.NewReader(text), "case.yaml"))(t); !reflect.DeepEqual(c, got) {
				t.Errorf("%s changed on its way through YAML in %s style", path, style)
			}
		}
	}
}

func BenchmarkLoad(b *testing.B) {
	text := string(must(os.ReadFile(testenv.Shared(b, "cases", "thousand.json")))(b))
	for name, text := range map[string]string{"json": text, "yaml": "# YAML\n" + text} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				must(community.Read(strings.NewReader(text), "thousand"))(b)
			}
		})
	}
}
