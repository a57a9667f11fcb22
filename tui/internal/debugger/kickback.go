package debugger

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// kickback is what the phase pane shows from the first controlled power to the last gate of the
// inverse QFT: a row for each eigenvector of Q, with the phase qubits as dials and the wave that they make.
type kickback struct {
	*debug.Kickback
	view view
}

// eigenvectors names the two rows by the way that Q turns them.
var eigenvectors = [2]string{"↺ +2α", "↻ −2α"}

// rowNames returns the width of those names.
func rowNames() int { return canvas.Width(eigenvectors[0]) + 1 }

const (
	// tallKickback is the height from which dials are drawn as circles.
	tallKickback        = 11
	dialWidth, dialRows = 7, 3
)

// kickback returns nil outside those gates. At their end the peaks stand, and the pane shows their value.
func (v view) kickback() *kickback {
	k := v.Kickback
	if k == nil || k.Focusing && (k.Wave[0] == nil || v.isFocused()) {
		return nil
	}
	return &kickback{k, v}
}

// isFocused reports whether the inverse QFT has just ended.
func (v view) isFocused() bool {
	if v.Kickback == nil || !v.Kickback.Focusing {
		return false
	}
	return len(v.Path) < 2 || v.Path[len(v.Path)-2].Fourier() != v.Kickback.Register.Span
}

func (k kickback) title(width int) canvas.Line {
	alpha := canvas.Styled(canvas.Muted, "  α = ").Add(canvas.Quantum|canvas.Bold, "%s", chart.Degrees(k.Alpha))
	name := append(canvas.Title("Kickback", ""), alpha...)
	if policies := k.view.marginalOf(circuits.PolicyRole); policies != nil && len(policies.Values) > 0 {
		name = name.Add(canvas.Muted, " for policy %s", policies.Values[0].Value.Label(policies.Register))
		if policies.Possible > 1 {
			name = name.Add(canvas.Muted, "; :given policy == N picks")
		}
	}
	return canvas.Fitting(width,
		name.Add(canvas.Muted, "  ψ is half ↺ and half ↻, Q's two eigenvectors: a turn of Q only multiplies ↺ by e^(+2iα), and ↻ by e^(−2iα)"),
		name.Add(canvas.Muted, "  ψ is half ↺, half ↻; Q changes only their phase"),
		name)
}

func (k kickback) draw(a canvas.Area) {
	isTall := a.H >= tallKickback
	captionRows := 1
	if isTall || a.H > 6 {
		captionRows = 2
	}
	body, below := a.Rows(a.H - captionRows)
	below.Wrap(0, k.caption(below.W*below.H-8*(below.H-1)))
	if k.Focusing {
		k.drawFocus(body)
		return
	}
	if turn := k.view.plane(); turn != nil && (k.view.isInsideTurn() || a.W >= 140) {
		var plane canvas.Area
		body, plane = body.Columns(body.W - min(2*body.H+10, 34))
		drawPlane(turn, plane)
		body, _ = body.Columns(body.W - 1)
	}
	if !isTall {
		k.drawArrows(body)
		return
	}
	const leastWave = 30
	shown := min(k.Register.Size, max((body.W-rowNames()-leastWave)/dialWidth, 3))
	dials, waves := body.Columns(rowNames() + shown*dialWidth + 1)
	k.drawDials(dials, shown)
	k.drawWaves(waves)
}

// chances returns the probability of each x in each eigenvector.
func chances(k *debug.Kickback) (tables [2][]float64) {
	for branch, wave := range k.Wave {
		for _, amplitude := range wave {
			tables[branch] = append(tables[branch], real(amplitude)*real(amplitude)+imag(amplitude)*imag(amplitude))
		}
	}
	return tables
}

// drawFocus draws each eigenvector's probabilities by x, over one axis.
func (k kickback) drawFocus(a canvas.Area) {
	each := (a.H - 1) / 2
	for branch, name := range eigenvectors {
		a.Text(0, branch*each+(each-1)/2, canvas.Bold, name)
	}
	tables := chances(k.Kickback)
	chart.Stacked(a.Sub(rowNames(), 0, a.W, 2*each+1), tables[:])
	a.Text(0, 2*each, canvas.Muted, "x")
}
