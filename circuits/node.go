package circuits

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"
	"weak"
)

// MaxGates is the greatest gate count. A count that would pass it stays at it,
// and [Circuit.Validate] refuses the circuit.
const MaxGates = math.MaxInt64 / 4

// Node is a gate or a block of nodes. It is a small, immutable value: a shared
// definition, seen forward or inverted and under some controls.
type Node struct {
	def      *definition
	inverted bool
	controls []Control
}

type definition struct {
	// A leaf has no info but its place, which keeps a million of them small.
	info  *Info
	place Place
	gates int64
	gate  *Gate
	// A block has either a body or a way to build one.
	body  *body
	later *deferred

	condition     *Condition
	amplification *Amplification
	fourier       Span
	scope         Scope
	barrier       *[]Span
	operands      *[]int
	arguments     *arguments
}

// body lists a block's children without having to hold them.
type body struct {
	count   int64
	child   func(i int64) Node
	ends    []int64 // where each child ends, or nil if all have the same size
	each    int64
	repeats bool
	// moreEnds carries ends on, where that is shared with a [List].
	moreEnds []int64
}

// deferred holds its body weakly, so that walking a huge circuit does not keep it.
type deferred struct {
	build func() []Node
	mu    sync.Mutex
	built weak.Pointer[body]
}

// Leaf returns the node for one gate.
func Leaf(gate Gate) Node { return LeafAt(0, gate) }

// LeafAt returns the node for a gate from a line of a source file.
func LeafAt(line int, gate Gate) Node { return Place{Line: int32(line)}.Leaf(gate) }

// Leaf returns the node for a gate from the place.
func (p Place) Leaf(gate Gate) Node {
	return Node{def: &definition{place: p, gates: 1, gate: &gate}}
}

// Barrier returns a block with no gates that stands across some qubits, given in order. It is only drawn.
func Barrier(place Place, qubits []Span) Node {
	n := Sequence(Info{Name: "barrier", About: "has no effect on the state"}.At(place))
	n.def.barrier = &qubits
	return n
}

// Barrier returns the qubits of a node made by [Barrier], or nil.
func (n Node) Barrier() []Span {
	if n.def.barrier == nil {
		return nil
	}
	return *n.def.barrier
}

// Leaves returns a node for each gate.
func Leaves(gates []Gate) []Node {
	nodes := make([]Node, len(gates))
	for i, gate := range gates {
		nodes[i] = Leaf(gate)
	}
	return nodes
}

// Sequence returns the block that runs its children in order.
func Sequence(info Info, children ...Node) Node {
	b := listed(children)
	return Node{def: &definition{info: info.stored(), gates: b.start(b.count), body: b}}
}

func listed(children []Node) *body {
	ends := make([]int64, len(children))
	total := int64(0)
	for i, child := range children {
		total = min(total+child.Gates(), MaxGates)
		ends[i] = total
	}
	return &body{count: int64(len(children)), ends: ends, child: func(i int64) Node { return children[i] }}
}

// Deferred returns a sequence whose children are built only when they are
// needed, perhaps more than once. They must hold exactly the given number of gates.
func Deferred(info Info, gates int64, build func() []Node) Node {
	return Node{def: &definition{info: info.stored(), gates: min(gates, MaxGates), later: &deferred{build: build}}}
}

// Repeat returns the block that runs child a number of times.
func Repeat(info Info, times int64, child Node) Node {
	n := Loop(info, times, child.Gates(), func(int64) Node { return child })
	n.def.body.repeats = true
	return n
}

// Loop returns a block whose turns are built on demand. Each holds gatesEach gates.
func Loop(info Info, turns, gatesEach int64, turn func(i int64) Node) Node {
	gates := int64(MaxGates)
	if gatesEach == 0 || turns <= MaxGates/gatesEach {
		gates = turns * gatesEach
	}
	return Node{def: &definition{info: info.stored(), gates: gates, body: &body{count: turns, each: gatesEach, child: turn}}}
}

// Inverse returns the node that undoes n.
func (n Node) Inverse() Node {
	n.inverted = !n.inverted
	return n
}

// Controlled returns n with more controls on all its gates.
func (n Node) Controlled(controls ...Control) Node {
	n.controls = joined(controls, n.controls)
	return n
}

func joined(outer, inner []Control) []Control {
	switch {
	case len(outer) == 0:
		return inner
	case len(inner) == 0:
		return outer
	}
	return slices.Concat(outer, inner)
}

