package crosscheck

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cesgen/cesgen/internal/atomicfile"
	"github.com/cesgen/cesgen/internal/table"
)

const evidenceFolder = "crosscheck-evidence"

// Preserve keeps the runs' files with a README, in a new folder within parent, or where [Options.Keep] says.
func (p *Panel) Preserve(r *Report, parent string) (err error) {
	dir := p.opts.Keep
	if dir != "" {
		err = os.MkdirAll(dir, 0o777)
	} else if dir, err = newFolder(parent); err == nil {
		if err = os.CopyFS(dir, os.DirFS(p.dir)); err != nil {
			_ = os.RemoveAll(dir) // half the evidence would mislead
		}
	}
	if err != nil {
		return fmt.Errorf("cannot keep the evidence: %w; --keep can name another folder", err)
	}
	r.Folder = dir
	return atomicfile.WriteBytes(filepath.Join(dir, "README-crosscheck.txt"), []byte(r.readme()))
}

func newFolder(parent string) (string, error) {
	dir := filepath.Join(parent, evidenceFolder)
	for n := 2; ; n++ {
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
		dir = filepath.Join(parent, fmt.Sprintf("%s-%d", evidenceFolder, n))
	}
}

func (r *Report) readme() string {
	var b strings.Builder
	b.WriteString(r.Text() + "\nEach numbered folder holds one solve: the model, the solver's log and solution, and command.sh, which repeats it.\n")
	if r.Model != "" {
		b.WriteString("A run's last folder is the full MILP of the table above. Those before it are the steps that solved the case.\n")
	}
	if r.maximize {
		b.WriteString("The model files minimise minus the objective.\n")
	}
	for _, run := range r.Runs {
		if run.Command != "" {
			fmt.Fprintf(&b, "\n%s, version %s:\n  cd %s\n  %s\n", run.Name(), table.Text(run.SolverVersion), run.Folder, run.Command)
		}
	}
	if r.Provenance != nil {
		fmt.Fprintf(&b, "\nWritten by cesgen %s.\n", r.Provenance.CesgenVersion)
	}
	return b.String()
}
