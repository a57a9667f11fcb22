package export

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
)

// page is the text of a file and the names in it, for either version.
type page struct {
	text []byte
	// size goes on counting after text has reached its limit.
	size     int64
	depth    int
	version2 bool

	names *namespace
	// registers and classical have their new names, and none is empty.
	registers, classical []circuits.Register
	newNames             map[string]string
	gateNames            []string
	// argumentNames names qubits inside a definition, and inDefinition selects it.
	argumentNames map[int]string
	inDefinition  bool
}

func newPage(registers, classical []circuits.Register, definitions []*definition, version2 bool) *page {
	p := &page{version2: version2, names: newNamespace(version2), newNames: map[string]string{}, argumentNames: map[int]string{}}
	empty := func(r circuits.Register) bool { return r.Size == 0 }
	p.registers = slices.DeleteFunc(slices.Clone(registers), empty)
	p.classical = slices.DeleteFunc(slices.Clone(classical), empty)

	var all []*circuits.Register
	var names []string
	for _, group := range [][]circuits.Register{p.classical, p.registers} {
		for i := range group {
			all, names = append(all, &group[i]), append(names, group[i].Name)
		}
	}
	for i, name := range p.names.claimAll(names) {
		all[i].Name = name
		if p.newNames[names[i]] == "" {
			p.newNames[names[i]] = name
		}
	}
	p.names.reserve(builtInElsewhere)
	for _, d := range definitions {
		p.gateNames = append(p.gateNames, p.names.claim(d.name))
	}
	return p
}

func (p *page) line(parts ...string) {
	line := strings.Repeat("  ", p.depth) + strings.Join(parts, "") + "\n"
	p.size += int64(len(line))
	if p.size <= maxBytes {
		p.text = append(p.text, line...)
	}
}

func (p *page) finish() ([]byte, error) {
	if err := checkBytes(p.size); err != nil {
		return nil, err
	}
	return p.text, nil
}

// definitions writes each definition, with its body written by the version's printer.
func (p *page) definitions(definitions []*definition, body func([]*statement)) {
	p.inDefinition = true
	for _, d := range definitions {
		p.line()
		if d.about != "" {
			p.line(p.comment(d.about))
		}
		p.line("gate ", p.gateNames[d.index], " ", p.operands(d.arguments), " {")
		p.indented(d.body, body)
		p.line("}")
	}
	p.inDefinition = false
}

func (p *page) indented(statements []*statement, body func([]*statement)) {
	p.depth++
	body(statements)
	p.depth--
}

func (p *page) operands(qubits []int) string {
	names := make([]string, len(qubits))
	for i, qubit := range qubits {
		names[i] = p.qubit(qubit)
	}
	return strings.Join(names, ", ")
}

func (p *page) qubit(qubit int) string {
	if name, ok := p.argumentNames[qubit]; ok && p.inDefinition {
		return name
	}
	register := holding(p.registers, qubit)
	index := strconv.Itoa(qubit - register.First)
	switch {
	case register.Size == 1 && (p.inDefinition || !p.version2):
		return register.Name
	case p.inDefinition:
		p.argumentNames[qubit] = p.names.claim(strings.TrimSuffix(register.Name, "_") + "_" + index)
		return p.argumentNames[qubit]
	}
	return register.Name + "[" + index + "]"
}

func (p *page) bit(bit int) string {
	register := holding(p.classical, bit)
	return fmt.Sprintf("%s[%d]", register.Name, bit-register.First)
}

func holding(registers []circuits.Register, index int) circuits.Register {
	i, _ := slices.BinarySearchFunc(registers, index, func(r circuits.Register, index int) int { return r.End() - 1 - index })
	return registers[i]
}

var symbols = strings.NewReplacer("α", "alpha", "π", "pi", "²", "^2", "√", "sqrt ", "−", "-", "†", "^-1", "∘", ".")

// comment returns text as a comment on one line that no reader takes for an
// assertion. In version 2 it is ASCII, which is all that some lexers accept.
func (p *page) comment(text string) string {
	text = strings.TrimSpace(source.Printable(text))
	if strings.HasPrefix(strings.ToLower(strings.TrimLeft(text, "/ ")), "assert") {
		text = "(" + text + ")"
	}
	if p.version2 {
		text = strings.Map(func(r rune) rune {
			if r > unicode.MaxASCII {
				return '?'
			}
			return r
		}, symbols.Replace(text))
	}
	return "// " + text
}

func (p *page) assertion(expression string) string {
	return "// assert: " + source.Printable(renamed(expression, p.newNames))
}

var standardNames = [...]string{
	circuits.I: "id", circuits.H: "h", circuits.X: "x", circuits.Y: "y", circuits.Z: "z", circuits.S: "s", circuits.T: "t",
	circuits.SX: "sx", circuits.Rx: "rx", circuits.Ry: "ry", circuits.Rz: "rz", circuits.P: "p", circuits.Swap: "swap",
	circuits.Sign: "gphase(pi)", circuits.GlobalPhase: "gphase", circuits.Measure: "measure", circuits.Reset: "reset",
}

// operation returns what a primitive or a call applies, without its controls.
func (p *page) operation(s *statement) string {
	name := standardNames[s.gate]
	switch {
	case s.kind == call:
		name = p.gateNames[s.callee.index]
	case s.gate == circuits.P && p.version2:
		return "u1(" + angleText(s.angle) + ")"
	case s.gate == circuits.Rx, s.gate == circuits.Ry, s.gate == circuits.Rz, s.gate == circuits.P, s.gate == circuits.GlobalPhase:
		return name + "(" + angleText(s.angle) + ")"
	case s.inverted && s.gate != circuits.SX:
		return name + "dg"
	}
	if s.inverted {
		return "inv @ " + name
	}
	return name
}

// angleText writes an angle that reads back to the same float64. A number
// always has a point, since some readers refuse an integer or a bare 1e-07.
func angleText(angle float64) string {
	if angle < 0 {
		return "-" + angleText(-angle)
	}
	for divisor := 1; divisor <= 1<<20 && angle*float64(divisor) <= math.Pi; divisor *= 2 {
		if angle*float64(divisor) == math.Pi {
			return strings.TrimSuffix("pi/"+strconv.Itoa(divisor), "/1")
		}
	}
	digits, exponent, scientific := strings.Cut(strconv.FormatFloat(math.Abs(angle), 'g', -1, 64), "e")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if scientific {
		return digits + "e" + exponent
	}
	return digits
}
