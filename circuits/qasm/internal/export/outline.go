package export

import (
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// outline is a circuit as definitions and the statements that use them.
type outline struct {
	library
	main []*statement
}

// outliner turns nodes into statements.
type outliner struct {
	outline
	budget
	circuit *circuits.Circuit
	qubits  int
	calls   map[circuits.ID]*statement
	// reword gives the text to write for an assertion.
	reword func(string) string
}

// newOutline outlines a valid circuit. The root's children are its main statements.
func newOutline(c *circuits.Circuit, reword func(string) string, spending budget) (*outline, error) {
	o := outliner{
		budget: spending, circuit: c, qubits: c.Qubits(),
		calls: map[circuits.ID]*statement{}, reword: reword,
	}
	if root := c.Root; root.IsGate() || root.Condition() != nil || isAssertion(root) || root.Children().Repeats() {
		o.main = o.node(root)
	} else {
		o.main = headed(root.Info(), o.modify(o.children(root.Plain()), root))
	}
	for _, gate := range c.Readout {
		o.main = append(o.main, o.gate(gate)...)
	}
	return &o.outline, o.err
}

func isAssertion(n circuits.Node) bool {
	return n.Gates() == 0 && n.Info().Kind == circuits.AssertionBlock && n.Condition() == nil
}

func (o *outliner) node(n circuits.Node) []*statement {
	switch {
	case n.IsGate():
		return o.gate(n.Gate())
	case n.Barrier() != nil:
		return nil
	case isAssertion(n):
		return []*statement{{kind: assertion, text: o.reword(n.Info().About)}}
	case n.Condition() != nil:
		return o.modify([]*statement{{kind: branch, text: n.Condition().Text, inner: &inner{body: o.children(n.Plain())}}}, n)
	}
	known := o.calls[n.ID()]
	if known == nil {
		info, body := n.Info(), o.children(n.Plain())
		if o.err != nil || info.Name == "" || info.Kind == circuits.ForBlock || n.Children().Repeats() || !definable(body) {
			return headed(info, o.modify(body, n))
		}
		name := info.Name
		if o.isOnlyCounted {
			name = info.Operator()
		}
		known = o.define(name, summary(info), body)
		known.callee.operator = info.Operator()
		o.limitDefinitions(len(o.definitions))
		if len(o.calls) == maxDefinitions {
			clear(o.calls) // its keys keep blocks alive that were built on demand
		}
		o.calls[n.ID()] = known
	}
	o.spend(0, len(known.qubits))
	return o.modify([]*statement{known}, n)
}

// children returns the statements inside a plain block.
func (o *outliner) children(n circuits.Node) (body []*statement) {
	children := n.Children()
	if children.Repeats() && children.Len() > 1 {
		if o.spend(1, 0) {
			body = o.node(unnamedTurn(n, children.At(0)))
		}
		if len(body) == 0 {
			return nil
		}
		return []*statement{{kind: loop, inner: &inner{times: children.Len(), body: body}}}
	}
	o.spend(children.Len(), 0)
	var open *inner // the branch just before, if it can still take an else
	for i := int64(0); i < children.Len() && o.err == nil; i++ {
		child := unnamedTurn(n, children.At(i))
		condition, next := child.Condition(), o.node(child)
		switch {
		case o.err != nil:
		case condition == nil:
			body, open = append(body, next...), nil
		case open != nil && (condition.Lead > 0 || child.Info().Kind == circuits.ElseBlock):
			open.otherwise, open = next[0].inner.body, nil
		case condition.Lead > 0:
			o.fail("the else branch %q does not follow an if", condition.Text)
		default:
			body, open = append(body, next...), next[0].inner
		}
	}
	return body
}

// unnamedTurn has the turn of an imported loop written in place, since it is no operator.
func unnamedTurn(parent, child circuits.Node) circuits.Node {
	if parent.Info().Kind == circuits.ForBlock && child.Info().Kind == circuits.TurnBlock {
		return child.WithInfo(circuits.Info{})
	}
	return child
}

// modify gives the body of n's definition the inversion and controls of n.
func (o *outliner) modify(body []*statement, n circuits.Node) []*statement {
	if !n.Inverted() && len(n.Controls()) == 0 || !o.spend(0, len(body)*len(n.Controls())) {
		return body
	}
	if !unitary(body) {
		o.fail("%s holds a measurement, a reset or a condition, so it cannot be inverted or controlled", n.Label())
		return nil
	}
	o.checkQubits(n.Label(), n.Controls(), nil)
	return modified(body, n.Inverted(), n.Controls())
}

// gate returns a gate's statements. U is spelled out, since readers disagree on its phase.
func (o *outliner) gate(g circuits.Gate) []*statement {
	o.check(g)
	o.spend(0, len(g.Controls)+len(g.Targets()))
	s := apply(g.Kind, 0, slices.Clone(g.Targets())...)
	body := []*statement{s}
	switch g.Kind {
	case circuits.Rx, circuits.Ry, circuits.Rz, circuits.P, circuits.GlobalPhase:
		s.angle = g.Angles[0]
	case circuits.S, circuits.T, circuits.SX:
		s.inverted = g.Adjoint
	case circuits.Measure:
		s.bit = g.Bit
	case circuits.U:
		theta, phi, lambda, gamma := g.Angles[0], g.Angles[1], g.Angles[2], g.Angles[3]
		body = slices.DeleteFunc([]*statement{
			apply(circuits.P, lambda, g.Target), apply(circuits.Ry, theta, g.Target),
			apply(circuits.P, phi, g.Target), apply(circuits.GlobalPhase, gamma),
		}, func(part *statement) bool { return part.angle == 0 && part.gate != circuits.Ry })
		o.spend(int64(len(body)-1), 0)
	}
	for _, part := range body {
		part.controls = g.Controls
	}
	if !o.isOnlyCounted {
		body[0].text = g.Note
	}
	return body
}

func (o *outliner) check(g circuits.Gate) {
	o.checkQubits(g.Name(), g.Controls, g.Targets())
	switch {
	case slices.ContainsFunc(g.Angles[:], func(angle float64) bool { return math.IsNaN(angle) || math.IsInf(angle, 0) }):
		o.fail("%s has an angle that is not a finite number", g)
	case !g.Unitary() && len(g.Controls) > 0:
		o.fail("%s cannot be controlled", g)
	case g.Kind == circuits.Measure && g.Bit >= o.circuit.Bits():
		o.fail("a measurement writes bit %d, and the circuit has %d", g.Bit, o.circuit.Bits())
	}
}

func (o *outliner) checkQubits(name string, controls []circuits.Control, targets []int) {
	for _, qubit := range append(controlQubits(controls), targets...) {
		if qubit < 0 || qubit >= o.qubits {
			o.fail("%s uses qubit %d, and the circuit has %d", name, qubit, o.qubits)
		}
	}
}

func controlQubits(controls []circuits.Control) []int {
	qubits := make([]int, len(controls))
	for i, control := range controls {
		qubits[i] = control.Qubit
	}
	return qubits
}

// headed puts a block's summary before the statements written in its place.
func headed(info circuits.Info, body []*statement) []*statement {
	if len(body) == 0 || info.About == "" {
		return body
	}
	return slices.Insert(body, 0, &statement{kind: comment, text: summary(info)})
}

func summary(info circuits.Info) string {
	if info.Name == "" || info.About == "" {
		return info.About
	}
	return info.Name + ": " + info.About
}
