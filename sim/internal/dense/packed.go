package dense

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// Idle qubits are looked for in a circuit of more than alwaysStored qubits, and at most mostScanned gates.
	alwaysStored, mostScanned = 16, 1 << 22
	// mostActive ends the search, since no memory holds more.
	mostActive = 40
)

// activeQubits returns, in order, the qubits that a circuit's gates use. It returns nil unless some are known to be idle.
func activeQubits(c *circuits.Circuit) (active []int) {
	if c.Qubits() <= alwaysStored || c.Gates() > mostScanned || c.Support > 0 || c.Unfinished() {
		return nil
	}
	used := make([]bool, c.Qubits())
	for gate := range c.Root.All() {
		for _, qubit := range gate.Qubits() {
			if qubit >= 0 && qubit < len(used) && !used[qubit] {
				used[qubit], active = true, append(active, qubit)
			}
		}
		if len(active) == len(used) || len(active) > mostActive {
			return nil
		}
	}
	slices.Sort(active)
	return active
}

// packed is a dense state of just the active qubits. All the others hold 0.
type packed struct {
	*state
	qubits int
	// active is in rising order, so basis states keep theirs. places has each qubit's index in it, or −1.
	active, places []int
}

func newPacked(qubits int, active []int) *packed {
	p := &packed{state: newState(len(active), nil), qubits: qubits, active: active, places: slices.Repeat([]int{-1}, qubits)}
	for place, qubit := range active {
		p.places[qubit] = place
	}
	return p
}

func (p *packed) Qubits() int { return p.qubits }

func (p *packed) Clone(spare engine.Engine) engine.Engine {
	clone := *p
	var inner engine.Engine
	if earlier, ok := spare.(*packed); ok {
		inner = earlier.state
	}
	clone.state = p.state.Clone(inner).(*state)
	return &clone
}

func (p *packed) HasShortcut(circuits.Node, int64) bool { return false }

func (p *packed) Overlaps(engine.Allowance, engine.Slices) ([][2]complex128, error) {
	return nil, engine.ErrDeclined
}

func (p *packed) Apply(allowed engine.Allowance, gates []circuits.Gate) (int, error) {
	moved := slices.Clone(gates)
	for i := range moved {
		gate := &moved[i]
		if len(gate.Targets()) > 0 {
			gate.Target = p.places[gate.Target]
		}
		if len(gate.Targets()) > 1 {
			gate.Partner = p.places[gate.Partner]
		}
		gate.Controls, _ = p.controls(gate.Controls)
	}
	return p.state.Apply(allowed, moved)
}

// controls returns those on active qubits, and whether the others are met.
func (p *packed) controls(controls []circuits.Control) (moved []circuits.Control, met bool) {
	for _, control := range controls {
		if place := p.places[control.Qubit]; place >= 0 {
			moved = append(moved, circuits.Control{Qubit: place, OnZero: control.OnZero})
		} else if !control.OnZero {
			return nil, false
		}
	}
	return moved, true
}

// selection is the active qubits of a list: their places in the state, and their bits in the list's value.
type selection struct{ places, bits []int }

func (p *packed) selection(qubits []int) (s selection) {
	for bit, qubit := range qubits {
		if p.places[qubit] >= 0 {
			s.places, s.bits = append(s.places, p.places[qubit]), append(s.bits, bit)
		}
	}
	return s
}

func (s selection) widen(value uint64) uint64 { return uint64(spreadOver(s.bits, int(value))) }

// widened returns a value of any width with its bits moved to some places.
func widened(value uint64, bits []int, width int) engine.Bits {
	wide := make(engine.Bits, engine.WordsFor(width))
	for i, bit := range bits {
		wide[bit/64] |= (value >> i & 1) << (bit % 64)
	}
	return wide
}

// narrowed undoes widened.
func narrowed(value engine.Bits, bits []int) engine.Bits {
	var narrow uint64
	for i, bit := range bits {
		narrow |= value.Bit(bit) << i
	}
	return engine.Bits{narrow}
}

func narrowedPage(page engine.Page, bits []int) engine.Page {
	if page.After != nil {
		page.After = &engine.Weight{Value: narrowed(page.After.Value, bits), P: page.After.P}
	}
	return page
}

func (p *packed) Project(allowed engine.Allowance, qubits []int, keep func(uint64) bool, scale float64) error {
	s := p.selection(qubits)
	return p.state.Project(allowed, s.places, func(value uint64) bool { return keep(s.widen(value)) }, scale)
}

func (p *packed) Amplitude(basis engine.Bits) complex128 {
	narrow := narrowed(basis, p.active)
	if widened(narrow[0], p.active, p.qubits).Compare(basis.Slice(circuits.Span{Size: p.qubits})) != 0 {
		return 0
	}
	return p.state.Amplitude(narrow)
}

func (p *packed) Top(allowed engine.Allowance, page engine.Page, where []circuits.Control) (engine.Leaders[engine.Amplitude], error) {
	where, met := p.controls(where)
	if !met {
		return engine.Leaders[engine.Amplitude]{}, nil
	}
	top, err := p.state.Top(allowed, narrowedPage(page, p.active), where)
	for i, a := range top.Entries {
		top.Entries[i].Basis = widened(a.Basis[0], p.active, p.qubits)
	}
	return top, err
}

func (p *packed) Likeliest(
	allowed engine.Allowance, page engine.Page, span circuits.Span,
) (engine.Leaders[engine.Weight], engine.Count, error) {
	s := p.selection(span.Qubits())
	inner := circuits.Span{Size: len(s.places)}
	if len(s.places) > 0 {
		inner.First = s.places[0]
	}
	values, possible, err := p.state.Likeliest(allowed, narrowedPage(page, s.bits), inner)
	for i, w := range values.Entries {
		values.Entries[i].Value = widened(w.Value[0], s.bits, span.Size)
	}
	return values, possible, err
}

func (p *packed) Ones(allowed engine.Allowance) ([]float64, error) {
	narrow, err := p.state.Ones(allowed)
	ones := make([]float64, p.qubits)
	for place, one := range narrow {
		ones[p.active[place]] = one
	}
	return ones, err
}

func (p *packed) Table(_ engine.Allowance, qubits []int) ([]float64, error) {
	s, table := p.selection(qubits), make([]float64, 1<<len(qubits))
	for value, chance := range p.table(s.places) {
		table[s.widen(uint64(value))] = chance
	}
	return table, nil
}

func (p *packed) Joint(allowed engine.Allowance, qubits []int, visit func(value uint64, p float64)) error {
	s := p.selection(qubits)
	return p.state.Joint(allowed, s.places, func(value uint64, chance float64) { visit(s.widen(value), chance) })
}

func (p *packed) Reduce(allowed engine.Allowance, other engine.Engine, qubits []int) ([]complex128, error) {
	s := p.selection(qubits)
	narrow, err := p.state.Reduce(allowed, other.(*packed).state, s.places)
	size, matrix := uint64(1)<<len(s.places), make([]complex128, 1<<(2*len(qubits)))
	for i, entry := range narrow {
		matrix[s.widen(uint64(i)/size)<<len(qubits)|s.widen(uint64(i)%size)] = entry
	}
	return matrix, err
}

func (p *packed) Sample(allowed engine.Allowance, draws []float64, inOrder bool, visit func(basis engine.Bits, shots int)) error {
	return p.state.Sample(allowed, draws, inOrder, func(basis engine.Bits, shots int) { visit(widened(basis[0], p.active, p.qubits), shots) })
}
