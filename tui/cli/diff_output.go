package cli

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/compare"
)

type diffJSON struct {
	Equal      bool            `json:"equal"`
	Fidelity   float64         `json:"fidelity"`
	FidelityOf compare.Measure `json:"fidelity_of"`
	EveryInput bool            `json:"every_input"`
	Proved     bool            `json:"proved"`
	Samples    int             `json:"samples"`
	Deferred   int             `json:"deferred"`
	Engine     sim.Engine      `json:"engine"`
	Seed       uint64          `json:"seed"`
	WorkA      []string        `json:"work_a"`
	WorkB      []string        `json:"work_b"`
	*contrastJSON
	Order    *orderJSON `json:"order,omitempty"`
	Warnings []string   `json:"warnings"`
}

type contrastJSON struct {
	Input      string             `json:"input,omitempty"`
	Difference compare.Difference `json:"difference"`
	Distance   float64            `json:"distance"`
	Complete   bool               `json:"complete"`
	Outcomes   []differingJSON    `json:"outcomes"`
}

type differingJSON struct {
	Bits  string  `json:"bits"`
	Label string  `json:"label"`
	A     float64 `json:"a"`
	B     float64 `json:"b"`
	Phase float64 `json:"phase"`
}

type orderJSON struct {
	Qubits   []int   `json:"qubits"`
	Reversed bool    `json:"reversed"`
	AtEnd    bool    `json:"output_only"`
	Fidelity float64 `json:"fidelity"`
	Proved   bool    `json:"proved"`
}

func (f diffFlags) newJSON(r compare.Result) diffJSON {
	object := diffJSON{
		Equal: r.Equal, Fidelity: r.Fidelity, FidelityOf: r.Measure, EveryInput: f.options.EveryInput, Proved: r.Proved, Samples: r.Samples,
		Deferred: r.Deferred, Engine: r.Engine, Seed: f.options.Seed, WorkA: r.WorkA, WorkB: r.WorkB,
		Warnings: append([]string{}, r.Warnings...),
	}
	if !r.Equal {
		outcomes := make([]differingJSON, len(r.Outcomes))
		for i, outcome := range r.Outcomes {
			outcomes[i] = differingJSON(outcome)
		}
		object.contrastJSON = &contrastJSON{r.Input, cmp.Or(r.Difference, compare.Unknown), r.Distance, r.Complete, outcomes}
	}
	if o := r.Order; o != nil {
		object.Order = &orderJSON{Qubits: o.Partners, Reversed: o.Reversed, AtEnd: o.AtEnd, Fidelity: o.Fidelity, Proved: o.Proved}
	}
	return object
}

func (f diffFlags) print(cmd *cobra.Command, sides [2]compare.Side, r compare.Result) error {
	for _, warning := range r.Warnings {
		cmd.PrintErrln("qtui: warning:", source.Printable(warning))
	}
	if f.asJSON {
		return printJSON(cmd.OutOrStdout(), f.newJSON(r))
	}
	var text report
	text.line("%s", r.Summary())
	for i, work := range [][]string{r.WorkA, r.WorkB} {
		size := fmt.Sprintf("%s, width %d", sides[i].Name, sides[i].Qubits())
		if len(work) > 0 && r.Order == nil {
			size += ", with work qubits " + shortened(strings.Join(work, ", "))
		}
		text.row([]string{"A", "B"}[i], source.Printable(size))
	}
	text.row("fidelity", compare.FormatFidelity(r.Fidelity)+fidelityNote(r))
	text.row("method", f.method(r))
	if r.Deferred > 0 {
		text.row("deferred", fmt.Sprintf("each measurement or reset in mid-circuit, %d in all, is kept in a qubit", r.Deferred))
	}
	if r.Order != nil {
		text.row("order", fmt.Sprintf("%s; with that, the fidelity is %s", r.Order, compare.FormatFidelity(r.Order.Fidelity)))
	}
	if f.options.EveryInput && r.Difference != "" && r.Order == nil {
		text.row("input", cmp.Or(r.Input, "all zeros"))
	}
	if r.Order == nil {
		reportOutcomes(&text, r.Contrast)
	}
	return text.print(cmd.OutOrStdout())
}

func fidelityNote(r compare.Result) string {
	switch r.Measure {
	case compare.OfOperator:
		return ", of the operators"
	case compare.OfInput:
		return ", on the worst input tried"
	}
	return ""
}

func (f diffFlags) method(r compare.Result) string {
	switch {
	case r.Measure == compare.OfState:
		return fmt.Sprintf("simulated from all zeros, %s engine", r.Engine)
	case r.Measure == compare.OfOperator:
		return fmt.Sprintf("proved on halves of Bell pairs, %s engine", r.Engine)
	case r.Proved:
		return fmt.Sprintf("proved by an input found in sampling, %s engine, seed %d", r.Engine, f.options.Seed)
	}
	return fmt.Sprintf("sampled, %s engine, seed %d; a difference on few inputs can be missed", r.Engine, f.options.Seed)
}

func reportOutcomes(text *report, contrast compare.Contrast) {
	if len(contrast.Outcomes) == 0 {
		return
	}
	text.line("")
	text.row("outcome", "P in A", "P in B", "phase of B from A")
	for _, o := range contrast.Outcomes {
		phase := ""
		if degrees := o.Phase * 180 / math.Pi; math.Abs(degrees) > 1e-6 {
			phase = fmt.Sprintf("%+.6g°", degrees)
		}
		text.row(source.Printable(shortened(o.Label)), chance(o.A), chance(o.B), phase)
	}
	if !contrast.Complete {
		text.line("These differ most among the likeliest. There are too many outcomes to look at all.")
	}
}

// chance writes a probability, with an exponent where it is small but more than rounding.
func chance(p float64) string {
	if p > 1e-20 && p < 1e-6 {
		return fmt.Sprintf("%.5e", p)
	}
	return fmt.Sprintf("%.9f", p)
}

// shortened keeps both ends of a long text.
func shortened(text string) string {
	const each = 48
	if runes := []rune(text); len(runes) > 2*each {
		return string(runes[:each]) + " … " + string(runes[len(runes)-each:])
	}
	return text
}
