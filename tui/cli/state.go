package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// mostListed bounds --top, since a listed amplitude takes over ten times the
// memory of a stored one.
const mostListed = 1 << 22

type stateFlags struct {
	choice  document.Choice
	options sim.Options
	at      string
	top     int
	asJSON  bool
}

func newStateCommand() *cobra.Command {
	var flags stateFlags
	cmd := &cobra.Command{
		Use:               "state SOURCE",
		Short:             "Print the state at a position",
		Example:           "  qtui state bandit_h2 --at G\n  qtui state bandit_h2 --circuit q_qpe --at Q_QPE/S0 --json",
		Args:              oneSource,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			if flags.top < 0 {
				return errors.New("--top must be 0 or more")
			}
			d, err := document.Open(args[0])
			if err != nil {
				return err
			}
			snapshot, err := flags.snapshot(cmd.Context(), d)
			if err != nil {
				return about(d, err)
			}
			if flags.asJSON {
				return printJSON(cmd.OutOrStdout(), newStateJSON(snapshot, flags.options.Seed))
			}
			return printState(cmd.OutOrStdout(), d, snapshot)
		},
	}
	addCircuit(cmd, &flags.choice)
	cmd.Flags().StringVar(&flags.at, "at", "end", "`POS`: start, end, a number of gates, or just after an operator such as G or M/S2")
	cmd.Flags().IntVar(&flags.top, "top", 32, "list the `N` likeliest amplitudes and values of each register; 0 is all")
	addSimulation(cmd, &flags.options)
	addJSON(cmd, &flags.asJSON)
	return cmd
}

func (f stateFlags) snapshot(ctx context.Context, d *document.Document) (*debug.Snapshot, error) {
	circuit, err := d.Circuit(f.choice)
	if err != nil {
		return nil, err
	}
	position, err := debug.Locate(ctx, circuit, f.at)
	if err != nil {
		return nil, err
	}
	session, err := debug.New(circuit, f.options)
	if err != nil {
		return nil, err
	}
	if err := session.Goto(ctx, position); err != nil {
		return nil, err
	}
	top := f.top
	if top == 0 || top > mostListed {
		if top = session.State().NonZero(); top > mostListed {
			return nil, fmt.Errorf("the state has %s non-zero amplitudes, and --top lists at most %s",
				humanize.Comma(int64(top)), humanize.Comma(mostListed))
		}
	}
	return session.Snapshot(debug.Request{Amplitudes: top, Values: top}), nil
}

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

type watchJSON struct {
	Expr  string `json:"expr"`
	Value any    `json:"value"`
}

func newStateJSON(s *debug.Snapshot, seed uint64) stateJSON {
	state := stateJSON{
		Qubits: s.Circuit.Qubits(), Gates: s.Circuit.Gates(), Position: s.Position, Path: blockNames(s),
		Engine: s.Engine, Seed: seed, NonZero: s.NonZero, Ones: append([]float64{}, s.Ones...),
		Registers: []registerJSON{}, Watches: []watchJSON{},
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

func printState(w io.Writer, d *document.Document, s *debug.Snapshot) error {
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
	return text.print(w)
}
