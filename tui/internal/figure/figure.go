// Package figure makes Figures 3 to 6 of the paper from the results of package
// algo, and saves them as SVG or PNG, or their data as CSV.
package figure

import (
	"bytes"
	"encoding/csv"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Lengths are in points.
const (
	pageWidth   = 7 * vg.Inch
	margin      = 12
	titleHeight = 19
	lineHeight  = 16
	dotsPerInch = 300
)

// Figure is a picture and the numbers behind it. Neither is made until it is saved.
type Figure struct {
	// Title and Note head the picture, and may be any text. The CSV has neither,
	// so that nothing a user wrote can become a spreadsheet's formula.
	Title, Note string

	picture func() (picture, error)
	columns []string
	// rows writes each row of the CSV, and stops at an error.
	rows func(write func([]string) error) error
}

// picture is some panels, one above the other, under one legend.
type picture struct {
	panels []*plot.Plot
	legend []legendEntry
}

type legendEntry struct {
	label  string
	sample plot.Thumbnailer
}

// add draws a series on a panel, and names it in the legend.
func (p *picture) add(panel *plot.Plot, label string, s series) {
	panel.Add(s)
	p.legend = append(p.legend, legendEntry{label, s})
}

func (p picture) height() vg.Length { return vg.Length(3.2+1.1*float64(len(p.panels))) * vg.Inch }

func (f Figure) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	if err := out.Write(f.columns); err != nil {
		return err
	}
	if err := f.rows(out.Write); err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

// cells spells numbers so that they read back exactly, and counts without an exponent.
func cells(numbers ...float64) []string {
	row := make([]string, len(numbers))
	for i, number := range numbers {
		if number == float64(int64(number)) {
			row[i] = strconv.FormatInt(int64(number), 10)
		} else {
			row[i] = strconv.FormatFloat(number, 'g', -1, 64)
		}
	}
	return row
}

func (f Figure) writePNG(w io.Writer) error {
	p, err := f.picture()
	if err != nil {
		return err
	}
	canvas := vgimg.NewWith(vgimg.UseWH(pageWidth, p.height()), vgimg.UseDPI(dotsPerInch))
	f.draw(draw.New(canvas), p)
	_, err = vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

func (f Figure) writeSVG(w io.Writer) error {
	p, err := f.picture()
	if err != nil {
		return err
	}
	canvas := vgsvg.New(pageWidth, p.height())
	f.draw(draw.New(canvas), p)
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	// Many viewers lack Liberation Sans. Arial and Helvetica have the same widths.
	const family = `style="font-family:Liberation Sans`
	_, err = w.Write(bytes.ReplaceAll(svg.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")))
	return err
}

func (f Figure) draw(page draw.Canvas, p picture) {
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)
	page = drawHeading(page, f.Title, textStyle(13, ink), titleHeight)
	page = drawHeading(page, f.Note, textStyle(9, muted), lineHeight)
	drawPanels(drawLegend(page, p.legend), p.panels)
}

// drawPanels writes the y labels itself: gonum/plot does not line them up, and
// on a log axis it leaves room for them in the wrong place.
func drawPanels(page draw.Canvas, panels []*plot.Plot) {
	column, labels := make([][]*plot.Plot, len(panels)), make([]string, len(panels))
	for i, panel := range panels {
		column[i], labels[i] = []*plot.Plot{panel}, panel.Y.Label.Text
		panel.Y.Label.Text = ""
	}
	style := textStyle(10, ink)
	style.Rotation, style.XAlign, style.YAlign = math.Pi/2, text.XCenter, text.YTop
	for i, row := range plot.Align(column, draw.Tiles{Rows: len(column), Cols: 1, PadY: margin, PadLeft: lineHeight + 4}, page) {
		panels[i].Draw(row[0])
		data := panels[i].DataCanvas(row[0])
		page.FillText(style, vg.Point{X: page.Min.X, Y: data.Center().Y}, labels[i])
	}
}

// drawHeading writes one line at the top of a page, and returns the rest of the page.
func drawHeading(page draw.Canvas, heading string, style text.Style, height vg.Length) draw.Canvas {
	if heading == "" {
		return page
	}
	style.YAlign = text.YTop
	page.FillText(style, vg.Point{X: page.Min.X, Y: page.Max.Y}, oneLine(heading, style, page.Size().X))
	return draw.Crop(page, 0, 0, 0, -height)
}

// oneLine cuts text to a width, and blanks the characters that XML forbids.
func oneLine(s string, style text.Style, width vg.Length) string {
	const maxRunes = 200 // more than ever fit
	runes := []rune(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, s))
	if len(runes) <= maxRunes && style.Width(string(runes)) <= width {
		return string(runes)
	}
	for runes = runes[:min(len(runes), maxRunes)]; style.Width(string(runes)+"…") > width; {
		runes = runes[:len(runes)-1]
	}
	return string(runes) + "…"
}

// drawLegend sets the entries in lines above the panels, where they hide no
// data, and returns the rest of the page.
func drawLegend(page draw.Canvas, legend []legendEntry) draw.Canvas {
	const sampleWidth, sampleHeight, gap = 18, 9, 4
	style := textStyle(9, ink)
	style.YAlign = text.YCenter
	at := vg.Point{X: page.Min.X, Y: page.Max.Y - lineHeight/2}
	for _, entry := range legend {
		width := sampleWidth + gap + style.Width(entry.label)
		if at.X+width > page.Max.X {
			at = vg.Point{X: page.Min.X, Y: at.Y - lineHeight}
		}
		entry.sample.Thumbnail(&draw.Canvas{Canvas: page.Canvas, Rectangle: vg.Rectangle{
			Min: at.Add(vg.Point{Y: -sampleHeight / 2.0}), Max: at.Add(vg.Point{X: sampleWidth, Y: sampleHeight / 2.0}),
		}})
		page.FillText(style, at.Add(vg.Point{X: sampleWidth + gap, Y: 1}), entry.label)
		at.X += width + 3*gap
	}
	page.Max.Y = at.Y - lineHeight
	return page
}

// textStyle sets text as it is: `$` and `\` mean nothing special.
func textStyle(size vg.Length, c color.Color) text.Style {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	return text.Style{Color: c, Font: face, Handler: text.Plain{Fonts: font.DefaultCache}}
}
