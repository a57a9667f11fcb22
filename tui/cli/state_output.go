package cli

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

type stateJSON struct {
	Qubits     int             `json:"qubits"`
	Gates      int64           `json:"gates"`
	Position   int64           `json:"position"`
	Path       []string        `json:"path"`
	Engine     sim.Engine      `json:"engine"`
	Seed       uint64          `json:"seed"`
	NonZero    int             `json:"non_zero"`
	Ones       []float64       `json:"ones"`
	Registers  []registerJSON  `json:"registers"`
	Amplitudes []amplitudeJSON `json:"amplitudes"`
	Watches    []watchJSON     `json:"watches"`
	Given      *givenJSON      `json:"given,omitempty"`
	// Classical has each classical register's bits, with its first on the right.
	Classical map[string]string `json:"classical,omitempty"`
	Counts    map[string]int    `json:"counts,omitempty"`
	Script    []stepJSON        `json:"script,omitzero"`
	Warnings  []string          `json:"warnings"`
}

type registerJSON struct {
	Name          string      `json:"name"`
	Qubits        int         `json:"qubits"`
	Probabilities []valueJSON `json:"probabilities"`
}

type valueJSON struct {
	Value *big.Int `json:"value"`
	Label string   `json:"label"`
	P     float64  `json:"p"`
}

type amplitudeJSON struct {
	Bits string  `json:"bits"`
	Re   float64 `json:"re"`
	Im   float64 `json:"im"`
}

type givenJSON struct {
	Expr string  `json:"expr"`
	P    float64 `json:"p"`
}

type watchJSON struct {
	Expr  string `json:"expr"`
	Value any    `json:"value"`
}

func newStateJSON(s *debug.Snapshot, seed uint64, counts map[string]int) stateJSON {
	state := stateJSON{
		Qubits: s.Circuit.Qubits(), Gates: s.Circuit.Gates(), Position: s.Position, Path: blockNames(s),
		Engine: s.Engine, Seed: seed, NonZero: s.NonZero, Ones: append([]float64{}, s.Ones...),
		Registers: []registerJSON{}, Watches: []watchJSON{}, Classical: map[string]string{}, Counts: counts,
	}
	for _, register := range s.Circuit.Classical {
		state.Classical[register.Name] = sim.FormatBits(s.Bits[register.First:register.End()])
	}
	for _, marginal := range s.Marginals {
		register := registerJSON{Name: marginal.Register.Name, Qubits: marginal.Register.Size}
		for _, value := range marginal.Values {
			register.Probabilities = append(register.Probabilities, valueJSON{value.Value.Int(), value.Value.Label(marginal.Register), value.P})
		}
		state.Registers = append(state.Registers, register)
	}
	for _, a := range s.Amplitudes {
		state.Amplitudes = append(state.Amplitudes, amplitudeJSON{a.Basis.Format(state.Qubits), real(a.Value) + 0, imag(a.Value) + 0})
	}
	for _, watch := range s.Watches {
		var value any = watch.Number
		if watch.IsTruth {
			value = watch.Number != 0
		}
		state.Watches = append(state.Watches, watchJSON{watch.Text, value})
	}
	if s.Given != "" {
		state.Given = &givenJSON{s.Given, s.Chance}
	}
	return state
}

// blockNames returns the blocks around the next gate, as --at takes them.
func blockNames(s *debug.Snapshot) (names []string) {
	for _, frame := range s.Path {
		if !frame.IsGate() {
			names = append(names, debug.Name(frame.Node))
		}
	}
	return names
}

func printState(w io.Writer, d *document.Document, s *debug.Snapshot, flags stateFlags, counts map[string]int) error {
	var text report
	text.line("%s", d.Title)
	text.row("position", fmt.Sprintf("%s of %s gates, in %s", humanize.Comma(s.Position), humanize.Comma(s.Circuit.Gates()), strings.Join(blockNames(s), "/")))
	text.row("state", fmt.Sprintf("%d qubits, %s, %s non-zero amplitudes", s.Circuit.Qubits(), s.Engine, humanize.Comma(int64(s.NonZero))))
	if last := s.Path[len(s.Path)-1]; last.IsGate() {
		text.row("next", s.Circuit.Describe(last.Node))
	}
	if d.Program != nil && d.Program.Rounding > 0 {
		text.row("rounding", fmt.Sprintf("returns are rounded by at most %.3g, which ε = %.4g includes", d.Program.Rounding, d.Program.Epsilon))
	}
	if d.QASM != nil && (s.Circuit.Bits() > 0 || counts != nil) {
		text.row("seed", fmt.Sprint(flags.options.Seed))
	}
	for _, register := range s.Circuit.Classical {
		text.row("bits", register.Name+" = "+sim.FormatBits(s.Bits[register.First:register.End()]))
	}
	if closing := len(s.Circuit.Readout); closing > 0 && counts == nil {
		text.row("readout", fmt.Sprintf("%d closing measurements are not applied; --shots N counts their outcomes", closing))
	}
	if s.Given != "" {
		text.row("given", fmt.Sprintf("%s, which has probability %.9g", source.Printable(s.Given), s.Chance))
	}
	for _, watch := range s.Watches {
		text.row("watch", fmt.Sprintf("%s = %v", source.Printable(watch.Text), watch.Reading))
	}
	marginals := slices.DeleteFunc(slices.Clone(s.Marginals), func(m debug.Marginal) bool { return m.Register.Size == 0 })

	text.line("")
	text.row("register", "value", "probability")
	for _, marginal := range marginals {
		name := marginal.Register.Name
		for _, value := range marginal.Values {
			text.row(name, value.Value.Label(marginal.Register), fmt.Sprintf("%.9f", value.P))
			name = ""
		}
		if more := marginal.Possible - len(marginal.Values); more > 0 {
			text.row("", humanize.Comma(int64(more))+" more", "")
		}
	}

	text.line("")
	var heading []string
	for _, marginal := range marginals {
		heading = append(heading, marginal.Register.Name)
	}
	text.row(append(heading, "amplitude", "probability")...)
	for _, a := range s.Amplitudes {
		var cells []string
		for _, marginal := range marginals {
			cells = append(cells, a.Basis.Slice(marginal.Register.Span).Label(marginal.Register))
		}
		amplitude := strings.ReplaceAll(fmt.Sprintf("%+.9f %+.9fi", real(a.Value), imag(a.Value)), "-0.000000000", "+0.000000000")
		text.row(append(cells, amplitude, fmt.Sprintf("%.9f", a.P()))...)
	}
	if counts != nil {
		text.line("")
		text.row("outcome", "shots")
		for _, outcome := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) }) {
			text.row(outcome, fmt.Sprint(counts[outcome]))
		}
	}
	return text.print(w)
}
