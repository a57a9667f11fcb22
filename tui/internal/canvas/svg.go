package canvas

import (
	"encoding/xml"
	"fmt"
	"strings"
	"unicode"

	"github.com/charmbracelet/lipgloss"
)

// SVGSignature starts each picture.
const SVGSignature = `<svg xmlns="http://www.w3.org/2000/svg" class="qtui"`

// The measures of a picture, in pixels. A monospaced letter is 0.6 of its font's size wide.
const fontSize, cellWidth, cellHeight, baseline, margin = 15, 9, 17, 13, 10

const svgPaper, svgInk = "#16181d", "#dcdfe4"

// piece is some cells of a row that are placed as one.
type piece struct {
	x, width int
	style    Style
	text     string
	isASCII  bool
}

// SVG returns the frame as a picture in which each row is one text element.
func (c *Canvas) SVG(look Look) string {
	var out strings.Builder
	width, height := c.width*cellWidth+2*margin, c.height*cellHeight+2*margin
	fmt.Fprintf(&out, `%s width="%d" height="%d" viewBox="0 0 %[2]d %[3]d" xml:space="preserve"`, SVGSignature, width, height)
	fmt.Fprintf(&out, ` font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="%d">`+"\n", fontSize)
	fmt.Fprintf(&out, `<rect width="%d" height="%d" rx="6" fill="%s"/>`+"\n", width, height, svgPaper)
	for y := range c.height {
		writeRow(&out, margin+y*cellHeight, c.pieces(y, look))
	}
	out.WriteString("</svg>\n")
	return out.String()
}

// pieces joins runs of ASCII in one style. Any other character stands alone, since its font may have another width.
func (c *Canvas) pieces(y int, look Look) (pieces []piece) {
	row := c.cells[y*c.width : (y+1)*c.width]
	for len(row) > 0 && row[len(row)-1].blank() {
		row = row[:len(row)-1]
	}
	for x, cell := range row {
		if look.ASCII {
			cell.r = inASCII(cell.r)
		}
		next := piece{x: x, width: 1, style: cell.style, text: string(max(cell.r, ' ')), isASCII: cell.r >= 0 && cell.r <= unicode.MaxASCII}
		if cell.r == cluster {
			next.text = c.clusters[y*c.width+x]
		}
		switch last := len(pieces) - 1; {
		case last >= 0 && cell.r == covered:
			pieces[last].width++
		case last >= 0 && next.isASCII && pieces[last].isASCII && pieces[last].style == next.style:
			pieces[last].width++
			pieces[last].text += next.text
		default:
			pieces = append(pieces, next)
		}
	}
	return pieces
}

func writeRow(out *strings.Builder, top int, pieces []piece) {
	for _, p := range pieces {
		if p.style&Reverse != 0 {
			const form = `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>` + "\n"
			fmt.Fprintf(out, form, margin+p.x*cellWidth, top, p.width*cellWidth, cellHeight, svgColour(p.style))
		}
	}
	fmt.Fprintf(out, `<text y="%d">`, top+baseline)
	for _, p := range pieces {
		colour := svgColour(p.style)
		if p.style&Reverse != 0 {
			colour = svgPaper
		}
		fmt.Fprintf(out, `<tspan x="%d" fill="%s"`, margin+p.x*cellWidth, colour)
		if p.isASCII && p.width > 1 {
			fmt.Fprintf(out, ` textLength="%d"`, p.width*cellWidth)
		}
		if p.style&Bold != 0 {
			out.WriteString(` font-weight="bold"`)
		}
		out.WriteByte('>')
		_ = xml.EscapeText(out, []byte(p.text)) // a Builder never fails
		out.WriteString("</tspan>")
	}
	out.WriteString("</text>\n")
}

func svgColour(style Style) string {
	switch colour := palette[style&(Bold-1)].(type) {
	case lipgloss.CompleteColor:
		return colour.TrueColor
	case lipgloss.CompleteAdaptiveColor:
		return colour.Dark.TrueColor
	}
	return svgInk
}
