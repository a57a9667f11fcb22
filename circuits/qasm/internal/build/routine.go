package build

import (
	"fmt"
	"maps"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/scenarios/source"
)

// routine is a gate or a def that a file defines.
type routine struct {
	*syntax.Statement
	numbers, qubits int
	// depth is how deeply calls nest under it, and measures says whether any of them collapses a qubit.
	depth    int
	measures bool
	// standard is set for a standard gate that is defined in OpenQASM. A file may redefine it.
	standard bool
	// A def ends by returning the bits of this name, or this measurement.
	returned        string
	returnedMeasure *syntax.Statement

	// counts holds its gate count for each list of arguments that has been
	// checked, or under "" for all, if they decide no qubit, count or branch.
	counts map[string]int64
}

func (p *Program) define(s *syntax.Statement) {
	if old := p.routines[s.Name]; old != nil && !old.standard {
		s.Fail("%s is already defined, on line %d", s.Name, old.Line)
	}
	r, seen := &routine{Statement: s, counts: map[string]int64{}}, map[string]bool{}
	for _, v := range s.Variables {
		if seen[v.Name] {
			v.Fail("%s has two arguments called %s", s.Name, v.Name)
		}
		if seen[v.Name] = true; v.Type == "qubit" {
			r.qubits++
		} else {
			r.numbers++
		}
	}
	body := slices.DeleteFunc(slices.Clone(s.Body), func(s *syntax.Statement) bool { return s.Kind == syntax.Assert })
	if last := len(body) - 1; last >= 0 && body[last].Kind == syntax.Return && s.Kind == syntax.Def {
		r.returns(body[last])
	}
	if r.depth, r.measures = p.link(s.Body, s.Name); r.depth > syntax.MaxNesting {
		s.Fail("definitions and blocks may nest %d deep", syntax.MaxNesting)
	} else if r.measures && s.Kind == syntax.Gate {
		s.Fail("the gate %s measures or resets, which only a def may do", s.Name)
	}
	if s.Kind == syntax.Gate && !s.Opaque {
		p.tryOut(r)
	}
	if !s.Opaque || primitives[s.Name].qubits == 0 && p.routines[s.Name] == nil {
		p.routines[s.Name] = r
	}
}

// returns notes what a def's last statement returns.
func (r *routine) returns(last *syntax.Statement) {
	last.Bound = r
	isLocal := func(s *syntax.Statement) bool {
		return s.Kind == syntax.Declare && s.Variable.Type == "bit" && s.Variable.Name == last.Value.Text
	}
	switch {
	case last.Body != nil:
		r.returnedMeasure = last.Body[0]
	case last.Value == nil:
	case last.Value.Form == syntax.Name && slices.ContainsFunc(r.Body, isLocal):
		r.returned = last.Value.Text
	default:
		last.Fail("returning a computed value is classical computation, which qtui does not read; a def may return a measurement or bits that it declares")
	}
}

// tryOut checks a gate's body even if nothing calls it. What goes wrong only
// for the trial's own arguments is left for the real calls.
func (p *Program) tryOut(r *routine) {
	arguments := make([]*symbol, len(r.Variables))
	for i, v := range r.Variables {
		if arguments[i] = (&symbol{value: value{1, parameters, true}}); v.Type == "qubit" {
			arguments[i] = &symbol{kind: "qubit", wires: []int{i}, single: true}
		}
	}
	inner := (&builder{Program: p, checking: true}).enter(r, arguments, nil)
	var nodes []circuits.Node
	err := syntax.Catch(func() { nodes = inner.block(r.Body) })
	if inner.decisive&parameters == 0 {
		if err != nil {
			panic(syntax.Failure{Err: err})
		}
		r.counts[""] = circuits.Sequence(circuits.Info{}, nodes...).Gates()
	}
}

// link binds each call in a body to the routine that its name means now, and
// collects the assertions. It returns how deeply the body nests.
func (p *Program) link(body []*syntax.Statement, defining string) (depth int, measures bool) {
	for _, s := range body {
		inner, innerMeasures := 0, s.Kind == syntax.Measure || s.Kind == syntax.Reset
		switch r := p.routines[s.Name]; {
		case s.Kind == syntax.Assert && s.File == p.main:
			p.Assertions = append(p.Assertions, Assertion{s.Name, s.Line})
		case s.Kind == syntax.Return && s.Bound == nil:
			s.Fail("return can only be the last statement of a def")
		case s.Kind != syntax.Call:
			if s.Body != nil || s.Else != nil {
				inner, innerMeasures = p.link(slices.Concat(s.Body, s.Else), defining)
			}
		case s.Name == defining:
			s.Fail("%s calls itself, and a recursive definition never ends", s.Name)
		case r != nil:
			s.Bound, inner, innerMeasures = r, r.depth, r.measures
		case primitives[s.Name].build == nil:
			names := slices.Concat(slices.Sorted(maps.Keys(p.routines)), slices.Sorted(maps.Keys(primitives)))
			s.Fail("the gate %.60s is not defined above this line%s", s.Name, source.Suggest(s.Name, names))
		}
		depth, measures = max(depth, inner+1), measures || innerMeasures
	}
	return depth, measures
}

