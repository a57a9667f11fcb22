package why

import (
	"maps"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
)

const (
	// mostListed bounds the gates that are listed for a walk, and the nodes that are looked through for statements.
	mostListed = 1 << 19
	// widestSite is the most qubits of a statement whose edits a walk scores, and longestSite the most gates.
	widestSite, longestSite = 4, 256
)

// program is a file's statements, and where in its circuit they run.
type program struct {
	// code is the text with its comments blanked.
	text, code string
	circuit    *circuits.Circuit
	version    int
	// statements are in the order of the text.
	statements []*statement
	byStart    map[int]*statement
	// gates lists those before the claim, and sites the statements' runs among them, by their ends.
	// Both are nil if they are too many, or if anything before the claim measures.
	gates []circuits.Gate
	sites []site

	// names counts each gate's statements, and angles those of each gate with each text of an angle.
	names  map[string]int
	angles map[[2]string]int
	// operands lists, for each scope, those that its statements have.
	operands map[string][]string
	words    []word
}

// site is one run of a statement.
type site struct {
	*statement
	from, to int
	// qubits are those of its operands, in their order, or nil if those do not stand for one qubit each.
	qubits []int
	// isGate says that it is one gate, whose angles are those of the statement.
	isGate bool
}

// reader goes through a circuit up to a position.
type reader struct {
	*program
	until    int64
	visits   int
	isListed bool
	touched  touched
}

func readProgram(text string, parsed *qasm.Program, until int64) *program {
	p := &program{
		text: text, code: withoutComments(text), circuit: parsed.Circuit, version: parsed.Version, byStart: map[int]*statement{},
		names: map[string]int{}, angles: map[[2]string]int{}, operands: map[string][]string{},
	}
	r := reader{program: p, until: until, isListed: until <= mostListed && until <= p.circuit.Gates(), touched: touched{}}
	if p.circuit.Unfinished() {
		r.until = circuits.End
	}
	r.node(circuits.Frame{Node: p.circuit.Root}, nil, "")
	if !r.isListed || len(p.gates) == 0 {
		p.gates, p.sites = nil, nil
	}
	if p.circuit.Unfinished() {
		p.readLines(p.circuit.Program.Lines)
	}
	p.statements = slices.SortedFunc(maps.Values(p.byStart), func(a, b *statement) int { return a.start - b.start })
	for i, s := range p.statements {
		p.count(s)
		if i+1 < len(p.statements) && p.areNeighbours(s, p.statements[i+1]) {
			s.next = p.statements[i+1]
		}
	}
	for qubit := 0; qubit < p.circuit.Qubits() && p.circuit.Qubits() <= fewQubits; qubit++ {
		if name := p.qubitName(qubit); !slices.Contains(p.operands[""], name) {
			p.operands[""] = append(p.operands[""], name)
		}
	}
	p.words = p.vocabulary()
	return p
}

// areNeighbours reports whether two calls run one after the other, with no assertion between.
func (p *program) areNeighbours(first, second *statement) bool {
	if first.name == "" || second.name == "" || first.head != "" || first.end > second.start {
		return false
	}
	return strings.TrimSpace(p.code[first.end:second.start]) == "" && !strings.Contains(p.text[first.end:second.start], "assert")
}

// node notes the statements in a node, given the one that it is a part of.
func (r *reader) node(n circuits.Frame, outer *statement, scope string) {
	r.visits++
	if n.Gates() == 0 || n.Start >= r.until {
		return
	}
	if r.visits > 2*mostListed || n.Condition() != nil {
		r.isListed = false
	}
	own := r.statementOf(n.Node, scope)
	if n.IsGate() && r.isListed {
		gate := r.touched.note(n.Gate())
		r.gates, r.isListed = append(r.gates, gate), gate.Unitary()
	}
	inner, innerScope := outer, scope
	if own != nil {
		inner = own
	}
	if own != nil && own.name != "" {
		innerScope = own.name
	}
	children := n.Children()
	for i := int64(0); i < children.Len() && n.Start+children.Start(i) < r.until; i++ {
		if !r.isListed && (r.visits > 2*mostListed || i > 1 && children.Repeats()) {
			break
		}
		r.node(n.Child(children, i), inner, innerScope)
	}
	if own != nil && own != outer {
		own.uses++
		if r.isListed && n.End() <= r.until {
			r.sites = append(r.sites, siteOf(own, n))
		}
	}
}

// statementOf returns nil for a node that comes from no place in the file itself.
func (r *reader) statementOf(n circuits.Node, scope string) *statement {
	place := n.Place()
	start := int(place.Offset) - 1
	if place.Line == 0 || start < 0 || start >= len(r.text) {
		return nil
	}
	if r.byStart[start] == nil {
		r.byStart[start] = r.readStatement(start)
		r.byStart[start].scope = scope
	}
	return r.byStart[start]
}

// readLines adds the calls on some lines. Of a circuit that its outcomes decide, it is all that is known of the later part.
func (p *program) readLines(lines []int) {
	start := 0
	for i, line := range strings.SplitAfter(p.text, "\n") {
		code := p.code[start : start+len(line)]
		for at := 0; at < len(code) && slices.Contains(lines, i+1); at++ {
			before := strings.TrimRight(code[:at], " \t")
			isFirst := before == "" || strings.ContainsAny(before[len(before)-1:], ";{})") && before != code[:at]
			if isFirst && isNameByte(code[at]) && p.byStart[start+at] == nil {
				if s := p.readStatement(start + at); s.name != "" && len(s.operands) > 0 {
					p.byStart[start+at] = s
				}
			}
		}
		start += len(line)
	}
}

func siteOf(s *statement, n circuits.Frame) site {
	found := site{statement: s, from: int(n.Start), to: int(n.End())}
	if n.Inverted() && !strings.Contains(s.modifiers, "inv") {
		return found
	}
	// A statement lists the controls first.
	controls, targets := n.Controls(), n.Operands()
	if n.IsGate() {
		controls, targets = n.Gate().Controls, n.Gate().Targets()
	}
	var qubits []int
	for _, control := range controls {
		qubits = append(qubits, control.Qubit)
	}
	qubits = append(qubits, targets...)
	if len(qubits) == len(s.operands) && len(qubits) <= widestSite && n.Gates() <= longestSite && s.name != "" {
		found.qubits, found.isGate = qubits, n.IsGate() && s.modifiers == "" && !n.Inverted()
	}
	return found
}

func (p *program) count(s *statement) {
	const mostOperands = 32
	p.names[s.name]++
	for _, angle := range s.angles {
		p.angles[[2]string{s.name, angle}]++
	}
	for _, operand := range s.operands {
		if known := p.operands[s.scope]; len(known) < mostOperands && !slices.Contains(known, operand) {
			p.operands[s.scope] = append(known, operand)
		}
	}
}

// usable returns the qubits that the gates use, with some others.
func (p *program) usable(others []int) []int {
	used := make([]bool, p.circuit.Qubits())
	for _, qubit := range others {
		used[qubit] = true
	}
	for _, gate := range p.gates {
		for _, qubit := range gate.Qubits() {
			used[qubit] = true
		}
	}
	return marked(used)
}
