package debugger

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// stretch is the bytes of a line from one offset up to another.
type stretch struct{ from, to int }

// statementMark is where the highlighted statement lies in the main file.
type statementMark struct {
	// line is its first, which starts at the offset lineStart. lines has its stretch of each, from that one on.
	line, lineStart int
	lines           []stretch
}

// mostMarked bounds the lines of one statement that are marked.
const mostMarked = 200

// moved returns the mark of the innermost node of a call stack that is in the main file.
func (m statementMark) moved(program *qasm.Program, path []circuits.Frame) statementMark {
	for _, frame := range slices.Backward(path) {
		line := frame.Info().Line
		if line == 0 {
			continue
		}
		statement, ok := program.Statement(frame.Node)
		if !ok {
			break
		}
		if line != m.line { // a whole file may be one line, which is then searched only once
			m.lineStart = strings.LastIndexByte(statement.File.Text[:statement.Offset], '\n') + 1
		}
		m.line, m.lines = line, nil
		from := statement.Offset - m.lineStart
		for text := range strings.SplitSeq(statement.Text, "\n") {
			m.lines, from = append(m.lines, stretch{from, from + len(text)}), 0
			if len(m.lines) == mostMarked {
				break
			}
		}
		return m
	}
	return statementMark{}
}

// on returns the marked stretch of a line, which may be empty.
func (m statementMark) on(line int) stretch {
	if i := line - m.line; i >= 0 && i < len(m.lines) {
		return m.lines[i]
	}
	return stretch{}
}

var classStyles = [...]canvas.Style{
	qasm.CodeText: canvas.Plain, qasm.KeywordText: canvas.Keyword, qasm.ConstantText: canvas.Constant,
	qasm.CommentText: canvas.Muted, qasm.AssertionText: canvas.Truth,
}

// mostBytesPerCell bounds the text that is looked at to fill a row.
const mostBytesPerCell = 8

func spaced(text string) string { return strings.ReplaceAll(text, "\t", "  ") }

// drawCode draws a line in its colours, from the marked stretch on if that would be out of sight.
// The stretch is reversed where it shares the line with other code.
func drawCode(a canvas.Area, program *qasm.Program, line int, text string, marked stretch) {
	most, x := mostBytesPerCell*a.W, 0
	marked = stretch{min(marked.from, len(text)), min(marked.to, len(text))}
	markStyle := canvas.Accent | canvas.Bold
	before, after := text[:marked.from], head(text[marked.to:], most)
	if marked.to > 0 && (len(before) > most || hasCode(program, line, before) || hasCode(program, 0, after)) {
		markStyle |= canvas.Reverse
	}
	if marked.to > 0 && isOutOfSight(text, marked, a.W) {
		x = a.Text(0, 0, canvas.Muted, "… ")
		line, text, marked = 0, text[marked.from:], stretch{0, marked.to - marked.from}
	}
	offset := 0
	for class, piece := range program.Pieces(line, head(text, most)) {
		style := classStyles[class]
		if offset >= marked.from && offset < marked.to && class != qasm.CommentText {
			style = markStyle
		}
		if x >= a.W {
			a.Put(a.W-1, 0, canvas.Muted, '…')
			return
		}
		x, offset = a.Text(x, 0, style, spaced(piece)), offset+len(piece)
	}
}

func head(text string, bytes int) string { return text[:min(len(text), bytes)] }

// isOutOfSight reports whether more of a stretch would show if the row started with it.
func isOutOfSight(text string, marked stretch, width int) bool {
	if marked.from > mostBytesPerCell*width {
		return true
	}
	before := canvas.Width(spaced(text[:marked.from]))
	return before > width/3 && before+canvas.Width(head(text[marked.from:marked.to], mostBytesPerCell*width)) >= width
}

func hasCode(program *qasm.Program, line int, text string) bool {
	for class, piece := range program.Pieces(line, text) {
		if class != qasm.CommentText && class != qasm.AssertionText && strings.Trim(piece, " \t{}") != "" {
			return true
		}
	}
	return false
}

// statementText returns the start of a node's statement on one line, or nothing if it has none.
func (v view) statementText(n circuits.Node) string {
	if v.document.QASM == nil {
		return ""
	}
	statement, _ := v.document.QASM.Statement(n)
	return strings.Join(strings.Fields(head(statement.Text, 400)), " ")
}

// statementLine quotes the statement of the file's top level that comes next, or is nil if there is none.
func (v view) statementLine() canvas.Line {
	node := v.Path[min(1, len(v.Path)-1)].Node
	text := v.statementText(node)
	switch {
	case text == "":
		return nil
	case node.Info().Line == 0:
		return canvas.Styled(canvas.Accent|canvas.Bold, "included: ").Add(canvas.Plain, "%s", text)
	}
	return canvas.Styled(canvas.Accent|canvas.Bold, "line %d: ", node.Info().Line).Add(canvas.Plain, "%s", text)
}
