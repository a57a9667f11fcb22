package cli

import (
	"maps"
	"math/big"
	"slices"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// stateOutput is all that qtui state prints.
type stateOutput struct {
	listing
	transcript
	document *document.Document
	seed     uint64
	// counts is nil without --shots.
	counts map[string]int
}

// stateJSON has the members that are short. registers, amplitudes and counts are streamed after them.
type stateJSON struct {
	Qubits   int        `json:"qubits"`
	Gates    int64      `json:"gates"`
	Position int64      `json:"position"`
	Path     []string   `json:"path"`
	Engine   sim.Engine `json:"engine"`
	Seed     uint64     `json:"seed"`
	NonZero  int        `json:"non_zero"`
	Ones     []float64  `json:"ones"`
	// Rough says that NonZero is only a bound, and Unproved that one of the largest amplitudes may be missing.
	Rough     bool        `json:"non_zero_rough,omitempty"`
	Unproved  bool        `json:"unproved,omitempty"`
	Discarded float64     `json:"discarded"`
	Watches   []watchJSON `json:"watches"`
	Given     *givenJSON  `json:"given,omitempty"`
	// Classical has each classical register's bits, with its first on the right.
	Classical map[string]string `json:"classical,omitempty"`
	// Variables has those in scope. Unfinished says that Gates counts only those known so far.
	Variables  []variableJSON `json:"variables,omitempty"`
	Unfinished bool           `json:"unfinished,omitempty"`
	Script     []stepJSON     `json:"script,omitzero"`
	Warnings   []string       `json:"warnings"`
}

type registerJSON struct {
	Name     string `json:"name"`
	Qubits   int    `json:"qubits"`
	Unproved bool   `json:"unproved,omitempty"`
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

type variableJSON struct {
	Name  string `json:"name"`
	Type  string `json:"type"`
	Value string `json:"value"`
}

type givenJSON struct {
	Expr string  `json:"expr"`
	P    float64 `json:"p"`
}

type watchJSON struct {
	Expr  string `json:"expr"`
	Value any    `json:"value"`
}

func (o stateOutput) writeJSON(j *jsonStream) {
	j.members(o.summary())
	streamList(j, "registers", slices.Values(o.Marginals), func(marginal debug.Marginal) {
		j.object(func() {
			j.members(registerJSON{marginal.Register.Name, marginal.Register.Size, marginal.Unproved})
			streamList(j, "probabilities", o.values(marginal), func(w sim.Weight) {
				j.value(valueJSON{w.Value.Int(), w.Value.Label(marginal.Register), w.P})
			})
		})
	})
	streamList(j, "amplitudes", o.amplitudes, func(a sim.Amplitude) {
		j.value(amplitudeJSON{a.Basis.Format(o.Circuit.Qubits()), real(a.Value) + 0, imag(a.Value) + 0})
	})
	if o.counts != nil {
		j.key("counts")
		j.object(func() {
			for _, outcome := range slices.Sorted(maps.Keys(o.counts)) {
				j.member(outcome, o.counts[outcome])
			}
		})
	}
	j.fail(o.err())
}

func (o stateOutput) summary() stateJSON {
	s := o.Snapshot
	state := stateJSON{
		Qubits: s.Circuit.Qubits(), Gates: s.Circuit.Gates(), Position: s.Position, Path: blockNames(s),
		Engine: s.Engine, Seed: o.seed, NonZero: s.NonZero, Ones: append([]float64{}, s.Ones...),
		Rough: s.Rough, Unproved: s.Unproved, Discarded: s.Discarded, Unfinished: s.Circuit.Unfinished(),
		Watches: []watchJSON{}, Classical: map[string]string{},
		Script: o.steps, Warnings: append(slices.Clip(o.document.Warnings), o.warnings...),
	}
	for _, register := range s.Circuit.Classical {
		state.Classical[register.Name] = sim.FormatBits(s.Bits[register.First:register.End()])
	}
	for _, v := range s.Variables {
		if !v.IsRegister {
			state.Variables = append(state.Variables, variableJSON{v.Name, v.Type, v.Value})
		}
	}
	for _, watch := range s.Watches {
		var value any = watch.Number
		if watch.Err != nil {
			value = nil
		} else if watch.IsTruth {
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
