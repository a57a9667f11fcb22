package diagram

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// drawBrackets names the blocks over the columns, a depth in each row, down to that of the highlighted operator.
func drawBrackets(v View, a canvas.Area, columns []column) {
	deepest := 0
	for _, c := range columns {
		deepest = max(deepest, len(c.blocks)-1)
	}
	if !v.Folded {
		deepest = min(deepest, max(min(v.Depth, len(v.Path)-2), a.H))
	}
	for row := range a.H {
		if depth := deepest - a.H + 1 + row; depth > 0 {
			drawDepth(v, a.Sub(0, row, a.W, 1), columns, depth, row == 0)
		}
	}
}

// drawDepth spans the columns of each block at a depth. In the top row, a gate that lies less deep is put under its own block.
func drawDepth(v View, row canvas.Area, columns []column, depth int, isTop bool) {
	depthOf := func(c column) int {
		if innermost := len(c.blocks) - 1; innermost >= depth || isTop {
			return min(depth, innermost)
		}
		return 0
	}
	for first, end := 0, 0; first < len(columns); first = end {
		end = first + 1
		at := depthOf(columns[first])
		if at <= 0 {
			continue
		}
		block := columns[first].blocks[at]
		for end < len(columns) && depthOf(columns[end]) == at && isSameBlock(columns[end].blocks[at], block) {
			end++
		}
		drawBracket(v, row, block, columns[first], columns[end-1])
	}
}

func drawBracket(v View, row canvas.Area, block circuits.Frame, first, last column) {
	span, style := row.Sub(first.x, 0, last.x+last.width-first.x, 1), canvas.Muted
	if v.Position >= block.Start && v.Position < block.End() {
		style = canvas.Accent
	}
	span.Fill(style, '─')
	if first.opens == block.Start && first.x >= 0 {
		span.Put(0, 0, style, '╭')
	}
	if last.closes == block.End() && last.x+last.width <= row.W {
		span.Put(span.W-1, 0, style, '╮')
	}
	inside := span.Sub(1, 0, span.W-2, 1)
	label := canvas.Fitting(inside.W, canvas.Styled(style, " %s ", block.Title()), canvas.Styled(style, "%s", block.Label()))
	if inside.W > 1 || label.Width() == 1 {
		inside.Centre(0, label)
	}
}
