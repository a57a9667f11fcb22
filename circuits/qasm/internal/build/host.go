package build

import (
	"fmt"
	"maps"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/dialect"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/typing"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
	"github.com/Qtui/qtui/scenarios/source"
)

// host implements [typing.Host].
type host struct{ *Program }

func (h host) builder() *builder {
	return &builder{Program: h.Program, out: &block{}, work: &h.work, beforehand: true}
}

func (h host) Beforehand(e *syntax.Expr) value.Value { return h.builder().evaluate(e).Value }

func (h host) Try(call *syntax.Statement) { h.builder().statement(call) }

func (h host) Select(e, index *syntax.Expr, size int) int {
	return len(h.builder().selected(e, index, size))
}

func (host) Native(name string) (typing.Signature, bool) { return native(name) }

func native(name string) (typing.Signature, bool) {
	if gate, ok := primitives[name]; ok {
		return typing.Signature{Angles: gate.angles, Qubits: gate.qubits}, true
	}
	gate, ok := dialect.Lookup(name)
	return typing.Signature{Angles: gate.Parameters, Optional: gate.Optional, Qubits: gate.Qubits}, ok
}

func (host) NativeNames() []string {
	return append(slices.Sorted(maps.Keys(primitives)), dialect.Names()...)
}

// Physical reads $3 as qubit 3 of a register q that grows as needed.
func (h host) Physical(e *syntax.Expr) {
	if !h.physical && len(h.layout.Registers) > 0 {
		e.Fail("a file that declares qubits cannot also use physical ones")
	}
	size := max(h.layout.Qubits(), int(e.Value.Int.Int64())+1)
	h.physical, h.layout.Registers = true, []circuits.Register{{Name: "q", Span: circuits.Span{Size: size}}}
}

// Assertion gives an assertion its expression, and in an included file the line that includes it.
func (h host) Assertion(s *syntax.Statement) {
	if s.Kind == syntax.Claim {
		s.Kind, s.Name, s.Body, s.Arguments, s.Value = syntax.Assert, h.builder().claim(s), nil, nil, nil
	}
	if len(h.including) > 1 {
		s.Line = h.including[1].line
	}
	h.assert(Assertion{That: s.Name, Line: s.Line})
}

func (p *Program) assert(a Assertion) {
	if p.asserted != nil && !p.asserted[a] {
		p.asserted[a] = true
		p.Assertions = append(p.Assertions, a)
	}
}

// warning is a kind of warning at a place, which is given once.
type warning struct {
	syntax.Place
	format string
}

func (h host) Warn(place syntax.Place, format string, args ...any) {
	if h.warned == nil || h.warned[warning{place, format}] || len(h.Warnings) > maxWarnings {
		return
	}
	h.warned[warning{place, format}] = true
	if h.rehearsing {
		format = "for some outcomes, " + format
	}
	text := fmt.Sprintf("%s:%d:%d: %s", place.File.Name, place.Line, place.Column(), fmt.Sprintf(format, args...))
	if len(h.Warnings) == maxWarnings {
		text = "the file has more warnings, which are left out"
	}
	h.Warnings = append(h.Warnings, source.Printable(text))
}
