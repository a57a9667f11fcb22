package chain

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
)

// layout divides a circuit's qubits between the head's sites and the tail.
type layout struct {
	// sites has a site of no qubits if the circuit has no head.
	sites  []circuits.Span
	siteOf []int
	tail   circuits.Span
	// policies is the span of the tail that holds a policy's index, if there is one.
	policies circuits.Span
	// viewQubits is how many of the tail's qubits a question takes as one site.
	viewQubits int
	// sums holds the blocks that are known to be sums.
	sums map[circuits.ID]*sum
}

const (
	// mostSiteQubits keeps a site's value in one word.
	mostSiteQubits = 63
	// Larger sites make questions quicker and their bounds tighter, while the bonds are narrow. A lone phase register's are.
	viewQubits, phaseViewQubits = 4, 12
)

// newLayout ends a site after each register that holds an MDP's state, and the head before the first phase or policy register.
func newLayout(c *circuits.Circuit) *layout {
	l := &layout{viewQubits: viewQubits, sums: map[circuits.ID]*sum{}}
	head := c.Registers
	if end := slices.IndexFunc(head, func(r circuits.Register) bool { return r.Role > circuits.StateRole }); end >= 0 {
		head = head[:end]
	}
	if !slices.ContainsFunc(head, func(r circuits.Register) bool { return r.Role == circuits.StateRole }) {
		head = nil
	}
	startsSite := true
	for _, register := range head {
		for _, qubit := range register.Qubits() {
			if startsSite || l.sites[len(l.sites)-1].Size == mostSiteQubits {
				l.sites = append(l.sites, circuits.Span{First: qubit})
			}
			l.sites[len(l.sites)-1].Size++
			l.siteOf = append(l.siteOf, len(l.sites)-1)
			startsSite = false
		}
		startsSite = startsSite || register.Role == circuits.StateRole
	}
	if len(l.sites) == 0 {
		l.sites = []circuits.Span{{}}
	}

	l.tail = circuits.Span{First: len(l.siteOf), Size: c.Qubits() - len(l.siteOf)}
	for _, register := range c.Registers {
		if register.Role == circuits.PolicyRole {
			l.policies = register.Span
		}
		if register.Role == circuits.PhaseRole && register.Span == l.tail {
			l.viewQubits = phaseViewQubits
		}
	}
	return l
}

func (l *layout) hasHead() bool         { return l.tail.First > 0 }
func (l *layout) inHead(qubit int) bool { return qubit < l.tail.First }
func (l *layout) lastSite() int         { return len(l.sites) - 1 }

// divide separates the controls on the head from those on the tail.
func (l *layout) divide(controls []circuits.Control) (head, tail []circuits.Control) {
	for _, control := range controls {
		if l.inHead(control.Qubit) {
			head = append(head, control)
		} else {
			tail = append(tail, control)
		}
	}
	return head, tail
}

// placed is a gate in the form that a run takes.
type placed struct {
	trellis.Op
	// control is the earlier site of its controls, or else the same as target.
	control, target int
}

// place fails for a gate that no run takes: one that is not on a qubit of the head, or that has controls
// in a later site or in two earlier ones. It appends the gate's controls on the tail to dst.
func (l *layout) place(dst []circuits.Control, gate *circuits.Gate) (p placed, tail []circuits.Control, ok bool) {
	if len(gate.Targets()) != 1 || !l.inHead(gate.Target) {
		return p, dst, false
	}
	p.target = l.siteOf[gate.Target]
	p.control, p.Bit, p.Matrix = p.target, 1<<(gate.Target-l.sites[p.target].First), gate.Matrix()
	for _, control := range gate.Controls {
		if !l.inHead(control.Qubit) {
			dst = append(dst, control)
			continue
		}
		switch site := l.siteOf[control.Qubit]; {
		case site == p.target:
			p.Own = p.Own.With(control, l.sites[site])
		case site < p.target && (p.control == site || p.control == p.target):
			p.control, p.Earlier = site, p.Earlier.With(control, l.sites[site])
		default:
			return p, dst, false
		}
	}
	return p, dst, true
}
