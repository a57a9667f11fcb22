// Package canvas is a grid of styled cells that screens draw on. Everything
// drawn is clipped to its area, and control characters are never written, so a
// frame cannot outgrow its window or carry a user's escape sequence.
package canvas

import (
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// Canvas is one frame.
type Canvas struct {
	width, height int
	cells         []cell
	// clusters holds, by cell, the text of each character of more than one rune.
	clusters map[int]string
}

type cell struct {
	r     rune
	style Style
}

// covered marks the second cell of a wide character, and cluster a cell whose
// text is in Canvas.clusters.
const (
	covered rune = -1
	cluster rune = -2
)

// New returns a blank canvas.
func New(width, height int) *Canvas {
	width, height = max(width, 0), max(height, 0)
	return &Canvas{width: width, height: height, cells: make([]cell, width*height), clusters: map[int]string{}}
}

// Area returns the whole canvas.
func (c *Canvas) Area() Area { return Area{canvas: c, W: c.width, H: c.height} }

// Look says what a terminal can show, beyond the colours that Lip Gloss finds for it.
type Look struct {
	// ASCII keeps to ASCII characters.
	ASCII bool
	// Emphasis keeps bold and reverse where there is no colour, as under NO_COLOR.
	Emphasis bool
}

// Render returns the frame with the escape sequences of its styles.
func (c *Canvas) Render(look Look) string {
	var out strings.Builder
	var styles [2 * Reverse]escapes
	for y := range c.height {
		if y > 0 {
			out.WriteByte('\n')
		}
		row := c.cells[y*c.width : (y+1)*c.width]
		for len(row) > 0 && row[len(row)-1].blank() {
			row = row[:len(row)-1]
		}
		current := Plain
		for x, cell := range row {
			if cell.style != current && (!cell.blank() || current&Reverse != 0) {
				if !styles[cell.style].known {
					styles[cell.style] = escapesOf(cell.style, look)
				}
				out.WriteString(styles[current].off)
				out.WriteString(styles[cell.style].on)
				current = cell.style
			}
			switch {
			case look.ASCII:
				out.WriteRune(max(inASCII(cell.r), ' '))
			case cell.r == covered:
			case cell.r == cluster:
				out.WriteString(c.clusters[y*c.width+x])
			default:
				out.WriteRune(max(cell.r, ' '))
			}
		}
		out.WriteString(styles[current].off)
	}
	return out.String()
}

func (c cell) blank() bool { return (c.r == 0 || c.r == ' ') && c.style&Reverse == 0 }

// set writes one cell, and blanks what is left of a wide character under it.
func (c *Canvas) set(x, y int, r rune, style Style) {
	i := y*c.width + x
	if c.cells[i].r == covered && r != covered {
		c.cells[i-1].r = ' '
	}
	if x+1 < c.width && c.cells[i+1].r == covered {
		c.cells[i+1].r = ' '
	}
	c.cells[i] = cell{r, style}
}

// Area is a rectangle of a canvas. Its methods count from its own top left corner.
type Area struct {
	canvas     *Canvas
	X, Y, W, H int
}

// Sub returns a part of the area, clipped to it.
func (a Area) Sub(x, y, w, h int) Area {
	x0, y0 := min(max(x, 0), a.W), min(max(y, 0), a.H)
	return Area{a.canvas, a.X + x0, a.Y + y0, max(min(x+w, a.W)-x0, 0), max(min(y+h, a.H)-y0, 0)}
}

// Rows splits the area after its first n rows.
func (a Area) Rows(n int) (top, rest Area) { return a.Sub(0, 0, a.W, n), a.Sub(0, n, a.W, a.H-n) }

// Columns splits the area after its first n columns.
func (a Area) Columns(n int) (left, rest Area) { return a.Sub(0, 0, n, a.H), a.Sub(n, 0, a.W-n, a.H) }

// Contains reports whether a point of the canvas lies in the area.
func (a Area) Contains(x, y int) bool { return x >= a.X && x < a.X+a.W && y >= a.Y && y < a.Y+a.H }

// Put writes a character that is one cell wide.
func (a Area) Put(x, y int, style Style, r rune) {
	if x >= 0 && x < a.W && y >= 0 && y < a.H {
		a.canvas.set(a.X+x, a.Y+y, r, style)
	}
}

// Blank reports whether nothing is drawn in a cell of the area.
func (a Area) Blank(x, y int) bool {
	return x >= 0 && x < a.W && y >= 0 && y < a.H && a.canvas.cells[(a.Y+y)*a.canvas.width+a.X+x].blank()
}

// At returns the character in a cell, or 0 if there is no single one.
func (a Area) At(x, y int) rune {
	if x < 0 || x >= a.W || y < 0 || y >= a.H {
		return 0
	}
	return max(a.canvas.cells[(a.Y+y)*a.canvas.width+a.X+x].r, 0)
}

// Fill writes a character into every cell.
func (a Area) Fill(style Style, r rune) {
	for y := range a.H {
		for x := range a.W {
			a.Put(x, y, style, r)
		}
	}
}

// Text writes text from x, and returns the column after it. Text that does not
// fit ends in an ellipsis. In ASCII, some characters are spelled out.
func (a Area) Text(x, y int, style Style, text string) int {
	if y < 0 || y >= a.H {
		return x + Width(text)
	}
	text = spelled(text)
	for state := -1; text != ""; {
		var character string
		var width int
		character, text, width, state = uniseg.FirstGraphemeClusterInString(text, state)
		runes := []rune(character)
		if width == 0 || unicode.IsControl(runes[0]) {
			continue
		}
		if x+width > a.W {
			a.Put(a.W-1, y, style, '…')
			return a.W
		}
		if x >= 0 && len(runes) > 1 {
			a.canvas.clusters[(a.Y+y)*a.canvas.width+a.X+x], runes[0] = character, cluster
		}
		for i := 0; i < width && x >= 0; i, runes[0] = i+1, covered {
			a.Put(x+i, y, style, runes[0])
		}
		x += width
	}
	return x
}

// Width returns the number of cells that text takes.
func Width(text string) int { return uniseg.StringWidth(spelled(text)) }
