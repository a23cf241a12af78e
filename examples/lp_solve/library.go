package main

import (
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/ebitengine/purego"
	"golang.org/x/sys/unix"
)

// From lp_lib.h.
const (
	codeOptimal    = 0
	codeSuboptimal = 1
	codeInfeasible = 2
	codeUnbounded  = 3

	simplexPrimal = 5
	simplexDual   = 10
	presolveDuals = 1 << 19
	// The messages for the optimum of a relaxation, and for a first or a better point of a MILP.
	messageRelaxed  = 16
	messageImproved = 128 | 512

	verbosityNormal = 4
	infinity        = 1e29
)

// model is a pointer to an lprec.
type model uintptr

// library is the part of liblpsolve55 that the plugin uses. It is loaded at run time, so the build needs no C.
type library struct {
	path string

	getVersion          func(major, minor, release, build *int32)
	readFreeMPS         func(path string, verbosity int32) model
	readParams          func(lp model, path, options string) bool
	deleteLP            func(model)
	setOutputFile       func(lp model, path string) bool
	setVerbose          func(lp model, verbosity int32)
	setPresolve         func(lp model, mode, loops int32)
	setSimplexType      func(lp model, kind int32)
	putAbort            func(lp model, callback, handle uintptr)
	putLog              func(lp model, callback, handle uintptr)
	putMessage          func(lp model, callback, handle uintptr, mask int32)
	solve               func(model) int32
	getStatusText       func(lp model, code int32) string
	getObjective        func(model) float64
	getWorkingObjective func(model) float64
	getVariables        func(model, []float64) bool
	getDualSolution     func(model, []float64) bool

	// A process can make only so many callbacks, so all models share these and are told apart in running.
	onAbort, onLog, onMessage uintptr
	running                   sync.Map
	// lp_solve's reader is not known to be safe for concurrent use.
	reading sync.Mutex
}

var errNoLibrary = errors.New("lp_solve's library was not found; " +
	"run 'apt install lp-solve' or 'brew install lp_solve', or set CESGEN_LP_SOLVE to the path of liblpsolve55")

var loadLibrary = sync.OnceValues(func() (*library, error) {
	paths := []string{
		"/usr/lib/lp_solve/liblpsolve55.so", "liblpsolve55.so",
		"/opt/homebrew/lib/liblpsolve55.dylib", "/usr/local/lib/liblpsolve55.dylib",
	}
	if path := os.Getenv("CESGEN_LP_SOLVE"); path != "" {
		paths = []string{path}
	}
	for _, path := range paths {
		if handle, err := purego.Dlopen(path, purego.RTLD_NOW); err == nil {
			return bind(path, handle)
		}
	}
	return nil, errNoLibrary
})

func bind(path string, handle uintptr) (*library, error) {
	lib := &library{path: path}
	for name, function := range map[string]any{
		"lp_solve_version": &lib.getVersion, "read_freeMPS": &lib.readFreeMPS, "read_params": &lib.readParams,
		"delete_lp": &lib.deleteLP, "set_outputfile": &lib.setOutputFile, "set_verbose": &lib.setVerbose,
		"set_presolve": &lib.setPresolve, "set_simplextype": &lib.setSimplexType,
		"put_abortfunc": &lib.putAbort, "put_logfunc": &lib.putLog, "put_msgfunc": &lib.putMessage,
		"solve": &lib.solve, "get_statustext": &lib.getStatusText, "get_objective": &lib.getObjective,
		"get_working_objective": &lib.getWorkingObjective, "get_variables": &lib.getVariables, "get_dual_solution": &lib.getDualSolution,
	} {
		symbol, err := purego.Dlsym(handle, name)
		if err != nil {
			return nil, fmt.Errorf("%s is not lp_solve 5.5: %w", path, err)
		}
		purego.RegisterFunc(function, symbol)
	}
	lib.onAbort = purego.NewCallback(func(lp model, _ uintptr) int32 {
		if lib.watchOf(lp).shouldStop() {
			return 1
		}
		return 0
	})
	lib.onLog = purego.NewCallback(func(lp model, _ uintptr, text *byte) { lib.watchOf(lp).logged(unix.BytePtrToString(text)) })
	lib.onMessage = purego.NewCallback(func(lp model, _ uintptr, message int32) {
		if objective := lib.getWorkingObjective(lp); message == messageRelaxed {
			lib.watchOf(lp).relaxed(objective)
		} else {
			lib.watchOf(lp).improved(objective)
		}
	})
	return lib, nil
}

func (lib *library) watchOf(lp model) *watch {
	w, _ := lib.running.Load(lp)
	return w.(*watch)
}

func (lib *library) version() string {
	var major, minor, release, build int32
	lib.getVersion(&major, &minor, &release, &build)
	return fmt.Sprintf("%d.%d.%d.%d", major, minor, release, build)
}

// read loads a free MPS file. The caller must free the model.
func (lib *library) read(path string, w *watch) (model, error) {
	lib.reading.Lock()
	defer lib.reading.Unlock()
	lp := lib.readFreeMPS(path, 0)
	if lp == 0 {
		return 0, errors.New("the solver could not read the model")
	}
	lib.running.Store(lp, w)
	lib.setOutputFile(lp, "") // the log has it all
	lib.setVerbose(lp, verbosityNormal)
	lib.putAbort(lp, lib.onAbort, 0)
	lib.putLog(lp, lib.onLog, 0)
	lib.putMessage(lp, lib.onMessage, 0, messageRelaxed|messageImproved)
	return lp, nil
}

func (lib *library) free(lp model) {
	lib.reading.Lock() // a new model may get the same address
	defer lib.reading.Unlock()
	lib.deleteLP(lp)
	lib.running.Delete(lp)
}

// values is nil if the solver has none.
func (lib *library) values(lp model, columns int) []float64 {
	values := make([]float64, columns)
	if !lib.getVariables(lp, values) {
		return nil
	}
	return values
}

// duals is nil if the solver has none.
func (lib *library) duals(lp model, rows, columns int) []float64 {
	all := make([]float64, 1+rows+columns)
	if !lib.getDualSolution(lp, all) {
		return nil
	}
	return all[1 : 1+rows]
}
