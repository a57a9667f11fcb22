package circuits

import "slices"

// packedFrom is the length from which a list packs its gates, which then take an eighth of the memory.
const packedFrom = 1 << 12

// recentRecipes is how far back a list looks for a recipe that it already has.
const recentRecipes = 16

// List collects the children of a block. A block made from it shares its memory, and stays as it is when the list grows.
type List struct {
	nodes []Node
	ends  []int64
	// entries stands for the children past the first packedFrom, and the rest holds their parts.
	entries []entry
	angles  []float64
	wires   []int32
	recipes []*Recipe
	// Each of scopes holds from the entry whose index is beside it in scopeStarts.
	scopes      []Scope
	scopeStarts []int32
}

// Recipe builds any call of one operator.
type Recipe struct {
	Angles, Qubits int
	Build          func(place Place, angles []float64, qubits []int) Node
}

// entry is a packed child. Its numbers are indexes into the list's parts.
type entry struct {
	place         Place
	angles, wires int32
	// index is that of the node or the recipe, or the number of a gate's controls.
	index   int32
	form    form
	kind    Kind
	adjoint bool
}

type form uint8

const (
	wholeNode form = iota
	// A gate's wires are its target, partner and bit, and then its controls, with ^qubit for one on zero.
	packedGate
	packedCall
)

// Len returns the number of children.
func (l *List) Len() int { return len(l.ends) }

// Gates returns the number of gates in the children.
func (l *List) Gates() int64 {
	if len(l.ends) == 0 {
		return 0
	}
	return l.ends[len(l.ends)-1]
}

// Append adds a child.
func (l *List) Append(n Node) {
	l.ends = append(l.ends, min(l.Gates()+n.Gates(), MaxGates))
	if len(l.ends) > packedFrom {
		l.entries = append(l.entries, l.pack(n))
	} else {
		l.nodes = append(l.nodes, n)
	}
}

// AppendCall adds a child that a recipe has built. A long list keeps only what builds it again.
func (l *List) AppendCall(n Node, recipe *Recipe, angles []float64, qubits []int) {
	if l.Len() < packedFrom {
		l.Append(n)
		return
	}
	e := l.newEntry(packedCall, n, angles)
	e.index = int32(len(l.recipes))
	for i := max(len(l.recipes)-recentRecipes, 0); i < len(l.recipes); i++ {
		if l.recipes[i] == recipe {
			e.index = int32(i)
		}
	}
	if int(e.index) == len(l.recipes) {
		l.recipes = append(l.recipes, recipe)
	}
	for _, qubit := range qubits {
		l.wires = append(l.wires, int32(qubit))
	}
	l.ends, l.entries = append(l.ends, min(l.Gates()+n.Gates(), MaxGates)), append(l.entries, e)
}

func (l *List) newEntry(form form, n Node, angles []float64) entry {
	if len(l.scopes) == 0 || l.scopes[len(l.scopes)-1] != n.def.scope {
		l.scopes, l.scopeStarts = append(l.scopes, n.def.scope), append(l.scopeStarts, int32(len(l.entries)))
	}
	e := entry{form: form, place: n.Place(), angles: int32(len(l.angles)), wires: int32(len(l.wires))}
	l.angles = append(l.angles, angles...)
	return e
}

func (l *List) pack(n Node) entry {
	gate := n.def.gate
	if gate == nil || n.inverted || n.controls != nil || n.def.info != nil || gate.Note != "" {
		l.nodes = append(l.nodes, n)
		return entry{form: wholeNode, index: int32(len(l.nodes) - 1)}
	}
	e := l.newEntry(packedGate, n, gate.Angles[:kinds[gate.Kind].angles])
	e.kind, e.adjoint, e.index = gate.Kind, gate.Adjoint, int32(len(gate.Controls))
	l.wires = append(l.wires, int32(gate.Target), int32(gate.Partner), int32(gate.Bit))
	for _, control := range gate.Controls {
		wire := int32(control.Qubit)
		if control.OnZero {
			wire = ^wire
		}
		l.wires = append(l.wires, wire)
	}
	return e
}

func (l *List) at(i int64) Node {
	if i < packedFrom {
		return l.nodes[i]
	}
	switch e := l.entries[i-packedFrom]; e.form {
	case packedGate:
		return l.gateOf(e, l.scopeOf(i-packedFrom))
	case packedCall:
		return l.callOf(e, l.scopeOf(i-packedFrom))
	default:
		return l.nodes[e.index]
	}
}

func (l *List) scopeOf(entry int64) Scope {
	after, _ := slices.BinarySearch(l.scopeStarts, int32(entry)+1)
	return l.scopes[after-1]
}

func (l *List) gateOf(e entry, scope Scope) Node {
	wires := l.wires[e.wires:]
	gate := Gate{Kind: e.kind, Adjoint: e.adjoint, Target: int(wires[0]), Partner: int(wires[1]), Bit: int(wires[2])}
	copy(gate.Angles[:kinds[e.kind].angles], l.angles[e.angles:])
	for _, wire := range wires[3 : 3+e.index] {
		gate.Controls = append(gate.Controls, Control{Qubit: int(max(wire, ^wire)), OnZero: wire < 0})
	}
	leaf := e.place.Leaf(gate)
	leaf.def.scope = scope
	return leaf
}

func (l *List) callOf(e entry, scope Scope) Node {
	recipe := l.recipes[e.index]
	qubits := make([]int, recipe.Qubits)
	for i := range qubits {
		qubits[i] = int(l.wires[int(e.wires)+i])
	}
	return recipe.Build(e.place, l.angles[e.angles:][:recipe.Angles:recipe.Angles], qubits).WithScope(scope)
}

// Block returns the sequence of the children so far, and then of some more. It takes no time for the former.
func (l *List) Block(info Info, more ...Node) Node {
	sofar := *l
	b := &body{count: int64(l.Len() + len(more)), ends: l.ends, moreEnds: make([]int64, len(more))}
	if b.ends == nil {
		b.ends = []int64{}
	}
	total := l.Gates()
	for i, n := range more {
		total = min(total+n.Gates(), MaxGates)
		b.moreEnds[i] = total
	}
	b.child = func(i int64) Node {
		if beyond := int(i) - sofar.Len(); beyond >= 0 {
			return more[beyond]
		}
		return sofar.at(i)
	}
	return Node{def: &definition{info: info.stored(), gates: total, body: b}}
}

// Edited returns a block with some children replaced, or left out where the replacement is nil. It shares the others.
func (n Node) Edited(changes map[int64]*Node) Node {
	children, total := n.Children(), int64(0)
	kept, ends := make([]int64, 0, children.Len()), make([]int64, 0, children.Len())
	for i := range children.Len() {
		gates := children.Start(i+1) - children.Start(i)
		if replacement, changed := changes[i]; replacement != nil {
			gates = replacement.Gates()
		} else if changed {
			continue
		}
		total = min(total+gates, MaxGates)
		kept, ends = append(kept, i), append(ends, total)
	}
	child := func(i int64) Node {
		if replacement := changes[kept[i]]; replacement != nil {
			return *replacement
		}
		return children.At(kept[i])
	}
	return Node{def: &definition{info: n.Info().stored(), gates: total, body: &body{count: int64(len(kept)), ends: ends, child: child}}}
}
