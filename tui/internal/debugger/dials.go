package debugger

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// window returns the first of some qubits that are shown, which keeps the next power's in sight.
func (k kickback) window(shown int) int {
	return max(min(k.Powers+2-shown, k.Register.Size-shown), 0)
}

func (k kickback) dialStyle(qubit int) canvas.Style {
	switch {
	case qubit == k.Powers:
		return canvas.Accent | canvas.Bold
	case qubit > k.Powers:
		return canvas.Muted
	}
	return canvas.Quantum
}

// reading writes a dial's angle. It counts the way that its eigenvector turns, so that the two rows mirror each other.
func (k kickback) reading(branch, qubit int) string {
	angle := k.Dials[branch][qubit]
	if math.IsNaN(angle) {
		return "?"
	}
	sign := 1 - 2*branch
	degrees := (int(math.Round(float64(sign)*angle*180/math.Pi)) + 360) % 360
	if sign < 0 && degrees > 0 {
		return fmt.Sprintf("−%d°", degrees)
	}
	return fmt.Sprintf("%d°", degrees)
}

func hand(angle float64) string {
	if math.IsNaN(angle) {
		return " "
	}
	return string([]rune("→↗↑↖←↙↓↘")[(int(math.Round(angle*4/math.Pi))+8)%8])
}

// drawArrows draws each dial as an arrow, and each wave in one row.
func (k kickback) drawArrows(a canvas.Area) {
	shown := min((a.W-rowNames())/dialWidth, k.Register.Size)
	a.Text(0, 0, canvas.Muted, "qubit")
	for i := range shown {
		qubit, x := k.window(shown)+i, rowNames()+i*dialWidth
		a.Text(x, 0, k.dialStyle(qubit), fmt.Sprintf("[%d]", qubit))
		for branch, dials := range k.Dials {
			a.Text(x, 1+2*branch, k.dialStyle(qubit), hand(dials[qubit])+k.reading(branch, qubit))
		}
	}
	for branch, wave := range k.Wave {
		a.Text(0, 1+2*branch, canvas.Bold, eigenvectors[branch])
		if wave == nil {
			continue
		}
		row := a.Sub(rowNames(), 2+2*branch, a.W, 1)
		first, heights := k.heights(wave, row.W-14)
		a.Text(0, 2+2*branch, canvas.Muted, " wave")
		for i, height := range heights {
			chart.Column(row, i, 0.54+0.46*height, k.waveStyle(first+uint64(i)))
		}
		row.Text(len(heights)+1, 0, canvas.Muted, fmt.Sprintf("x %d–%d", first, first+uint64(len(heights))-1))
	}
}

func (k kickback) drawDials(a canvas.Area, shown int) {
	a.Text(0, 0, canvas.Muted, "qubit")
	each := (a.H - 1) / 2
	for i := range shown {
		qubit := k.window(shown) + i
		column, style := a.Sub(rowNames()+i*dialWidth, 0, dialWidth-1, a.H), k.dialStyle(qubit)
		column.Centre(0, canvas.Styled(style, "[%d]", qubit))
		for branch, dials := range k.Dials {
			top := 1 + branch*each + (each-dialRows-1)/2
			a.Text(0, top+1, canvas.Bold, eigenvectors[branch])
			face := chart.Circle(column.Sub(0, top, 2*dialRows, dialRows))
			if angle := dials[qubit]; !math.IsNaN(angle) {
				face.Path(style, chart.Point{}, chart.OnCircle(angle))
				face.Mark(chart.OnCircle(angle), style, '●')
			}
			column.Centre(top+dialRows, canvas.Styled(style, "%s", k.reading(branch, qubit)))
		}
	}
}

// heights returns the imaginary parts of some of a wave's amplitudes, from −1 to 1, and the x of the first.
// Where not all fit, they are those around the end of the part that the powers have made.
func (k kickback) heights(wave []complex128, count int) (first uint64, heights []float64) {
	count = max(min(count, len(wave)), 0)
	made := int(min(uint64(1)<<k.Powers-k.First, uint64(len(wave))))
	from := max(min(made-count/2, len(wave)-count), 0)
	largest := math.SmallestNonzeroFloat64
	for _, amplitude := range wave {
		largest = max(largest, cmplx.Abs(amplitude))
	}
	for _, amplitude := range wave[from : from+count] {
		heights = append(heights, imag(amplitude)/largest)
	}
	return k.First + uint64(from), heights
}

// waveStyle tells the part of a wave that the powers have made from the rest, which only repeats it.
func (k kickback) waveStyle(x uint64) canvas.Style {
	if x < 1<<k.Powers {
		return canvas.Quantum
	}
	return canvas.Muted
}

func (k kickback) drawWaves(a canvas.Area) {
	if k.Wave[0] == nil {
		a.Sub(1, 2, a.W-2, a.H).Wrap(0, canvas.Styled(canvas.Muted,
			"A turn of Q is under way. When it ends, ↺ and ↻ are each as before but for a phase, which only this dial shows."))
		return
	}
	each := (a.H - 1) / 2
	for branch, wave := range k.Wave {
		first, heights := k.heights(wave, a.W/2)
		last := first + uint64(len(heights)) - 1
		a.Line(0, 0, canvas.Fitting(a.W,
			canvas.Styled(canvas.Muted, "the phase of x, as a wave: x = %d to %d", first, last),
			canvas.Styled(canvas.Muted, "wave, x = %d to %d", first, last)))
		plot := chart.Plot{
			Area: a.Sub(0, 1+branch*each, a.W, each-1), X: chart.Axis{High: float64(len(heights) - 1)}, Y: chart.Axis{Low: -1, High: 1},
		}
		points := make([]chart.Point, len(heights))
		for i, height := range heights {
			points[i] = chart.Point{X: float64(i), Y: height}
		}
		made := int(min(uint64(1)<<k.Powers-first, uint64(len(points))))
		plot.Path(canvas.Muted, points[max(made-1, 0):]...)
		plot.Path(canvas.Quantum, points[:made]...)
	}
}