// Plain returns n as it was defined: neither inverted nor controlled. Two
// plain nodes with the same [Node.ID] are the same.
func (n Node) Plain() Node { return Node{def: n.def} }

// ID identifies the definition that n shares with its inverted and controlled forms.
func (n Node) ID() ID { return ID{n.def} }

// ID is a comparable identity for a node's definition.
type ID struct{ def *definition }

// Inverted reports whether n runs its definition backward.
func (n Node) Inverted() bool { return n.inverted }

// Controls returns the controls that n puts on its definition.
func (n Node) Controls() []Control { return n.controls }

// Gates returns the number of positions in n.
func (n Node) Gates() int64 { return n.def.gates }

// Info returns what n's definition says about itself.
func (n Node) Info() Info {
	if n.def.info == nil {
		return Info{}.At(n.def.place)
	}
	return *n.def.info
}

// Place returns where n comes from.
func (n Node) Place() Place {
	if info := n.def.info; info != nil {
		return Place{Line: int32(info.Line), Offset: int32(info.Offset)}
	}
	return n.def.place
}

// Operands returns the qubits that [Node.WithOperands] gave a call, or nil.
func (n Node) Operands() []int {
	if n.def.operands == nil {
		return nil
	}
	return *n.def.operands
}

// WithOperands returns n as a call of a gate on some qubits.
func (n Node) WithOperands(qubits []int) Node {
	def := *n.def
	def.operands = &qubits
	n.def = &def
	return n
}

// WithInfo returns n under another description.
func (n Node) WithInfo(info Info) Node {
	def := *n.def
	def.info = info.stored()
	n.def = &def
	return n
}

// IsGate reports whether n is a leaf.
func (n Node) IsGate() bool { return n.def.gate != nil }

// Gate returns the gate of a leaf as it is applied: inverted if n is, and with
// the controls of all the blocks around it.
func (n Node) Gate() Gate {
	gate := *n.def.gate
	if n.inverted {
		gate = gate.Inverse()
	}
	gate.Controls = joined(n.controls, gate.Controls)
	return gate
}

// Label returns the name to show, such as "A†" or "Ry(1.266)".
func (n Node) Label() string {
	if n.IsGate() {
		return n.Gate().String()
	}
	label := cmp.Or(n.Info().Label, n.Info().Name)
	if n.inverted {
		label += "†"
	}
	return label
}

// Children is the contents of a block in the order they run. Each child
// carries the block's inversion and controls, so a walk need not track them.
type Children struct {
	block Node
	body  *body
}

// Children returns the contents of n. A gate has none.
func (n Node) Children() Children {
	switch {
	case n.def.body != nil:
		return Children{n, n.def.body}
	case n.def.later != nil:
		return Children{n, n.def.later.body()}
	}
	return Children{n, &body{}}
}

func (d *deferred) body() *body {
	d.mu.Lock()
	defer d.mu.Unlock()
	b := d.built.Value()
	if b == nil {
		b = listed(d.build())
		d.built = weak.Make(b)
	}
	return b
}

// Len returns the number of children.
func (c Children) Len() int64 { return c.body.count }

// Repeats reports whether the children are one node many times over.
func (c Children) Repeats() bool { return c.body.repeats }

// At returns child i.
func (c Children) At(i int64) Node {
	if c.block.inverted {
		return c.body.child(c.body.count - 1 - i).Inverse().Controlled(c.block.controls...)
	}
	return c.body.child(i).Controlled(c.block.controls...)
}

// Start returns the number of the block's gates before child i, for i up to Len.
func (c Children) Start(i int64) int64 {
	if c.block.inverted {
		return c.block.Gates() - c.body.start(c.body.count-i)
	}
	return c.body.start(i)
}

// Holding returns the index of the child that holds the block's gate at offset,
// or Len if the block ends before it.
func (c Children) Holding(offset int64) int64 {
	if c.body.ends == nil && c.body.each > 0 {
		return min(offset/c.body.each, c.Len())
	}
	return int64(sort.Search(int(c.Len()), func(i int) bool { return c.Start(int64(i)+1) > offset }))
}

func (b *body) start(i int64) int64 {
	switch {
	case i == 0:
		return 0
	case b.ends == nil:
		return i * b.each
	case i > int64(len(b.ends)):
		return b.moreEnds[int(i)-len(b.ends)-1]
	}
	return b.ends[i-1]
}