// enter returns a builder for a routine's body.
func (b *builder) enter(r *routine, arguments []*symbol, result []int) *builder {
	inner := &builder{Program: b.Program, checking: b.checking, within: r, result: result}
	for i, v := range r.Variables {
		argument := *arguments[i]
		argument.value.from = parameters
		inner.locals = &binding{v.Name, &argument, inner.locals}
	}
	return inner
}

// invoke returns the block for one call of a routine.
func (b *builder) invoke(call *syntax.Statement, r *routine, arguments []*symbol, result []int) circuits.Node {
	if r.Opaque {
		call.Fail("%s is opaque: the file does not say what it does", r.Name)
	}
	info := circuits.Info{Name: r.Name, Label: r.Name, About: "is a standard gate, made of these", Undo: "runs backward", Line: b.line(call.Place)}
	if !r.standard {
		info.About = fmt.Sprintf("is defined on line %d of %s", r.Line, source.Printable(r.File.Name))
	}
	if r.Kind == syntax.Gate && r.numbers > 0 && r.numbers <= 3 {
		info.Label = r.Name + "("
		for i, argument := range arguments[:r.numbers] {
			info.Label += fmt.Sprintf("%.4g%s", argument.value.number, map[bool]string{false: ", ", true: ")"}[i+1 == r.numbers])
		}
	}
	gates := b.count(r, arguments, result)
	if gates == 0 {
		return circuits.Sequence(info)
	}
	program := b.Program
	return circuits.Deferred(info, gates, func() []circuits.Node {
		return rebuilt(gates, func() []circuits.Node { return (&builder{Program: program}).enter(r, arguments, result).block(r.Body) })
	})
}

// count returns the gates in a call, and checks the call if none like it has been.
func (b *builder) count(r *routine, arguments []*symbol, result []int) int64 {
	known := func(key string) (int64, bool) {
		b.mu.Lock()
		defer b.mu.Unlock()
		gates, ok := r.counts[key]
		return gates, ok
	}
	// A def is checked once with a result and once without, since that decides which bits it needs.
	key := map[bool]string{true: "result"}[result != nil]
	if gates, ok := known(key); ok {
		return gates
	}
	exact, from := key+":", origins(0)
	for _, argument := range arguments {
		exact, from = fmt.Sprint(exact, argument.value.number, " ", len(argument.wires), ","), from|argument.value.from
	}
	gates, ok := known(exact)
	if !ok {
		inner := b.enter(r, arguments, result)
		if gates = circuits.Sequence(circuits.Info{}, inner.block(r.Body)...).Gates(); inner.decisive&parameters == 0 && !r.sizedByArguments() {
			exact, from = key, 0
		}
		b.mu.Lock()
		r.counts[exact] = gates
		b.mu.Unlock()
	}
	b.decisive |= from
	return gates
}

// sizedByArguments reports whether a register that a def takes has a size that is no plain number.
func (r *routine) sizedByArguments() bool {
	return slices.ContainsFunc(r.Variables, func(v syntax.Variable) bool {
		return (v.Type == "qubit" || v.Type == "bit") && v.Size != nil && v.Size.Form != syntax.Number
	})
}

// callDef builds a call of a def, whose qubits are among its arguments.
func (b *builder) callDef(s *syntax.Statement, r *routine) circuits.Node {
	given := slices.Concat(s.Arguments, s.Operands)
	if len(given) != len(r.Variables) || len(s.Modifiers) > 0 {
		s.Fail("the def %s takes %d arguments and no modifier, and is given %d", r.Name, len(r.Variables), len(given))
	}
	var arguments []*symbol
	var qubits, result []int
	sizes := &builder{Program: b.Program, within: r}
	for i, v := range r.Variables {
		var argument symbol
		if v.Type == "qubit" || v.Type == "bit" {
			argument = b.operand(given[i], v.Type)
			if argument.single, argument.readOnly = v.Size == nil, true; len(argument.wires) != sizes.size(v) {
				given[i].Fail("%s takes %d %ss as %s, and is given %d", r.Name, sizes.size(v), v.Type, v.Name, len(argument.wires))
			}
		} else {
			argument.value = b.typed(given[i], v.Type)
		}
		if v.Type == "qubit" {
			qubits = append(qubits, argument.wires...)
		}
		arguments, sizes.locals = append(arguments, &argument), &binding{v.Name, &argument, sizes.locals}
	}
	b.distinct(s, qubits)
	if s.Into != nil {
		result = b.destination(s.Into)
		if r.returned == "" && r.returnedMeasure == nil || r.Variable.Type != "bit" || len(result) != sizes.size(r.Variable) {
			s.Fail("%s does not return %d bits", r.Name, len(result))
		}
	}
	return b.invoke(s, r, arguments, result)
}
