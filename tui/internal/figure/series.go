package figure

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The colours, by role. The hues are Okabe and Ito's, which stay apart for
// colour-blind readers.
var (
	ink       = color.Gray{Y: 0x1a}
	muted     = color.Gray{Y: 0x66}
	faint     = color.Gray{Y: 0xe4}
	quantum   = color.NRGBA{R: 0x00, G: 0x72, B: 0xb2, A: 0xff}
	boxFill   = color.NRGBA{R: 0xd4, G: 0xe8, B: 0xf5, A: 0xff}
	classical = color.NRGBA{R: 0xd5, G: 0x5e, B: 0x00, A: 0xff}
	tolerance = color.NRGBA{R: 0x00, G: 0x9e, B: 0x73, A: 0x28}
)

// series is something drawn on a panel, and in small in the legend.
type series interface {
	plot.Plotter
	plot.Thumbnailer
}

func solid(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

func dashed(c color.Color) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: 1, Dashes: []vg.Length{4, 2.5}}
}

func dot(c color.Color, radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: c, Radius: radius, Shape: draw.CircleGlyph{}}
}

// curve is points, joined if line is set and marked if glyph is.
type curve struct {
	points plotter.XYs
	line   draw.LineStyle
	glyph  draw.GlyphStyle
	// stems joins each point to zero instead of to the next.
	stems bool
}

func vertical(x, low, high float64, line draw.LineStyle) curve {
	return curve{points: plotter.XYs{{X: x, Y: low}, {X: x, Y: high}}, line: line}
}

func (s curve) Plot(c draw.Canvas, panel *plot.Plot) {
	x, y := panel.Transforms(&c)
	points := make([]vg.Point, len(s.points))
	for i, point := range s.points {
		points[i] = vg.Point{X: x(point.X), Y: y(point.Y)}
	}
	if s.stems {
		for _, point := range points {
			c.StrokeLine2(s.line, point.X, y(0), point.X, point.Y)
		}
	} else if s.line.Width > 0 && len(points) > 1 {
		c.StrokeLines(s.line, points)
	}
	for _, point := range points {
		c.DrawGlyphNoClip(s.glyph, point)
	}
}

func (s curve) Thumbnail(c *draw.Canvas) {
	center := c.Center()
	if s.stems {
		c.StrokeLine2(s.line, center.X, c.Min.Y, center.X, c.Max.Y)
		center.Y = c.Max.Y
	} else if s.line.Width > 0 {
		c.StrokeLine2(s.line, c.Min.X, center.Y, c.Max.X, center.Y)
	}
	c.DrawGlyphNoClip(s.glyph, center)
}

// band shades a rectangle, as far as it lies in the panel.
type band struct{ left, right, bottom, top float64 }

func (b band) Plot(c draw.Canvas, panel *plot.Plot) {
	x, y := panel.Transforms(&c)
	c.FillPolygon(tolerance, corners(
		x(max(b.left, panel.X.Min)), x(min(b.right, panel.X.Max)), y(max(b.bottom, panel.Y.Min)), y(min(b.top, panel.Y.Max))))
}

func (band) Thumbnail(c *draw.Canvas) {
	c.FillPolygon(tolerance, corners(c.Min.X, c.Max.X, c.Min.Y, c.Max.Y))
}

// corners returns the closed outline of a rectangle.
func corners(left, right, bottom, top vg.Length) []vg.Point {
	return []vg.Point{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}, {X: left, Y: bottom}}
}

// maxColumns bounds the points of a series, and with them the size of an SVG.
const maxColumns = 600

// skyline keeps, of points that come from left to right, the highest in each of
// [maxColumns] columns between left and right.
type skyline struct {
	left, right float64
	points      plotter.XYs
}

func (s *skyline) add(x, y float64) {
	column := func(x float64) int { return int((x - s.left) / (s.right - s.left) * maxColumns) }
	last := len(s.points) - 1
	if last < 0 || column(x) != column(s.points[last].X) {
		s.points = append(s.points, plotter.XY{X: x, Y: y})
	} else if y > s.points[last].Y {
		s.points[last] = plotter.XY{X: x, Y: y}
	}
}
