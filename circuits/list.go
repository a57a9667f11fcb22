package circuits

// packedFrom is the length from which a list packs its gates, which then take an eighth of the memory.
const packedFrom = 1 << 12

// List collects the children of a block. A block made from it shares its memory, and stays as it is when the list grows.
type List struct {
	nodes []Node
	ends  []int64
	// entries stands for the children past the first packedFrom.
	entries []entry
	angles  []float64
	scopes  []Scope
}

// entry is a gate with at most one control, or else the index of a node.
type entry struct {
	line, target, partner, control int32
	// index is that of the first of its angles, or of the node.
	index, scope int32
	kind         Kind
	adjoint      bool
	packed       bool
}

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

func (l *List) pack(n Node) entry {
	gate := n.def.gate
	isPlain := gate != nil && !n.inverted && n.controls == nil && n.def.info == nil && gate.Unitary() && gate.Note == ""
	if !isPlain || len(gate.Controls) > 1 || len(gate.Controls) == 1 && gate.Controls[0].OnZero {
		l.nodes = append(l.nodes, n)
		return entry{index: int32(len(l.nodes) - 1)}
	}
	if len(l.scopes) == 0 || l.scopes[len(l.scopes)-1] != n.def.scope {
		l.scopes = append(l.scopes, n.def.scope)
	}
	e := entry{
		line: int32(n.def.line), target: int32(gate.Target), partner: int32(gate.Partner), control: -1,
		index: int32(len(l.angles)), scope: int32(len(l.scopes) - 1), kind: gate.Kind, adjoint: gate.Adjoint, packed: true,
	}
	if len(gate.Controls) == 1 {
		e.control = int32(gate.Controls[0].Qubit)
	}
	l.angles = append(l.angles, gate.Angles[:kinds[gate.Kind].angles]...)
	return e
}

func (l *List) at(i int64) Node {
	if i < packedFrom {
		return l.nodes[i]
	}
	e := l.entries[i-packedFrom]
	if !e.packed {
		return l.nodes[e.index]
	}
	gate := Gate{Kind: e.kind, Adjoint: e.adjoint, Target: int(e.target), Partner: int(e.partner)}
	copy(gate.Angles[:kinds[e.kind].angles], l.angles[e.index:])
	if e.control >= 0 {
		gate.Controls = []Control{{Qubit: int(e.control)}}
	}
	leaf := LeafAt(int(e.line), gate)
	leaf.def.scope = l.scopes[e.scope]
	return leaf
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
