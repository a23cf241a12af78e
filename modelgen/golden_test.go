package modelgen_test

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cesgen/cesgen/community"
	"github.com/cesgen/cesgen/milp"
	"github.com/cesgen/cesgen/modelgen"
	"github.com/cesgen/cesgen/writers/lp"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// byHand has figures that keep every coefficient round: the spread is 0.75, a kW of charge stores 0.8 kWh, a kW of
// discharge takes 2 kWh, and without storage a pays 2 and b pays 1.5.
func byHand() *community.Case {
	grid, discharge := 50.0, 3.0
	return &community.Case{
		Name: "by hand", StepHours: 1,
		Tariff: community.Tariff{Buy: []float64{1, 1}, Sell: []float64{0.25, 0.25}},
		Storage: community.Storage{
			EnergyCost: 0.1, PowerCost: 0.2, ChargeEfficiency: 0.8, DischargeEfficiency: 0.5, Boundary: community.Cyclic,
		},
		Limits:    community.Limits{GridKW: &grid, DischargeKW: &discharge},
		Scenarios: []community.Scenario{{Name: "day", Probability: 1}},
		Buildings: []community.Building{
			{Name: "a", DemandKW: [][]float64{{2, 4}}, RenewableKW: [][]float64{{10, 0}}, MinRUSKWh: 1},
			{Name: "b", DemandKW: [][]float64{{2.5, 1}}, RenewableKW: [][]float64{{0, 5}}},
		},
	}
}

func everySpec() (specs []modelgen.Spec) {
	for _, formulation := range []modelgen.Formulation{modelgen.Corrected, modelgen.Paper} {
		for _, kind := range modelgen.Kinds() {
			specs = append(specs, modelgen.Spec{Kind: kind, Formulation: formulation, OwnCosts: []float64{1.75, 1.25}, RentalPrice: 0.3})
		}
	}
	return specs
}

func build(t *testing.T, c *community.Case, spec modelgen.Spec) *modelgen.Model {
	t.Helper()
	m, err := modelgen.Build(c, spec)
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func familyOf(name string) string {
	family, _, _ := strings.Cut(name, "(")
	return family
}

// excerpt is one family of m's rows as an LP file, with only the columns that they hold.
func excerpt(t *testing.T, m *milp.Model, family string) []byte {
	t.Helper()
	part := &milp.Model{Name: family}
	var cols, rows milp.NameList
	for i := range m.NumRows() {
		if familyOf(m.RowName(i)) != family {
			continue
		}
		var terms []milp.Term
		index, values := m.Row(i)
		for k, j := range index {
			name := m.ColName(int(j))
			if !slices.Contains(cols, name) {
				cols = append(cols, name)
				part.AddColumn(m.Cost[j], m.ColLower[j], m.ColUpper[j], m.Integer[j])
			}
			terms = append(terms, milp.Term{Col: slices.Index(cols, name), Value: values[k]})
		}
		rows = append(rows, m.RowName(i))
		part.AddRow(m.RowLower[i], m.RowUpper[i], terms...)
	}
	part.ColNames, part.RowNames = cols, rows
	var text bytes.Buffer
	if err := lp.Write(&text, part, lp.Options{}); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

// A family's golden file shows it in the first model that has it, and again wherever the paper's ces differs.
func TestEachFamilyMatchesItsGoldenFileAndIsDocumented(t *testing.T) {
	reference, err := os.ReadFile("../docs/model.md")
	if err != nil {
		t.Fatal(err)
	}
	golden := map[string][]byte{}
	specs := everySpec()
	for _, spec := range []modelgen.Spec{specs[3], specs[4], specs[1], specs[2], specs[8]} {
		m := build(t, byHand(), spec)
		for i := range m.NumRows() {
			family := familyOf(m.RowName(i))
			text := excerpt(t, m.Model, family)
			if golden[family] == nil {
				golden[family] = text
			} else if (spec.Formulation == modelgen.Paper || family == "balance" && spec.Kind == modelgen.CMES) && !bytes.Equal(golden[family], text) {
				golden[family+"."+string(spec.Kind)+"-"+string(spec.Formulation)] = text
			}
			if !bytes.Contains(reference, []byte("`"+family+"`")) {
				t.Errorf("docs/model.md has no entry for %s", family)
			}
		}
	}
	for name, text := range golden {
		path := filepath.Join("testdata", name+".lp")
		if *update {
			if err := os.WriteFile(path, text, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(path); err != nil || !bytes.Equal(text, want) {
			t.Errorf("%s differs (%v); the model now gives\n%s", path, err, text)
		}
	}
	for _, spec := range specs {
		m := build(t, byHand(), spec)
		for i := range m.NumRows() {
			if family := familyOf(m.RowName(i)); golden[family] == nil {
				t.Errorf("%s has no golden file", family)
			}
		}
	}
}
