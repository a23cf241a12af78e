package host

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/cesgen/cesgen/internal/install"
)

const (
	pluginPrefix = "cesgen-solver-"
	pluginDirKey = "CESGEN_PLUGIN_DIR"
)

var (
	// ErrNotInstalled marks a built-in solver whose program is nowhere to be found.
	ErrNotInstalled = install.ErrMissing
	// ErrUnknownSolver marks a name that is neither a built-in solver's nor a plugin's.
	ErrUnknownSolver = errors.New("unknown solver")
)

// validName keeps a name from being a path.
var validName = regexp.MustCompile(`^[A-Za-z0-9][\w.-]*$`)

// PluginDir is the folder that is searched for plugins before PATH: the one that CESGEN_PLUGIN_DIR names, else
// cesgen/plugins in the user's configuration folder. It is empty if there is neither.
func PluginDir() string {
	if dir := os.Getenv(pluginDirKey); dir != "" {
		dir, _ = filepath.Abs(dir)
		return dir
	}
	if dir, err := os.UserConfigDir(); err == nil && filepath.IsAbs(dir) {
		return filepath.Join(dir, "cesgen", "plugins")
	}
	return ""
}

func searchDirs() []string {
	if dir := PluginDir(); dir != "" {
		return append([]string{dir}, install.PathDirs()...)
	}
	return install.PathDirs()
}

// Names lists the built-in solvers, installed or not, and then the outside plugins.
func Names() []string {
	var names []string
	for _, s := range install.Solvers() {
		names = append(names, s.Name)
	}
	builtins, dirs := len(names), searchDirs()
	for _, dir := range dirs {
		entries, _ := os.ReadDir(dir) // PATH is full of folders that do not exist
		for _, entry := range entries {
			name, ok := strings.CutPrefix(entry.Name(), pluginPrefix)
			if runtime.GOOS == "windows" {
				name = strings.TrimSuffix(name, filepath.Ext(name))
			}
			if ok && validName.MatchString(name) && !slices.Contains(names, name) && install.Search(dirs, pluginPrefix+name) != "" {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names[builtins:])
	return names
}

// Installed is [Names] without the built-in solvers whose program is missing. It starts nothing, so [Open] may
// still find one of them broken.
func Installed() []string { return slices.DeleteFunc(Names(), missing) }

func missing(name string) bool {
	s, builtin := install.Lookup(name)
	if !builtin {
		return false
	}
	_, err := s.Find()
	return errors.Is(err, ErrNotInstalled)
}

func firstInstalled() (string, error) {
	// Reading every folder on PATH is the last resort.
	for _, s := range install.Solvers() {
		if !missing(s.Name) {
			return s.Name, nil
		}
	}
	if names := Installed(); len(names) > 0 {
		return names[0], nil
	}
	return "", fmt.Errorf("HiGHS is %w, nor is any other solver; run 'cesgen solvers install highs' (%d MB, no root needed)",
		ErrNotInstalled, install.HiGHS.DownloadMB)
}

// pluginCommand is the command line that starts a plugin. path is [Options.Path].
func pluginCommand(name, path string) (argv []string, err error) {
	if path != "" {
		if path, err = filepath.Abs(path); err != nil {
			return nil, err
		}
	}
	if s, builtin := install.Lookup(name); builtin {
		if path == "" {
			if path, err = s.Find(); err != nil {
				return nil, err
			}
		}
		self, err := os.Executable()
		return []string{self, serveArg, name, path}, err
	}
	if path == "" && validName.MatchString(name) {
		path = install.Search(searchDirs(), pluginPrefix+name)
	}
	if path == "" {
		return nil, fmt.Errorf("%w %q; choose one of %s, or put a plugin called %sNAME on PATH or in %s",
			ErrUnknownSolver, name, strings.Join(Names(), ", "), pluginPrefix, PluginDir())
	}
	return []string{path}, nil
}
