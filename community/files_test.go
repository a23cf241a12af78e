package community_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cesgen/cesgen/community"
)

const terms = "tariff: {buy: 0.3}\nstorage: {capital: {per_kwh: 100, per_kw: 100}}\n"

// table is a meter file from 2023 on, whose cells are given by the hour of the day.
func table(header string, days int, step time.Duration, cells func(hour int) string) string {
	var text strings.Builder
	text.WriteString("start," + header + "\n")
	start := time.Date(2023, 1, 1, 0, 0, 0, 0, time.UTC)
	for at := start; at.Before(start.AddDate(0, 0, days)); at = at.Add(step) {
		text.WriteString(at.Format("2006-01-02T15:04") + "," + cells(at.Hour()) + "\n")
	}
	return text.String()
}

func around(hour int, then, otherwise string) func(int) string {
	return func(h int) string {
		if math.Abs(math.Remainder(float64(h-hour), 24)) <= 2 {
			return then
		}
		return otherwise
	}
}

// folder holds a week of a house that uses 2 kW and makes 5 kW around noon, as several devices would record it.
func folder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{
		"load.csv":      table("Consumption (kW)", 7, time.Hour, around(12, "2", "2")),
		"watts.csv":     table("Consumption (kW)", 7, time.Hour, around(12, "2000", "2000")),
		"solar.csv":     table("Generation (kW)", 7, time.Hour, around(12, "5", "0")),
		"midnight.csv":  table("Generation (kW)", 7, time.Hour, around(0, "5", "0")),
		"meter.csv":     table("Import (kWh),Export (kWh)", 7, 15*time.Minute, around(12, "0,0.75", "0.5,0")),
		"import.csv":    table("Import (kWh)", 7, 30*time.Minute, around(12, "0", "1")),
		"export.csv":    table("Export (kWh)", 7, 30*time.Minute, around(12, "1.5", "0")),
		"net.csv":       table("Net (kW)", 7, time.Hour, around(12, "-3", "2")),
		"gross.csv":     table("Consumption (kW),Generation (kW)", 7, time.Hour, around(12, "2,5", "2,0")),
		"sub/wide.csv":  table("a (kW),b (kW),c (kW)", 7, time.Hour, around(12, "1.5,0.5,1", "1.5,0.5,0")),
		"holes.csv":     table("Consumption (kW)", 7, time.Hour, around(12, "", "2")),
		"dead.csv":      table("Consumption (kW)", 7, time.Hour, around(12, "0", "0")),
		"last year.csv": strings.ReplaceAll(table("Consumption (kW)", 7, time.Hour, around(12, "2", "2")), "2023", "2022"),
	} {
		path := filepath.Join(dir, name)
		if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, []byte(text), 0o600) != nil {
			t.Fatal("cannot write", path)
		}
	}
	return dir
}

func withFiles(dir, text string) (*community.Case, error) {
	return community.Read(strings.NewReader(text), filepath.Join(dir, "case.yaml"))
}

func TestWaysToNameOneBuilding(t *testing.T) {
	dir := folder(t)
	// The demand at night and at noon, and the generation at noon.
	gross, metered := [3]float64{2, 2, 5}, [3]float64{2, 0, 3}
	for keys, want := range map[string][3]float64{
		"demand: load.csv, renewable: solar.csv":                             gross,
		"demand: gross.csv, renewable: gross.csv":                            gross,
		"meter: gross.csv":                                                   gross,
		"meter: load.csv, renewable: solar.csv":                              gross,
		"meter: [import.csv, export.csv, solar.csv]":                         gross,
		"meter: meter.csv, renewable: {file: solar.csv, behind_meter: true}": gross,
		"demand: {file: watts.csv, unit: W}, renewable: [{file: solar.csv, scale: 0.4}, {file: solar.csv, scale: 0.6}]":                                     gross,
		"demand: {file: last year.csv, typical_year: true}, renewable: solar.csv":                                                                           gross,
		`demand: [{file: sub/wide.csv, column: a (kW)}, {file: 'sub\wide.csv', column: b (kW)}], renewable: {file: sub/wide.csv, column: c (kW), scale: 5}`: gross,
		"meter: {file: meter.csv}":        metered,
		"meter: net.csv":                  metered,
		"meter: [import.csv, export.csv]": metered,
		"meter: meter.csv, renewable: {file: solar.csv, behind_meter: false}": {2, 0, 8},
		"demand: {file: holes.csv, missing: zero}, renewable: solar.csv":      {2, 0, 5},
	} {
		c, err := withFiles(dir, terms+"days: 2\nbuildings: [{name: house, "+keys+"}]")
		if err != nil {
			t.Errorf("%s: %v", keys, err)
			continue
		}
		b := c.Buildings[0]
		if got := [3]float64{b.DemandKW[1][3], b.DemandKW[1][12], b.RenewableKW[1][12]}; got != want || c.Validate() != nil || len(c.Warnings) != 1 {
			t.Errorf("%s: got %v, want %v; %q", keys, got, want, c.Warnings)
		}
	}
}

