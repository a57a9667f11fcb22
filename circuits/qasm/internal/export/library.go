package export

import (
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// definition is a gate definition. Its body acts on the qubits of the first
// block that had this content, and its arguments are named after them.
type definition struct {
	name, about string
	body        []*statement
	index       int
	// arguments is in rising order. firstUse gives each one's rank in the body.
	arguments, firstUse []int
	// gates counts the body's primitives once all calls are expanded.
	gates int64
	// operator is the name under which a bill lists it, if any.
	operator string
}

// library holds definitions, each after those that it calls.
type library struct {
	definitions []*definition
	byContent   map[[sha256.Size]byte]*definition
}

// define returns a call that does what body does. Bodies of the same name that
// differ only in which qubits they act on share a definition.
func (l *library) define(name, about string, body []*statement) *statement {
	content := fingerprint{ranks: map[int]int{}}
	content.text(name)
	content.body(body)
	key := sha256.Sum256(content.bytes)

	d := l.byContent[key]
	if d == nil {
		d = &definition{name: name, about: about, body: body, index: len(l.definitions), gates: expandedGates(body)}
		d.arguments = slices.Sorted(maps.Keys(content.ranks))
		for _, qubit := range d.arguments {
			d.firstUse = append(d.firstUse, content.ranks[qubit])
		}
		if l.byContent == nil {
			l.byContent = map[[sha256.Size]byte]*definition{}
		}
		l.definitions, l.byContent[key] = append(l.definitions, d), d
	}
	qubits := make([]int, len(d.firstUse))
	for i, rank := range d.firstUse {
		qubits[i] = content.qubits[rank]
	}
	return &statement{kind: call, callee: d, qubits: qubits}
}

// expandedGates counts the primitives of a body with no loops, up to [circuits.MaxGates].
func expandedGates(body []*statement) (gates int64) {
	for _, s := range body {
		switch s.kind {
		case primitive:
			gates++
		case call:
			gates += s.callee.gates
		case branch:
			gates += expandedGates(s.inner.body)
		}
		gates = min(gates, circuits.MaxGates)
	}
	return gates
}

// fingerprint encodes a unitary body with its qubits ranked by first use.
type fingerprint struct {
	bytes  []byte
	ranks  map[int]int
	qubits []int
}

func (f *fingerprint) body(body []*statement) {
	f.number(len(body))
	for _, s := range body {
		f.bytes = append(f.bytes, byte(s.kind), byte(s.gate))
		f.bytes = binary.AppendUvarint(f.bytes, math.Float64bits(s.angle))
		f.flag(s.inverted)
		f.text(s.text)
		f.number(len(s.controls))
		for _, control := range s.controls {
			f.flag(control.OnZero)
			f.qubit(control.Qubit)
		}
		f.number(len(s.qubits))
		for _, qubit := range s.qubits {
			f.qubit(qubit)
		}
		switch s.kind {
		case call:
			f.number(s.callee.index)
		case loop:
			f.bytes = binary.AppendVarint(f.bytes, s.inner.times)
			f.body(s.inner.body)
		}
	}
}

func (f *fingerprint) qubit(qubit int) {
	rank, seen := f.ranks[qubit]
	if !seen {
		rank = len(f.qubits)
		f.ranks[qubit], f.qubits = rank, append(f.qubits, qubit)
	}
	f.number(rank)
}

func (f *fingerprint) number(n int) { f.bytes = binary.AppendVarint(f.bytes, int64(n)) }

func (f *fingerprint) text(text string) {
	f.number(len(text))
	f.bytes = append(f.bytes, text...)
}

func (f *fingerprint) flag(set bool) {
	if set {
		f.number(1)
	} else {
		f.number(0)
	}
}
