package export

import (
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/Qtui/qtui/circuits"
)

// lowering rewrites an outline for version 2: with no loops, no modifiers on
// calls, and only the controlled gates of qelib1.inc.
//
// The two work qubits follow the circuit's own. Numbers beyond them stand for
// arguments that definitions gain: a target, and then the controls.
type lowering struct {
	library
	budget
	classical                               []circuits.Register
	firstWork, workQubits, controlArguments int
	variants                                map[variant]*statement
	// toffolis has one for each number of controls, and flips the scaffolding for each qubit that controls on 0.
	toffolis, flips map[int]*statement
}

// variant is a definition under some controls on 1, and perhaps inverted.
type variant struct {
	of       *definition
	controls int
	inverted bool
}

func newLowering(c *circuits.Circuit, spending budget) *lowering {
	return &lowering{
		budget: spending, classical: c.Classical, firstWork: c.Qubits(),
		variants: map[variant]*statement{}, toffolis: map[int]*statement{}, flips: map[int]*statement{},
	}
}

func (l *lowering) work(i int) int {
	l.workQubits = max(l.workQubits, i+1)
	return l.firstWork + i
}

func (l *lowering) targetArgument() int { return l.firstWork + 2 }

func (l *lowering) controlArgument(i int) int {
	l.controlArguments = max(l.controlArguments, i+1)
	return l.targetArgument() + 1 + i
}

func (l *lowering) firstControlArguments(count int) []int {
	qubits := make([]int, count)
	for i := range qubits {
		qubits[i] = l.controlArgument(i)
	}
	return qubits
}

// add appends statements to out. Two equal steps of scaffolding in a row cancel.
func (l *lowering) add(out []*statement, statements ...*statement) []*statement {
	for _, s := range statements {
		if last := len(out) - 1; s.scaffold && last >= 0 && out[last].scaffold && out[last].callee == s.callee &&
			slices.Equal(out[last].qubits, s.qubits) && slices.Equal(out[last].controls, s.controls) {
			out = out[:last]
		} else if l.spend(1, len(s.controls)+len(s.qubits)) {
			out = append(out, s)
		}
	}
	return out
}

// body returns the lowered form of some statements.
func (l *lowering) body(body []*statement) (out []*statement) {
	for _, s := range body {
		l.limitDefinitions(len(l.definitions))
		switch {
		case l.err != nil:
			return out
		case s.kind == loop:
			out = l.loop(out, s.inner)
		case s.kind == branch:
			out = l.add(out, l.branch(s))
		case s.kind == comment, s.kind == assertion, s.collapses():
			out = l.add(out, s)
		default:
			out = l.controlled(out, s)
		}
	}
	return out
}

// controlled lowers a gate or a call, between flips of its controls on 0.
func (l *lowering) controlled(out []*statement, s *statement) []*statement {
	flips := make([]*statement, 0, len(s.controls))
	for _, control := range s.controls {
		if !control.OnZero {
			continue
		}
		if l.flips[control.Qubit] == nil {
			l.flips[control.Qubit] = scaffold(flip(control.Qubit))
		}
		flips = append(flips, l.flips[control.Qubit])
	}
	out = l.add(out, flips...)
	if s.kind == call {
		out = l.add(out, l.call(s)...)
	} else {
		out = l.add(out, l.decompose(s, controlQubits(s.controls))...)
	}
	slices.Reverse(flips)
	return l.add(out, flips...)
}

// call returns a call of the variant that s needs, unless that does nothing.
func (l *lowering) call(s *statement) []*statement {
	v := variant{s.callee, len(s.controls), s.inverted}
	arguments := l.firstControlArguments(v.controls)
	general, known := l.variants[v]
	if !known {
		if body := l.body(modified(v.of.body, v.inverted, onOne(arguments))); definable(body) {
			name, about := v.describe()
			general = l.define(name, about, body)
			general.callee.operator = v.of.operator
		}
		l.variants[v] = general
	}
	if general == nil {
		return nil
	}
	return []*statement{substituted(general, slices.Concat(arguments, v.of.arguments), append(controlQubits(s.controls), s.qubits...))}
}

