package build

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/scenarios/source"
)

// These bound an assert-eq, and the circuit that it may have as its body.
const mostClaimedQubits, mostClaimedGates = 10, 10_000

// localClaim emits one of MQT Debugger's assertions whose qubits differ from call to call.
func (b *builder) localClaim(s *syntax.Statement) {
	a := Assertion{That: b.claim(s), Line: s.Line}
	if b.work != nil {
		b.assert(a)
	}
	b.emit(assertionNode(a))
}

// claim translates one of MQT Debugger's assertions into an expression.
func (b *builder) claim(s *syntax.Statement) string {
	var named []int
	for _, operand := range s.Operands {
		named = append(named, b.object(operand).qubits...)
	}
	b.spend(s.Place, statementWork*(len(named)+len(s.Arguments)))
	qubits := b.qubitList(named)
	switch {
	case s.Name == "sup":
		return "superposed(" + qubits + ")"
	case s.Name == "ent" && len(named) < 2:
		s.Fail("assert-ent takes two qubits or more")
	case s.Name == "ent":
		return "entangled(" + qubits + ")"
	}
	threshold := 1.0
	if s.Value != nil {
		threshold = s.Value.Value.Float()
	}
	if !(threshold >= 0 && threshold <= 1) {
		s.Value.Fail("the least similarity is from 0 to 1")
	}
	if len(named) > mostClaimedQubits {
		s.Fail("assert-%s takes at most %d qubits, and this names %d", s.Name, mostClaimedQubits, len(named))
	}
	amplitudes := b.claimedState(s, named)
	if len(amplitudes) != 1<<len(named) {
		s.Fail("this names %d qubits, and gives %d amplitudes", len(named), len(amplitudes))
	}
	var parts []string
	for _, a := range amplitudes {
		parts = append(parts, rounded(real(a)), rounded(imag(a)))
	}
	that := fmt.Sprintf("similar([%s], [%s], %g)", qubits, strings.Join(parts, ", "), threshold)
	if s.Name == "ineq" {
		return "!" + that
	}
	return that
}

// qubitList names some qubits, and a whole register by its name alone, since an expression's length is limited.
func (b *builder) qubitList(qubits []int) string {
	var names []string
	for len(qubits) > 0 {
		name, count := b.layout.QubitName(qubits[0]), 1
		for _, register := range b.layout.Registers {
			if register.First == qubits[0] && register.Size <= len(qubits) && slices.Equal(register.Qubits(), qubits[:register.Size]) {
				name, count = register.Name, max(register.Size, 1)
			}
		}
		names, qubits = append(names, name), qubits[count:]
	}
	return strings.Join(names, ", ")
}

// rounded writes a part of an amplitude without its rounding noise.
func rounded(part float64) string {
	if math.Abs(part) < 1e-14 {
		return "0"
	}
	return strconv.FormatFloat(part, 'g', 12, 64)
}

func (b *builder) claimedState(s *syntax.Statement, named []int) (amplitudes []complex128) {
	if s.Body == nil {
		for _, e := range s.Arguments {
			amplitudes = append(amplitudes, e.Value.Number)
		}
		return amplitudes
	}
	inner := newProgram(s.File, nil, "")
	inner.Version, inner.checker.Version, inner.top.work = b.Version, b.Version, b.work
	hasOwnQubits := slices.ContainsFunc(s.Body, func(inner *syntax.Statement) bool { return inner.Kind == syntax.Declare })
	if !hasOwnQubits {
		inner.declareLike(b.layout.Registers)
	}
	for _, statement := range s.Body {
		if statement.Kind != syntax.Declare && statement.Kind != syntax.Call && statement.Kind != syntax.Define {
			statement.Fail("the circuit of an assertion can only declare qubits and apply gates")
		}
		inner.take(statement)
	}
	qubits := inner.layout.Qubits()
	if !hasOwnQubits {
		qubits = len(named)
	}
	if qubits > mostClaimedQubits || inner.top.out.Gates() > mostClaimedGates {
		s.Fail("the circuit of an assertion may have %d qubits and %d gates", mostClaimedQubits, mostClaimedGates)
	}
	amplitudes = make([]complex128, 1<<qubits)
	amplitudes[0] = 1
	for gate := range inner.top.out.node().All() {
		if !gate.Unitary() {
			s.Fail("the circuit of an assertion cannot measure or reset")
		}
		if !hasOwnQubits {
			gate = b.among(s, named, gate)
		}
		b.spend(s.Place, len(amplitudes))
		amplitudes = applied(gate, amplitudes)
	}
	return amplitudes
}

// declareLike declares the same registers as another program has.
func (p *Program) declareLike(registers []circuits.Register) {
	var text strings.Builder
	for _, register := range registers {
		fmt.Fprintf(&text, "qreg %s[%d];", register.Name, register.Size)
	}
	parser := syntax.NewParser(&source.File{Name: p.main.Name, Text: text.String()}, p.Version)
	for s := parser.Next(); s != nil; s = parser.Next() {
		p.take(s)
	}
}

// among returns a gate with each qubit replaced by its place among those that an assertion names.
func (b *builder) among(s *syntax.Statement, named []int, gate circuits.Gate) circuits.Gate {
	for _, qubit := range gate.Qubits() {
		if !slices.Contains(named, qubit) {
			s.Fail("the circuit of this assertion uses %s, which the assertion does not name", b.layout.QubitName(qubit))
		}
	}
	gate.Target, gate.Partner = max(slices.Index(named, gate.Target), 0), max(slices.Index(named, gate.Partner), 0)
	gate.Controls = slices.Clone(gate.Controls)
	for i := range gate.Controls {
		gate.Controls[i].Qubit = slices.Index(named, gate.Controls[i].Qubit)
	}
	return gate
}

// applied returns a small state after a gate.
func applied(gate circuits.Gate, before []complex128) []complex128 {
	after, m, flip := slices.Clone(before), gate.Matrix(), 0
	for _, target := range gate.Targets() {
		flip |= 1 << target
	}
	for i := range before {
		isUnmet := func(c circuits.Control) bool { return (i>>c.Qubit&1 == 0) != c.OnZero }
		row := i >> gate.Target & 1
		if slices.ContainsFunc(gate.Controls, isUnmet) || gate.Kind == circuits.Swap && row == i>>gate.Partner&1 {
			continue
		}
		after[i] = m[row][row]*before[i] + m[row][1-row]*before[i^flip]
	}
	return after
}
