package syntax

import (
	"slices"

	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

var typeNames = map[string]value.Kind{
	"qubit": value.Qubit, "qreg": value.Qubit, "bit": value.Bit, "creg": value.Bit, "bool": value.Bool, "int": value.Int,
	"uint": value.Uint, "float": value.Float, "angle": value.Angle, "complex": value.Complex,
	"duration": value.Duration, "stretch": value.Duration,
}

func (p *Parser) isType() bool {
	return p.token.kind == word && (typeNames[p.token.text] != value.Void || p.is("array"))
}

// declaredName parses a new name, and notes one that is also a keyword.
func (p *Parser) declaredName() (string, Place) {
	name, place := p.name()
	isKeyword := slices.Contains(wordsOf3, name) || name == "pragma"
	if isKeyword && name != "delay" && name != "gphase" && (p.version == 2 || typeNames[name] == value.Void) {
		p.names[name] = true
	}
	return name, place
}

// typed parses a type, without a name.
func (p *Parser) typed() *Variable {
	p.nest()
	defer p.unnest()
	if !p.isType() {
		p.unexpected("a type such as qubit, bit, int or float")
	}
	keyword, place := p.name()
	v := &Variable{Place: place, Type: value.Type{Kind: typeNames[keyword]}, Stretch: keyword == "stretch"}
	switch {
	case keyword == "array":
		v = p.array()
	case keyword == "complex" && p.accept("["):
		part := p.typed()
		if part.Type != (value.Type{Kind: value.Float}) {
			part.Fail("the parts of a complex number are of type float")
		}
		v.Size = part.Size
		p.expect("]")
	default:
		p.size(v)
	}
	return v
}

func (p *Parser) array() *Variable {
	p.expect("[")
	v := p.typed()
	if v.Type.IsQuantum() || v.Stretch || v.Type.Rank > 0 || v.Type.IsBits() {
		v.Fail("an array holds int, uint, float, complex, angle, bool or duration")
	}
	v.Type.Rank = 1
	p.expect(",")
	if p.accept("#") {
		p.expect("dim")
		p.expect("=")
		v.Rank = p.expression()
	} else {
		v.Dimensions = p.commas()
	}
	p.expect("]")
	return v
}

func (p *Parser) size(v *Variable) {
	if v.Size != nil || !p.accept("[") {
		return
	}
	v.Size = p.expression()
	p.expect("]")
	switch v.Type.Kind {
	case value.Qubit:
		v.Type.Kind = value.Qubits
	case value.Bit:
		v.Type.Kind = value.Bits
	case value.Bool, value.Duration:
		v.Size.Fail("%s has no width", v.Type)
	}
}

func (p *Parser) declaration(s *Statement) {
	qualifier := ""
	if !p.isType() {
		qualifier, _ = p.name()
	}
	v := p.typed()
	if v.Type.IsQuantum() && qualifier != "" && qualifier != "output" {
		v.Fail("qubits cannot be %s", qualifier)
	}
	if qualifier == "" && p.accept("(") {
		cast := p.node(Cast, v.Place, "", p.expression())
		p.expect(")")
		cast.Variable = v
		s.Kind, s.Value = Evaluate, p.operators(cast, 1)
		return
	}
	v.Name, v.Place = p.declaredName()
	p.size(v)
	v.Const, v.Input, v.Output = qualifier == "const", qualifier == "input", qualifier == "output"
	s.Kind, s.Variable = Declare, v
	if p.accept("=") {
		s.Value = p.initialiser()
	}
}

var routineKinds = map[string]RoutineKind{"gate": Gate, "def": Def, "opaque": Opaque, "extern": Extern}

func (p *Parser) routine() *Routine {
	keyword, _ := p.name()
	r := &Routine{Kind: routineKinds[keyword]}
	r.Name, r.Place = p.declaredName()
	if p.accept("(") {
		p.parameters(r, value.Float, ")")
		p.expect(")")
	}
	if r.Kind == Gate || r.Kind == Opaque {
		p.parameters(r, value.Qubit, "{")
	} else if p.accept("->") {
		r.Result = p.typed()
	}
	if r.Kind == Opaque || r.Kind == Extern {
		p.expect(";")
	} else {
		r.Body = p.braces()
	}
	return r
}

// parameters parses a list of them. Those of a gate have no types written, and are of the kind given.
func (p *Parser) parameters(r *Routine, kind value.Kind, end string) {
	for !p.is(end) && !p.is(";") {
		v := &Variable{Type: value.Type{Kind: kind}}
		if r.Kind == Def || r.Kind == Extern {
			v = p.parameterType()
		}
		if r.Kind != Extern || p.token.kind == word {
			v.Name, v.Place = p.name()
		}
		if r.Kind == Def {
			p.size(v)
		}
		r.Parameters = append(r.Parameters, v)
		if !p.accept(",") {
			break
		}
	}
}

// parameterType parses the type of a def's parameter, which for an array says whether the def may change it.
func (p *Parser) parameterType() *Variable {
	start := p.token
	isReadOnly := p.accept("readonly")
	isReference := isReadOnly || p.accept("mutable")
	v := p.typed()
	if isReference != (v.Type.Rank > 0) {
		start.Fail("an array that is passed must be readonly or mutable, and nothing else may be")
	}
	v.ReadOnly = isReadOnly
	return v
}
