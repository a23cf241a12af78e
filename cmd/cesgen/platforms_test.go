package main

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	json "github.com/goccy/go-json"
)

// TestOtherPlatformsTypeCheck finds in seconds what a build for each would find in minutes. It skips the
// function bodies of other modules.
func TestOtherPlatformsTypeCheck(t *testing.T) {
	t.Parallel()
	for system, arch := range map[string]string{"darwin": "arm64", "windows": "amd64"} {
		list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-json=ImportPath,Dir,GoFiles,ImportMap", ".")
		list.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0")
		out, err := list.Output()
		if err != nil {
			t.Fatalf("go list for %s: %v", system, err)
		}
		checked := map[string]*types.Package{}
		for packages := json.NewDecoder(bytes.NewReader(out)); packages.More(); {
			p := listedPackage{checked: checked}
			if err := packages.Decode(&p); err != nil {
				t.Fatal(err)
			}
			if err := p.check(arch); err != nil {
				t.Fatalf("%s: %v", system, err)
			}
		}
		if checked["github.com/cesgen/cesgen/cmd/cesgen"] == nil {
			t.Errorf("%s: the command was not checked", system)
		}
	}
}

type listedPackage struct {
	ImportPath, Dir string
	GoFiles         []string
	ImportMap       map[string]string
	checked         map[string]*types.Package
}

func (p listedPackage) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	if vendored, ok := p.ImportMap[path]; ok {
		path = vendored
	}
	return p.checked[path], nil
}

func (p listedPackage) check(arch string) (err error) {
	positions := token.NewFileSet()
	files := make([]*ast.File, len(p.GoFiles))
	for k, name := range p.GoFiles {
		if files[k], err = parser.ParseFile(positions, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution); err != nil {
			return err
		}
	}
	ours := strings.HasPrefix(p.ImportPath, "github.com/cesgen/cesgen/")
	config := types.Config{Importer: p, IgnoreFuncBodies: !ours, Sizes: types.SizesFor("gc", arch)}
	p.checked[p.ImportPath], err = config.Check(p.ImportPath, positions, files, nil)
	return err
}
