package diagram

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// stretch is some pieces, in the order in which they run, and the columns that they lie in.
type stretch struct {
	index   int64
	pieces  []piece
	columns []column
	width   int
}

// column holds pieces that span no qubit in common.
type column struct {
	x, width int
	pieces   []*piece
	// blocks is the call stack of those pieces, less the blocks that get no bracket.
	blocks []circuits.Frame
	// opens and closes are the positions at which a run of columns in one block starts and ends.
	// Each is −1 except in the first or the last column of the run.
	opens, closes int64
}

// pack puts each piece after the last piece on each of its qubits, in the first column of its block that has room for it.
func (l *layout) pack(index int64, pieces []piece) *stretch {
	s := &stretch{index: index, pieces: pieces}
	// free holds the column after the last piece on each qubit.
	free := make([]int, max(l.circuit.Qubits(), 1))
	for first := 0; first < len(pieces); {
		blocks := l.bracketed(&pieces[first])
		end := first + 1
		for end < len(pieces) && l.shareBracket(&pieces[end-1], &pieces[end]) {
			end++
		}
		l.packRun(s, pieces[first:end], blocks, free)
		first = end
	}
	for i := range s.columns {
		s.columns[i].x = s.width
		s.width += s.columns[i].width
	}
	return s
}

// packRun adds columns for some pieces of one block.
func (l *layout) packRun(s *stretch, run []piece, blocks []circuits.Frame, free []int) {
	const widestPadding = 11
	first := len(s.columns)
	for i := range run {
		p := &run[i]
		p.column = first
		for qubit := range p.qubits {
			p.column = max(p.column, free[qubit])
		}
		for p.column < len(s.columns) && slices.ContainsFunc(s.columns[p.column].pieces, p.overlaps) {
			p.column++
		}
		for qubit := range p.qubits {
			free[qubit] = p.column + 1
		}
		if p.column == len(s.columns) {
			s.columns = append(s.columns, column{blocks: blocks, opens: -1, closes: -1})
		}
		c := &s.columns[p.column]
		c.pieces, c.width = append(c.pieces, p), max(c.width, l.widthOf(p))
	}
	columns, last := s.columns[first:], run[len(run)-1]
	columns[0].opens = run[0].node.Start
	if last.shape != readoutShape {
		columns[len(columns)-1].closes = last.node.End()
	}
	if len(blocks) > 1 && len(columns) == 1 { // a block of one column needs room for its name
		columns[0].width = max(columns[0].width, min(canvas.Width(blocks[len(blocks)-1].Label())+2, widestPadding))
	}
}

// bracketed returns the blocks around a piece that get a bracket, and the root before them.
func (l *layout) bracketed(p *piece) []circuits.Frame {
	blocks := p.around
	if l.level != nil && len(blocks) > len(l.level) {
		return l.level
	}
	if last := len(blocks) - 1; last > 0 && blocks[last].Info().Kind == circuits.BroadcastBlock {
		return blocks[:last]
	}
	return blocks
}

func (l *layout) shareBracket(a, b *piece) bool {
	if a.shape == readoutShape || b.shape == readoutShape {
		return a.shape == b.shape
	}
	return slices.EqualFunc(l.bracketed(a), l.bracketed(b), isSameBlock)
}

func (l *layout) widthOf(p *piece) int {
	const least = 3
	width := canvas.Width(p.label)
	if p.shape == boxShape {
		width += 2
	}
	if p.isOnControl() {
		width += 3 - l.pitch
	} else if l.pitch == 1 && len(p.controls) > 0 {
		width++ // for the dots, which lie left of the stem
	}
	if l.isCrowded() {
		for _, value := range l.valuesTested(p) {
			width = max(width, canvas.Width(value)+3)
		}
	}
	return max(width, least)
}

// isOnControl reports whether the piece has no target, and so has its label beside its last control.
func (p *piece) isOnControl() bool { return len(p.targets) == 0 && p.label != "" }

// valuesTested returns, by first qubit, the value that a gate's controls ask of each register that they cover.
func (l *layout) valuesTested(p *piece) map[int]string {
	const mostControls, longest = 40, 7
	if len(p.controls) < 2 || len(p.controls) > mostControls || len(p.targets) == 0 {
		return nil
	}
	type test struct {
		value  uint64
		qubits int
	}
	tests, labels := map[int]test{}, map[int]string{}
	for _, control := range p.controls {
		register := registerOf(l.circuit, control.Qubit)
		if !hasValues(register) {
			continue
		}
		t := tests[register.First]
		t.qubits++
		if !control.OnZero {
			t.value |= 1 << (control.Qubit - register.First)
		}
		tests[register.First] = t
		if t.qubits == register.Size && canvas.Width(register.Label(t.value)) <= longest {
			labels[register.First] = register.Label(t.value)
		}
	}
	return labels
}