func (v variant) describe() (name, about string) {
	name, about = v.of.name, v.of.about
	if v.inverted {
		name, about = name+"_inv", "undoes "+name
	}
	switch {
	case v.controls == 1:
		name = "c_" + name
	case v.controls > 1:
		name = fmt.Sprintf("c%d_%s", v.controls, name)
	}
	return name, about
}

// substituted returns a call with each qubit of from replaced by its match in to.
func substituted(general *statement, from, to []int) *statement {
	replacements := make(map[int]int, len(from))
	for i, qubit := range from {
		replacements[qubit] = to[i]
	}
	qubits := slices.Clone(general.qubits)
	for i, qubit := range qubits {
		if replacement, ok := replacements[qubit]; ok {
			qubits[i] = replacement
		}
	}
	return &statement{kind: call, callee: general.callee, qubits: qubits}
}

// loop writes a unitary loop by doubling, with a definition for each power of
// two. Any other is written out turn by turn.
func (l *lowering) loop(out []*statement, in *inner) []*statement {
	turn := l.body(in.body)
	if !definable(turn) {
		if contains(turn, func(s *statement) bool { return s.kind != comment }) {
			for i := int64(0); i < in.times && l.err == nil; i++ {
				out = l.add(out, turn...)
			}
		}
		return out
	}
	// Flips of controls on 0 need not be undone between turns.
	var flips []*statement
	for len(turn) > 2 && isFlip(turn[0]) && isFlip(turn[len(turn)-1]) && turn[0].qubits[0] == turn[len(turn)-1].qubits[0] {
		flips, turn = append(flips, turn[0]), turn[1:len(turn)-1]
	}
	name := "repeat"
	if len(turn) == 1 && turn[0].kind == call {
		name = turn[0].callee.name
	}
	out = l.add(out, flips...)
	for power := int64(1); power <= in.times; power *= 2 {
		if power > 1 && definable(turn) {
			turn = []*statement{l.define(fmt.Sprintf("%s_x%d", name, power), "", l.add(slices.Clone(turn), turn...))}
		}
		if in.times&power != 0 {
			out = l.add(out, turn...)
		}
	}
	return l.add(out, flips...)
}

func isFlip(s *statement) bool { return s.scaffold && s.kind == primitive && len(s.controls) == 0 }

var equality = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\s(]*([\pL_][\pL\pN_]*)(\[0\])?\s*==\s*([0-9]+)[\s)]*$`)
})

// branch lowers a condition that version 2 can test again before each statement.
func (l *lowering) branch(s *statement) *statement {
	refuse := func(reason string) *statement {
		l.fail("OpenQASM 2 cannot express if (%s): %s; export it as OpenQASM 3", s.text, reason)
		return s
	}
	match := equality().FindStringSubmatch(s.text)
	i := slices.IndexFunc(l.classical, func(r circuits.Register) bool {
		return match != nil && r.Name == match[1] && (match[2] == "" || r.Size == 1)
	})
	switch {
	case i < 0:
		return refuse("it can only test that a whole register equals a number")
	case len(s.inner.otherwise) > 0:
		return refuse("it has no else")
	case contains(s.inner.body, func(s *statement) bool { return s.kind == branch }):
		return refuse("it has no conditions inside conditions")
	}
	body := l.body(s.inner.body)
	written := slices.IndexFunc(body, func(s *statement) bool { return s.gate == circuits.Measure && l.classical[i].Contains(s.bit) })
	if written >= 0 && expandedGates(body[written+1:]) > 0 {
		return refuse("it tests the register before each gate, and the block measures into it")
	}
	return &statement{kind: branch, text: match[1] + " == " + match[3], inner: &inner{body: body, tested: l.classical[i].Span}}
}
