package export

import (
	"fmt"
	"strconv"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
)

// Version3 returns a circuit as OpenQASM 3, with each assertion as reword gives it.
func Version3(c *circuits.Circuit, reword func(string) string) ([]byte, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	o, err := newOutline(c, reword, budget{circuitGates: c.Gates()})
	if err != nil {
		return nil, err
	}
	p := printer3{page: newPage(c.Registers, c.Classical, o.definitions, false)}
	p.line("OPENQASM 3.0;")
	p.line(`include "stdgates.inc";`)
	p.definitions(o.definitions, p.body)
	p.line()
	for _, register := range p.registers {
		if register.Size == 1 {
			p.line("qubit ", register.Name, ";")
		} else {
			p.line("qubit[", strconv.Itoa(register.Size), "] ", register.Name, ";")
		}
	}
	for _, register := range p.classical {
		p.line("bit[", strconv.Itoa(register.Size), "] ", register.Name, ";")
	}
	p.line()
	p.body(o.main)
	return p.finish()
}

type printer3 struct {
	*page
	// counters names the variable of a loop at each depth.
	counters map[int]string
}

func (p *printer3) body(body []*statement) {
	for _, s := range body {
		switch s.kind {
		case comment:
			p.line(p.comment(s.text))
		case assertion:
			p.line(p.assertion(s.text))
		case loop:
			p.line(fmt.Sprintf("for int %s in [1:%d] {", p.counter(), s.inner.times))
			p.indented(s.inner.body, p.body)
			p.line("}")
		case branch:
			p.line("if (", source.Printable(renamed(s.text, p.newNames)), ") {")
			p.indented(s.inner.body, p.body)
			if len(s.inner.otherwise) > 0 {
				p.line("} else {")
				p.indented(s.inner.otherwise, p.body)
			}
			p.line("}")
		default:
			p.gate(s)
		}
	}
}

func (p *printer3) counter() string {
	if p.counters == nil {
		p.counters = map[int]string{}
	}
	if p.counters[p.depth] == "" {
		p.counters[p.depth] = p.names.claim(string(rune('i' + p.depth%6)))
	}
	return p.counters[p.depth]
}

func (p *printer3) gate(s *statement) {
	var ones, zeros []int
	for _, control := range s.controls {
		if control.OnZero {
			zeros = append(zeros, control.Qubit)
		} else {
			ones = append(ones, control.Qubit)
		}
	}
	text := modifier("ctrl", len(ones)) + modifier("negctrl", len(zeros)) + p.operation(s)
	if operands := p.operands(append(append(ones, zeros...), s.qubits...)); operands != "" {
		text += " " + operands
	}
	if s.gate == circuits.Measure && s.bit >= 0 {
		text = p.bit(s.bit) + " = " + text
	}
	text += ";"
	if s.text != "" {
		text += "  " + p.comment(s.text)
	}
	p.line(text)
}

func modifier(name string, controls int) string {
	switch controls {
	case 0:
		return ""
	case 1:
		return name + " @ "
	}
	return fmt.Sprintf("%s(%d) @ ", name, controls)
}
