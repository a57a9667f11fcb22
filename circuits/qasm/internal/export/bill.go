package export

import (
	"context"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/internal/tally"
)

// Bill counts what [Version2] writes, with every definition expanded. It does so even where that refuses the circuit as too long.
func Bill(ctx context.Context, c *circuits.Circuit, memory int64) (circuits.Bill, error) {
	if err := c.Validate(); err != nil {
		return circuits.Bill{}, err
	}
	// The outline, its lowered form and the book each have a third of the budget.
	const stepBytes, operandBytes = 192, 16
	spending := budget{circuitGates: c.Gates(), isOnlyCounted: true, watch: func(steps, operands int64) error {
		if memory > 0 && steps*stepBytes+operands*operandBytes > memory/3 {
			return tally.ErrMemory
		}
		return ctx.Err()
	}}
	o, err := newOutline(c, func(that string) string { return that }, spending)
	if err != nil {
		return circuits.Bill{}, err
	}
	l := newLowering(c, spending)
	main := l.body(o.main)
	if l.err != nil {
		return circuits.Bill{}, l.err
	}
	b := biller{book: tally.NewBook(ctx, (memory+2)/3), known: map[billed]tally.Step{}, discardedBit: c.Bits()}
	return b.book.Bill(b.book.Define("", 1, b.steps(main, circuits.Span{})).Block, c.Qubits()+l.workQubits)
}

// biller writes lowered statements into a book.
type biller struct {
	book         *tally.Book
	known        map[billed]tally.Step
	discardedBit int
}

// billed is a definition under a test of some bits.
type billed struct {
	of     *definition
	tested circuits.Span
}

func (b *biller) steps(body []*statement, tested circuits.Span) []tally.Step {
	steps := make([]tally.Step, 0, len(body))
	for _, s := range body {
		switch s.kind {
		case primitive:
			steps = append(steps, b.gate(s, tested))
		case call:
			steps = append(steps, b.call(s, tested))
		case branch:
			steps = append(steps, b.steps(s.inner.body, s.inner.tested)...)
		}
	}
	return steps
}

func (b *biller) gate(s *statement, tested circuits.Span) tally.Step {
	wires := append(controlQubits(s.controls), s.qubits...)
	for _, bit := range tested.Qubits() {
		wires = append(wires, tally.Bit(bit))
	}
	if s.gate == circuits.Measure && s.bit < 0 {
		wires = append(wires, tally.Bit(b.discardedBit))
	} else if s.gate == circuits.Measure {
		wires = append(wires, tally.Bit(s.bit))
	}
	name, _, _ := strings.Cut((&page{version2: true}).operation(s), "(")
	return tally.Step{Kind: tally.Kind(name, len(s.controls)), Wires: wires}
}

func (b *biller) call(s *statement, tested circuits.Span) tally.Step {
	key := billed{s.callee, tested}
	general, known := b.known[key]
	if !known {
		general = b.book.Define(s.callee.operator, 1, b.steps(s.callee.body, tested))
		b.known[key] = general
	}
	wires := slices.Clone(general.Wires)
	for i, wire := range wires {
		if argument, isQubit := slices.BinarySearch(s.callee.arguments, wire); isQubit {
			wires[i] = s.qubits[argument]
		}
	}
	return tally.Step{Block: general.Block, Wires: wires}
}
