package export

import (
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
)

// Version2 returns a circuit as OpenQASM 2, with each assertion as reword gives it.
func Version2(c *circuits.Circuit, reword func(string) string) ([]byte, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if err := checkExpanded(c.Gates(), "before"); err != nil {
		return nil, err
	}
	o, err := newOutline(c, reword, budget{circuitGates: c.Gates()})
	if err != nil {
		return nil, err
	}
	l := newLowering(c, budget{circuitGates: c.Gates()})
	main := l.body(o.main)
	if l.err != nil {
		return nil, l.err
	}
	if err := checkExpanded(expandedGates(main), "after"); err != nil {
		return nil, err
	}

	work := circuits.Register{Name: "work", Span: circuits.Span{First: l.firstWork, Size: l.workQubits}}
	registers := append(slices.Clip(c.Registers), work)
	classical := c.Classical
	if contains(main, func(s *statement) bool { return s.gate == circuits.Measure && s.bit < 0 }) {
		classical = append(slices.Clip(classical), circuits.Register{Name: "discarded", Span: circuits.Span{First: c.Bits(), Size: 1}})
	}
	p := printer2{page: newPage(registers, classical, l.definitions, true), discardedBit: c.Bits()}
	p.argumentNames[l.targetArgument()] = p.names.claim("target")
	for i := range l.controlArguments {
		p.argumentNames[l.controlArgument(i)] = p.names.claim("c" + strconv.Itoa(i))
	}
	p.file(l.definitions, main)
	return p.finish()
}

type printer2 struct {
	*page
	// discardedBit takes the outcome of a measurement that names no bit.
	discardedBit int
	// condition goes before each statement of a branch.
	condition string
}

func (p *printer2) file(definitions []*definition, main []*statement) {
	p.line("OPENQASM 2.0;")
	p.line(`include "qelib1.inc";`)
	p.definitions(definitions, p.body)
	p.line()
	for _, register := range p.registers {
		p.line("qreg ", register.Name, "[", strconv.Itoa(register.Size), "];")
	}
	for _, register := range p.classical {
		p.line("creg ", register.Name, "[", strconv.Itoa(register.Size), "];")
	}
	p.line()
	p.body(main)
}

func (p *printer2) body(body []*statement) {
	for _, s := range body {
		switch {
		case s.kind == comment:
			p.line(p.comment(s.text))
		case s.kind == assertion && p.condition != "":
			// An assertion cannot be made conditional, so it is only told.
			p.line(p.comment(p.condition + "expect " + renamed(s.text, p.newNames)))
		case s.kind == assertion:
			p.line(p.assertion(s.text))
		case s.kind == branch:
			p.condition = "if (" + renamed(s.text, p.newNames) + ") "
			p.body(s.inner.body)
			p.condition = ""
		case s.gate == circuits.Measure:
			bit := s.bit
			if bit < 0 {
				bit = p.discardedBit
			}
			p.line(p.condition, "measure ", p.operands(s.qubits), " -> ", p.bit(bit), ";")
		default:
			operands := p.operands(append(controlQubits(s.controls), s.qubits...))
			p.line(p.condition, strings.Repeat("c", len(s.controls)), p.operation(s), " ", operands, ";")
		}
	}
}
