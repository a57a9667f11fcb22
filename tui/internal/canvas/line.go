package canvas

import (
	"fmt"
	"strings"
)

// Line is a run of text in several styles.
type Line []Span

// Span is text in one style.
type Span struct {
	Style Style
	Text  string
}

// Styled starts a line with formatted text.
func Styled(style Style, format string, args ...any) Line { return Line{}.Add(style, format, args...) }

// Add returns the line with formatted text at its end.
func (l Line) Add(style Style, format string, args ...any) Line {
	return append(l[:len(l):len(l)], Span{style, fmt.Sprintf(format, args...)})
}

// Width returns the number of cells that the line takes.
func (l Line) Width() (width int) {
	for _, span := range l {
		width += Width(span.Text)
	}
	return width
}

// Line writes a line from x, and returns the column after it.
func (a Area) Line(x, y int, line Line) int {
	for _, span := range line {
		x = a.Text(x, y, span.Style, span.Text)
	}
	return x
}

// Right writes a line against the right edge, and returns its first column.
func (a Area) Right(y int, line Line) int {
	x := max(a.W-line.Width(), 0)
	a.Line(x, y, line)
	return x
}

// Centre writes a line in the middle of a row.
func (a Area) Centre(y int, line Line) { a.Line(max(a.W-line.Width(), 0)/2, y, line) }

// Fitting returns the first of the lines that fits in width, or else the last.
func Fitting(width int, lines ...Line) Line {
	for _, line := range lines {
		if line.Width() <= width {
			return line
		}
	}
	return lines[len(lines)-1]
}

// Wrap writes a line from row y, broken at spaces and newlines, and returns the
// row after it. What does not fit in the last row is cut off there.
func (a Area) Wrap(y int, line Line) int {
	x := 0
	for _, span := range line {
		for i, paragraph := range strings.Split(spelled(span.Text), "\n") {
			if i > 0 {
				x, y = 0, y+1
			}
			for word := range strings.SplitAfterSeq(paragraph, " ") {
				bare := strings.TrimSuffix(word, " ")
				if x > 0 && x+Width(bare) > a.W && y < a.H-1 {
					x, y = 0, y+1
				}
				x = a.Text(x, y, span.Style, bare) + len(word) - len(bare)
			}
		}
	}
	return y + 1
}

// Pane draws a titled frame and returns the area inside it. A roomy frame is a
// box. Any other is only a rule above, which saves a row.
func (a Area) Pane(title Line, focused, roomy bool) Area {
	border := Muted
	if focused {
		border = Accent
	}
	a.Sub(0, 0, a.W, 1).Fill(border, '─')
	inside := a.Sub(1, 1, a.W-2, a.H-1)
	if roomy {
		a.Sub(0, a.H-1, a.W, 1).Fill(border, '─')
		a.Sub(0, 0, 1, a.H).Fill(border, '│')
		a.Sub(a.W-1, 0, 1, a.H).Fill(border, '│')
		for i, corner := range []rune("╭╮╰╯") {
			a.Put(i%2*(a.W-1), i/2*(a.H-1), border, corner)
		}
		inside = a.Sub(2, 1, a.W-4, a.H-2)
	} else {
		a.Put(0, 0, border, '╶')
		a.Put(a.W-1, 0, border, '╴')
	}
	lead := " "
	if focused {
		lead = "▸" // so that focus shows without colour
	}
	heading := a.Sub(1, 0, a.W-2, 1)
	heading.Put(heading.Line(heading.Text(0, 0, border, lead), 0, title), 0, Plain, ' ')
	return inside
}

// Title returns a pane's title: its name, and a quieter detail.
func Title(name, detail string) Line {
	if detail == "" {
		return Line{{Bold, name}}
	}
	return Line{{Bold, name}, {Muted, "  " + detail}}
}

// Indented returns the line after two spaces.
func (l Line) Indented() Line { return append(Line{{Plain, "  "}}, l...) }
