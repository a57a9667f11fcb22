package build

import (
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
	"github.com/Qtui/qtui/scenarios/source"
)

// call is a routine with some arguments, or with any if they decide no qubit, count or branch.
// A def is checked once with a result and once without, since that decides which bits it needs.
type call struct {
	routine   *syntax.Routine
	arguments string
	hasResult bool
}

// anyRisky stands for any arguments, where some of them could make an operator fail.
const anyRisky = "?"

func (p *Program) counted(c call) (int64, bool) {
	p.countsLock.Lock()
	defer p.countsLock.Unlock()
	gates, ok := p.counts[c]
	return gates, ok
}

// tryOut checks a gate's body even if nothing calls it. What goes wrong only
// for the trial's own arguments is left for the real calls.
func (p *Program) tryOut(r *syntax.Routine) {
	if r.Effects&(syntax.Computes|syntax.Claims) != 0 {
		return
	}
	arguments := make([]object, len(r.Parameters))
	for i, v := range r.Parameters {
		arguments[i] = holding(number{Value: value.Real(1)})
		if v.Type.IsQuantum() {
			arguments[i] = object{Type: v.Type, qubits: []int{i}}
		}
	}
	inner := p.top.enter(r, circuits.Info{}, arguments, nil)
	for _, s := range r.Body {
		if s.Kind != syntax.Call || len(s.Arguments)+len(s.Modifiers) > 0 && len(r.Parameters) > 0 && !r.Parameters[0].Type.IsQuantum() {
			return
		}
		inner.statement(s)
	}
}

// enter returns a builder for a routine's body.
func (b *builder) enter(r *syntax.Routine, info circuits.Info, arguments []object, result *object) *builder {
	inner := b.opened(info)
	inner.within, inner.result, inner.loops, inner.conditions, inner.calls = r, result, 0, 0, b.calls+1
	inner.locals = &binding{outer: b.locals}
	for i, v := range r.Parameters {
		argument := arguments[i]
		if b.run == nil && !argument.IsQuantum() && !argument.IsBits() {
			argument = holding(number{argument.cells[0].Value, parameters})
		}
		inner.bind(v, argument)
	}
	return inner
}

func (b *builder) infoOf(place circuits.Place, r *syntax.Routine) circuits.Info {
	info := circuits.Info{Name: r.Name, Label: r.Name, About: "is a standard gate, made of these", Undo: "runs backward"}.At(place)
	if !b.checker.Standard[r] {
		info.About = fmt.Sprintf("is defined on line %d of %s", r.Line, source.Printable(r.File.Name))
	}
	return info
}

func labelled(name string, angles []number) string {
	if len(angles) == 0 || len(angles) > 3 {
		return name
	}
	words := make([]string, len(angles))
	for i, angle := range angles {
		words[i] = fmt.Sprintf("%.4g", angle.Float())
	}
	return name + "(" + strings.Join(words, ", ") + ")"
}

func (b *builder) callGate(s *syntax.Statement, angles []number, qubits []int) circuits.Node {
	r := s.Routine
	if r.Kind == syntax.Opaque {
		s.Fail("%s is opaque: the file does not say what it does", r.Name)
	}
	var arguments []object
	for _, angle := range angles {
		arguments = append(arguments, holding(angle))
	}
	for i := range qubits {
		arguments = append(arguments, object{Type: value.Type{Kind: value.Qubit}, qubits: qubits[i : i+1]})
	}
	info := b.infoOf(b.place(s.Place), r)
	info.Label = labelled(r.Name, angles)
	if b.run == nil || r.Effects&mustBeRun == 0 {
		return asCall(b.freeze().invoke(r, info, arguments, nil), r, angles, qubits)
	}
	inner := b.enter(r, info, arguments, nil)
	inner.block(r.Body)
	return inner.out.node()
}

// invoke returns the block for one call, which is built when it is looked into.
func (b *builder) invoke(r *syntax.Routine, info circuits.Info, arguments []object, result *object) circuits.Node {
	gates := int64(0)
	if r.Effects&syntax.Claims == 0 {
		gates = b.count(r, arguments, result)
	}
	if gates == 0 && r.Effects&syntax.Asserts == 0 {
		return circuits.Sequence(info)
	}
	if gates == 0 {
		inner := b.enter(r, info, arguments, result)
		inner.block(r.Body)
		b.depend(inner.dependence, arguments)
		return inner.out.node()
	}
	later := b.later()
	return circuits.Deferred(info, gates, func() []circuits.Node {
		return rebuilt(gates, func() []circuits.Node {
			inner := later.enter(r, info, arguments, result)
			inner.block(r.Body)
			return childrenOf(inner.out.node())
		})
	})
}

// depend notes that what mattered of a routine's parameters matters of its arguments.
func (b *builder) depend(inner dependence, arguments []object) {
	for _, argument := range arguments {
		for _, c := range argument.cells {
			if inner.decisive&parameters != 0 {
				b.decisive |= c.from
			}
			if inner.risky&parameters != 0 {
				b.risky |= c.from
			}
		}
	}
}

// count returns the gates in a call, and checks the call if none like it has been.
func (b *builder) count(r *syntax.Routine, arguments []object, result *object) int64 {
	anyCall, risky := call{r, "", result != nil}, call{r, anyRisky, result != nil}
	if gates, ok := b.counted(anyCall); ok {
		return gates
	}
	if gates, ok := b.counted(risky); ok {
		b.depend(dependence{risky: parameters}, arguments)
		if !b.canSpare() {
			return gates
		}
	}
	exact := anyCall
	for _, argument := range arguments {
		exact.arguments += fmt.Sprint(argument.Size(), ",")
		if !argument.IsQuantum() && !argument.IsBits() {
			exact.arguments += fmt.Sprint(argument.cells[0].Int, argument.cells[0].Number, ",")
		}
	}
	if gates, ok := b.counted(exact); ok {
		if _, isOnlyRisky := b.counted(risky); !isOnlyRisky {
			b.depend(dependence{decisive: parameters}, arguments)
		}
		return gates
	}
	inner := b.enter(r, circuits.Info{}, arguments, result)
	inner.block(r.Body)
	if slices.ContainsFunc(r.Parameters, func(v *syntax.Variable) bool { return v.Type.Width == value.Unknown }) {
		inner.decisive |= parameters
	}
	b.depend(inner.dependence, arguments)
	b.countsLock.Lock()
	defer b.countsLock.Unlock()
	switch {
	case inner.decisive&parameters != 0:
		b.counts[exact] = inner.out.Gates()
	case inner.risky&parameters != 0:
		b.counts[exact], b.counts[risky] = inner.out.Gates(), inner.out.Gates()
	default:
		b.counts[anyCall] = inner.out.Gates()
	}
	return inner.out.Gates()
}

func (p *Program) localRegister(v *syntax.Variable, size int) circuits.Span {
	span, ok := p.localWires[v]
	if !ok {
		span = p.addRegister(v, fmt.Sprintf("%s_line%d", v.Name, v.Line), size)
		p.localWires[v] = span
	}
	if span.Size != size {
		needRun(v.Place, "the bits of changing size")
	}
	return span
}
