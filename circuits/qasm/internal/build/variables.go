package build

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// read returns what a cell held at the scope's moment.
func (s *scope) read(c *cell, history circuits.History) value.Value {
	held := c.content
	if held.since > s.moment {
		held = c.past[sort.Search(len(c.past), func(i int) bool { return c.past[i].since > s.moment })-1]
	}
	switch {
	case held.outcome != nil:
		return value.Truth(value.Bit, !held.outcome.closing && history.Outcome(held.outcome.position))
	case c.wire > 0 && s.bits == nil:
		return value.Truth(value.Bit, history.Bits[c.wire-1])
	}
	return held.Value
}

func (s *scope) Bits(history circuits.History) []bool {
	if s.bits == nil {
		return slices.Clone(history.Bits)
	}
	s.program.running.Lock()
	defer s.program.running.Unlock()
	bits := make([]bool, len(s.bits))
	for i, c := range s.bits {
		bits[i] = s.read(c, history).True()
	}
	return bits
}

func (s *scope) Variables(path []circuits.Frame, history circuits.History) (variables []circuits.Variable) {
	s.program.running.Lock()
	defer s.program.running.Unlock()
	seen, inCaller := map[string]bool{}, false
	for link := s.locals; link != nil; link = link.outer {
		inCaller = inCaller || link.Variable == nil
		if link.Variable == nil || inCaller && !link.Global || seen[link.Name] {
			continue
		}
		seen[link.Name] = true
		o := link.object
		if link.loop != nil {
			o = link.index(path)
		}
		variables = append(variables, s.describe(link.Name, o, history))
	}
	slices.Reverse(variables)
	return variables
}

// index returns that of a loop in the turn that a call stack lies in.
func (link *binding) index(path []circuits.Frame) object {
	for depth := len(path) - 2; depth >= 0; depth-- {
		if path[depth].Info() != link.loop.info {
			continue
		}
		turn := path[depth+1].Index
		if path[depth].Inverted() {
			turn = link.loop.count - 1 - turn
		}
		if index, err := value.Convert(link.loop.at(turn).Value, link.object.Type); err == nil {
			return holding(number{Value: index})
		}
	}
	return link.object
}

func (s *scope) describe(name string, o object, history circuits.History) circuits.Variable {
	if o.IsQuantum() {
		return circuits.Variable{Name: name, IsQuantum: true, Qubits: o.qubits}
	}
	read := func(c *cell) value.Value { return s.read(c, history) }
	v := circuits.Variable{Name: name, Type: o.String(), IsTruth: o.Kind == value.Bool, IsBits: o.IsBits()}
	v.Number = func(indexes ...int) (float64, error) {
		s.program.running.Lock()
		defer s.program.running.Unlock()
		return o.number(indexes, read)
	}
	if o.Rank == 0 {
		v.Value = o.value(read).String()
		return v
	}
	room := shownElements
	v.Value = listed(o.cells, o.dimensions, &room, read)
	return v
}

// shownElements is how many of an array's elements its value lists.
const shownElements = 16

// listed writes an array with braces for each dimension. Each element, and each empty row, takes one of room.
func listed(cells []*cell, dimensions []int, room *int, read func(*cell) value.Value) string {
	if len(dimensions) == 0 {
		*room--
		return read(cells[0]).String()
	}
	if dimensions[0] == 0 {
		*room--
	}
	var parts []string
	for i := range dimensions[0] {
		if *room <= 0 {
			parts = append(parts, "…")
			break
		}
		each := len(cells) / dimensions[0]
		parts = append(parts, listed(cells[i*each:][:each], dimensions[1:], room, read))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// number returns an element or a bit as the debugger's expressions take it.
func (o object) number(indexes []int, read func(*cell) value.Value) (float64, error) {
	if len(indexes) < int(o.Rank) || len(indexes) > int(o.Rank)+1 {
		return 0, fmt.Errorf("it takes %d indexes", o.Rank)
	}
	sizes, element := append(slices.Clone(o.dimensions), o.Size()), 0
	for dimension, i := range indexes {
		if i < -sizes[dimension] || i >= sizes[dimension] {
			return 0, fmt.Errorf("index %d is out of range", i)
		}
		element = element*sizes[dimension] + (i+sizes[dimension])%sizes[dimension]
	}
	bit := -1
	if len(indexes) > int(o.Rank) {
		element, bit = element/o.Size(), element%o.Size()
	}
	var v value.Value
	if o.Rank > 0 {
		v = read(o.cells[element])
	} else {
		v = o.value(read)
	}
	switch {
	case v.Kind >= value.Complex || bit >= 0 && !v.HasBits():
		return 0, fmt.Errorf("it is of type %s", v.Type)
	case bit >= 0:
		return float64(v.Int.Bit(bit)), nil
	case v.IsWhole() && math.Abs(v.Float()) >= 1<<53:
		return 0, errors.New("it is past 2^53, which is all that a number holds exactly; test single bits")
	}
	return v.Float(), nil
}