func TestStepSpanAndHourlyTariff(t *testing.T) {
	prices := strings.Repeat("0.2, ", 17) + strings.Repeat("0.4, ", 7)
	c := must(withFiles(folder(t), strings.Replace(terms, "0.3", "["+prices+"]", 1)+
		"step_hours: 0.25\ndays: all\nfirst_day: 2023-01-03\nlast_day: 2023-01-04\ntime_zone: Europe/Vienna\nbuildings: [{name: a, meter: meter.csv}]"))(t)
	if want := []community.Scenario{{Name: "2023-01-03", Probability: 0.5}, {Name: "2023-01-04", Probability: 0.5}}; !slices.Equal(c.Scenarios, want) {
		t.Errorf("the scenarios are %v", c.Scenarios)
	}
	if c.Steps() != 96 || c.Tariff.Buy[67] != 0.2 || c.Tariff.Buy[68] != 0.4 || c.PeriodsPerYear() != 365 || c.Buildings[0].RenewableKW[0][40] != 3 {
		t.Errorf("the tariff is %v and the generation %v", c.Tariff.Buy, c.Buildings[0].RenewableKW[0])
	}
}

func TestSlipsAndFaultsOfFiles(t *testing.T) {
	dir := folder(t)
	const good = "{name: a, meter: meter.csv}"
	for _, test := range []struct{ top, building, fault, warning string }{
		{building: "demand: load.csv, renewable: midnight.csv", warning: "the sun seems to shine at night: midnight.csv is centred on 00:"},
		{building: "demand: watts.csv, renewable: solar.csv", warning: `"b" uses 2000 kW on average`},
		{building: "demand: load.csv, renewable: {file: solar.csv, scale: 1000}", warning: "and generates 1042"},
		{building: "demand: dead.csv", warning: `every reading is 0 for "b" on 7 of 7 days`},
		{building: "demand: load.csv", warning: `nothing to store, for "b"`},
		{building: "meter: meter.csv, renewable: {file: solar.csv, scale: 0.1, behind_meter: true}", warning: "exports more than the plant"},
		{top: "step_hours: 0.5", building: "meter: gross.csv", warning: "spread evenly"},
		{top: "max_gap_hours: 5", building: "demand: holes.csv", warning: "7 gaps in holes.csv (35 h, 70 kWh)"},
		{building: "demand: holes.csv", fault: "raise max_gap_hours"},
		{building: "demand: nowhere.csv", fault: "line 4: buildings[1].demand: " + filepath.Join(dir, "nowhere.csv")},
		{building: "demand: sub/wide.csv", fault: `set the key "column"`},
		{building: "demand: {file: sub/wide.csv, column: zebra}", fault: `"column"`},
		{building: "demand: {file: load.csv, colunm: x}", fault: `did you mean "column"?`},
		{building: "demand: meter.csv", fault: "import alone is not the demand"},
		{building: "demand: solar.csv", fault: "and no consumption"},
		{building: "meter: export.csv", fault: "shows no import"},
		{building: "meter: meter.csv, renewable: solar.csv", fault: "set behind_meter"},
		{building: "meter: meter.csv, demand: load.csv", fault: "keep one"},
		{building: "renewable: solar.csv", fault: "demand: is missing"},
		{building: "demand: [1, 2]", fault: "numbers go under demand_kw"},
		{building: "demand_kw: [[1, 2]]", fault: "let every building name files"},
		{building: "demand: last year.csv", fault: "share no day"},
		{building: "demand: load.csv, grid_kw: 1", fault: `"b" needs 2 kW from the grid on 2023-01-01 at 00:00`},
		{building: "demand: {file: load.csv, scale: 1e12}", fault: "check its unit and scale"},
		{top: "days: 0", fault: "from 1 to 366, or all"},
		{top: "step_hours: 0.7", fault: "divides a day"},
		{top: "time_zone: Mars", fault: "such as Europe/Vienna"},
		{top: "first_day: 1.2.2023", fault: "year-month-day"},
		{top: "first_day: 2024-01-01", fault: "none lies between"},
		{top: "scenarios: [{name: x}]", fault: "remove this key"},
	} {
		if test.building == "" {
			test.building = "meter: gross.csv"
		}
		c, err := withFiles(dir, terms+test.top+"\nbuildings: ["+good+", {name: b, "+test.building+"}]")
		switch {
		case test.fault != "" && (err == nil || !strings.Contains(err.Error(), test.fault) || strings.Contains(err.Error(), "\n")):
			t.Errorf("%+v: got %v", test, err)
		case test.fault == "" && err != nil:
			t.Errorf("%+v: %v", test, err)
		case test.fault == "" && !strings.Contains(strings.Join(c.Warnings, "\n"), test.warning):
			t.Errorf("%+v: got %q", test, c.Warnings)
		}
	}
}

// BenchmarkYears shows that time and memory grow in step with the rows: compare one year with ten.
func BenchmarkYears(b *testing.B) {
	for _, years := range []int{1, 10} {
		b.Run(fmt.Sprint(years), func(b *testing.B) {
			dir, text := b.TempDir(), terms+"step_hours: 0.25\nbuildings:\n"
			for i := range 5 {
				row := 0.0
				file := table("Import (kWh),Export (kWh)", 365*years, 15*time.Minute, func(hour int) string {
					row++
					net := 1 - (2+math.Sin(row/float64(170+i)))*max(1-math.Abs(float64(hour-12))/5, 0)
					return fmt.Sprintf("%.3f,%.3f", max(net, 0), max(-net, 0))
				})
				if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".csv")), []byte(file), 0o600); err != nil {
					b.Fatal(err)
				}
				text += fmt.Sprintf("  - {name: b%d, meter: %[1]d.csv}\n", i)
			}
			b.ReportAllocs()
			for b.Loop() {
				must(withFiles(dir, text))(b)
			}
		})
	}
}
