// Package export writes circuits as OpenQASM.
//
// A circuit's tree first becomes an outline: statements, and a library that
// holds each distinct block once. Version 3 prints the outline as it is.
// Version 2 has no modifiers or loops, so the outline is first lowered to
// another that needs none.
package export

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
)

type statementKind uint8

const (
	// A primitive is a gate other than U, a measurement or a reset.
	primitive statementKind = iota
	call
	loop
	branch
	comment
	assertion
)

// statement is one step of an outline. It is not changed once it is in a body.
type statement struct {
	kind     statementKind
	gate     circuits.Kind
	inverted bool
	// scaffold marks a step of a decomposition that is its own inverse.
	scaffold bool
	angle    float64
	bit      int
	callee   *definition
	controls []circuits.Control
	qubits   []int
	// text is a gate's note, a comment, an assertion or a branch's condition.
	text  string
	inner *inner
}

// inner is the contents of a loop or a branch.
type inner struct {
	times           int64
	body, otherwise []*statement
	// tested is the register of a lowered branch.
	tested circuits.Span
}

func apply(gate circuits.Kind, angle float64, qubits ...int) *statement {
	return &statement{gate: gate, angle: angle, qubits: qubits}
}

// under returns s with more controls.
func (s *statement) under(controls ...circuits.Control) *statement {
	controlled := *s
	controlled.controls = slices.Concat(controls, s.controls)
	return &controlled
}

// inverse returns the statement that undoes a gate or a call.
func (s *statement) inverse() *statement {
	inverse := *s
	switch {
	case s.kind == call, s.gate == circuits.S, s.gate == circuits.T, s.gate == circuits.SX:
		inverse.inverted = !s.inverted
	default:
		inverse.angle = -s.angle
	}
	return &inverse
}

// collapses reports whether s is a measurement or a reset.
func (s *statement) collapses() bool {
	return s.kind == primitive && (s.gate == circuits.Measure || s.gate == circuits.Reset)
}

// contains reports whether a statement of body matches, at any depth short of a call.
func contains(body []*statement, match func(*statement) bool) bool {
	return slices.ContainsFunc(body, func(s *statement) bool {
		return match(s) || s.inner != nil && (contains(s.inner.body, match) || contains(s.inner.otherwise, match))
	})
}

func unitary(body []*statement) bool {
	return !contains(body, func(s *statement) bool { return s.collapses() || s.kind == branch })
}

// definable reports whether body can be that of a gate definition. It needs a
// qubit to act on, and no assertion, which would name registers out of its sight.
func definable(body []*statement) bool {
	return unitary(body) &&
		!contains(body, func(s *statement) bool { return s.kind == assertion }) &&
		contains(body, func(s *statement) bool { return len(s.qubits)+len(s.controls) > 0 })
}

// modified returns a unitary body, perhaps inverted, with more controls on each gate.
func modified(body []*statement, inverted bool, controls []circuits.Control) []*statement {
	result := make([]*statement, len(body))
	for i, s := range body {
		switch s.kind {
		case loop:
			s = &statement{kind: loop, inner: &inner{times: s.inner.times, body: modified(s.inner.body, inverted, controls)}}
		case primitive, call:
			s = s.under(controls...)
			if inverted {
				s = s.inverse()
			}
		}
		result[i] = s
	}
	if inverted {
		slices.Reverse(result)
	}
	return result
}
