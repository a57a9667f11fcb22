// Package tally counts a circuit's gates and layers without expanding it.
//
// A circuit is written into a [Book] as blocks that call earlier blocks. Blocks
// that differ only in their wires are held once, and each knows its own counts.
package tally

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// mostGates keeps any sum of two counts within an int64.
const mostGates = math.MaxInt64 / 4

// ErrMemory says that a count would pass its budget.
var ErrMemory = errors.New("counting it takes more than the memory budget")

// Step is a gate of some kind, or a call of a block. A wire is a qubit, or if it is negative, a classical bit.
type Step struct {
	Kind  string
	Block *Block
	Wires []int
}

// Bit returns the wire of a classical bit.
func Bit(bit int) int { return -1 - bit }

// Kind names a gate under some controls: x, cx, ccx, c3x and so on.
func Kind(name string, controls int) string {
	if controls > 2 {
		return fmt.Sprintf("c%d%s", controls, name)
	}
	return strings.Repeat("c", controls) + name
}

// Block is some steps, run a number of times. Their wires are numbered from 0 in order of first use.
type Block struct {
	operator      string
	steps         []Step
	times         int64
	width, qubits int

	gates int64
	kinds map[string]int64
	uses  map[string]use
	timing
}

// use is how often an operator is called, and how many gates that comes to.
type use struct{ calls, gates int64 }

// Book holds the blocks of a circuit. After its first error it does no more work.
type Book struct {
	ctx       context.Context
	room      int64
	err       error
	byContent map[[sha256.Size]byte]*Block
	blocks    []*Block
	// operators lists their names in the order in which they were met.
	operators []string
	met       map[string]bool
	work      int64
}

// NewBook returns an empty book that may take some bytes, or with 0, any number.
func NewBook(ctx context.Context, memory int64) *Book {
	return &Book{ctx: ctx, room: cmp.Or(memory, math.MaxInt64), byContent: map[[sha256.Size]byte]*Block{}, met: map[string]bool{}}
}

// Err returns the first reason to stop.
func (b *Book) Err() error {
	if b.err == nil {
		b.err = b.ctx.Err()
	}
	return b.err
}

// Fail stops the count.
func (b *Book) Fail(err error) { b.err = cmp.Or(b.err, err) }

func (b *Book) spend(bytes int) {
	b.room -= int64(bytes)
	if b.room < 0 {
		b.Fail(ErrMemory)
	}
}

// Meet gives an operator its place in the bill, before those inside it.
func (b *Book) Meet(operator string) {
	if operator != "" && !b.met[operator] {
		b.met[operator] = true
		b.operators = append(b.operators, operator)
	}
}

// Define returns a step that runs some others a number of times. The operator is empty for a block that has no row in the bill.
func (b *Book) Define(operator string, times int64, steps []Step) Step {
	b.Meet(operator)
	block, call := &Block{operator: operator, times: times, steps: make([]Step, len(steps))}, Step{}
	content := binary.AppendVarint(append([]byte(operator), 0), times)
	ranks, operands := map[int]int{}, 0
	for i, step := range steps {
		content = append(append(content, step.Kind...), 0)
		if step.Block != nil {
			content = binary.AppendUvarint(content, uint64(step.Block.index))
		}
		content = binary.AppendUvarint(content, uint64(len(step.Wires)))
		ranked := make([]int, len(step.Wires))
		for j, wire := range step.Wires {
			rank, seen := ranks[wire]
			if !seen {
				rank = len(call.Wires)
				ranks[wire], call.Wires = rank, append(call.Wires, wire)
			}
			if !seen && wire >= 0 {
				block.qubits++
			}
			ranked[j] = rank
			content = binary.AppendUvarint(content, uint64(rank))
		}
		block.steps[i], operands = Step{Kind: step.Kind, Block: step.Block, Wires: ranked}, operands+len(ranked)
	}
	key := sha256.Sum256(binary.AppendUvarint(content, uint64(block.qubits)))
	if b.byContent[key] == nil {
		block.width, block.index = len(call.Wires), len(b.blocks)
		b.count(block)
		b.spend(1024 + 56*len(steps) + 8*operands + 16*block.width + 64*(len(block.kinds)+len(block.uses)))
		b.byContent[key], b.blocks = block, append(b.blocks, block)
	}
	call.Block = b.byContent[key]
	return call
}

// count adds up a block's steps.
func (b *Book) count(block *Block) {
	block.kinds, block.uses = map[string]int64{}, map[string]use{}
	for _, step := range block.steps {
		gates := int64(1)
		if step.Block != nil {
			gates = step.Block.gates
		}
		if block.times > 0 && gates > (mostGates-block.gates)/block.times {
			b.Fail(fmt.Errorf("it has more than %.1e gates, which is the most that can be counted", float64(mostGates)))
			return
		}
		block.gates += block.times * gates
		if step.Block == nil {
			block.kinds[step.Kind] += block.times
			continue
		}
		for kind, count := range step.Block.kinds {
			block.kinds[kind] += block.times * count
		}
		for operator, inner := range step.Block.uses {
			sofar := block.uses[operator]
			block.uses[operator] = use{sofar.calls + block.times*inner.calls, sofar.gates + block.times*inner.gates}
		}
	}
	if block.operator != "" { // the gates of an operator that calls itself count once
		block.uses[block.operator] = use{block.uses[block.operator].calls + 1, block.gates}
	}
}

// Bill is what a circuit takes.
type Bill struct {
	// Qubits counts those that are declared, and Used those that some gate acts on.
	Qubits, Used int
	// Gates includes measurements and resets. A gate counts once, whatever its controls.
	Gates int64
	// Depth is the number of layers, where gates that share no qubit and no classical bit share one.
	Depth int64
	// Kinds counts the gates by names such as h, cx and c5x.
	Kinds     map[string]int64
	Operators []Operator
}

// Operator is the part of a bill that lies in the blocks of one name, whether they are inverted or controlled or not.
type Operator struct {
	Name string
	// Gates is the total of all the calls, with what they call in turn.
	Calls, Gates int64
	// Qubits and Depth are the greatest that any one call has.
	Qubits int
	Depth  int64
}

// Bill returns that of a block of this book, in a circuit of some qubits.
func (b *Book) Bill(main *Block, qubits int) (Bill, error) {
	bill := Bill{Qubits: qubits, Used: main.qubits, Gates: main.gates, Depth: b.Depth(main), Kinds: main.kinds}
	largest := map[string]Operator{}
	for _, block := range b.blocks {
		if block.operator != "" {
			sofar := largest[block.operator]
			largest[block.operator] = Operator{Qubits: max(sofar.Qubits, block.qubits), Depth: max(sofar.Depth, b.Depth(block))}
		}
	}
	for _, name := range b.operators {
		row := largest[name]
		row.Name, row.Calls, row.Gates = name, main.uses[name].calls, main.uses[name].gates
		bill.Operators = append(bill.Operators, row)
	}
	bill.Operators = slices.DeleteFunc(bill.Operators, func(row Operator) bool { return row.Gates == 0 })
	return bill, b.Err()
}
