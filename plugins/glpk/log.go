package glpk

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/plugins"
	"github.com/cesgen/cesgen/plugins/internal/program"
)

var searchRow = regexp.MustCompile(`^\+\s*\d+: (?:mip =|>>>>>)\s+(.*?)\s+>=\s+(\S+)`)

var complaint = regexp.MustCompile(`^(Invalid |Only one |No .* specified)`)

// verdicts are the phrases with which glpsol ends a search that its file calls undefined or merely feasible.
var verdicts = []struct {
	phrase string
	status milp.Status
}{
	{"RELATIVE MIP GAP TOLERANCE REACHED", milp.Optimal},
	{"LIMIT EXCEEDED", milp.LimitReached},
	{"HAS NO PRIMAL FEASIBLE SOLUTION", milp.Infeasible},
	{"HAS NO INTEGER FEASIBLE SOLUTION", milp.Infeasible},
	{"HAS NO DUAL FEASIBLE SOLUTION", milp.InfeasibleOrUnbounded},
	{"HAS UNBOUNDED", milp.Unbounded},
}

// log gathers what only glpsol's output tells.
type log struct {
	program.Tracker
	verdict milp.Status
	// first is the first line. That is glpsol's banner, unless it could not take its command line.
	first string
}

// refusedOption knows glpsol's complaints about its command line.
func (l *log) refusedOption() bool { return complaint.MatchString(l.first) }

func newLog(req *plugins.Request) *log { return &log{Tracker: program.NewTracker(req)} }

func (l *log) read(line string) {
	l.first = cmp.Or(l.first, line)
	if row := searchRow.FindStringSubmatch(line); row != nil {
		l.Update(program.Figure(row[1]), program.Figure(row[2]))
		return
	}
	for _, v := range verdicts {
		if strings.Contains(line, v.phrase) {
			l.verdict = v.status
		}
	}
}
