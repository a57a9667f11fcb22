package debugger

import (
	"math"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// This file has the words of kickback. A narrow screen has no room for the whole argument, so each power tells a part.

func plain(format string, args ...any) canvas.Line {
	return canvas.Styled(canvas.Plain, format, args...)
}

// isDisturbed reports whether a dial that has been set is not where Q alone would leave it.
func (k kickback) isDisturbed() bool {
	for branch, dials := range k.Dials {
		for qubit, dial := range dials[:min(k.Powers, len(dials))] {
			turned := float64(1-2*branch) * math.Ldexp(k.Alpha, qubit+1)
			if !(math.Abs(math.Remainder(dial-turned, 2*math.Pi)) < 1e-3) {
				return true
			}
		}
	}
	return false
}

// lesson returns the line that stands over the caption between two powers, or nil.
func (k kickback) lesson(width int) canvas.Line {
	if k.MidTurn || k.Turns > 0 || k.view.isInsideTurn() || k.Focusing || k.isDisturbed() {
		return nil
	}
	step, size := chart.Degrees(2*k.Alpha), 1<<k.Register.Size
	if k.Powers == k.Register.Size {
		turns := float64(size) * k.Alpha / math.Pi
		return canvas.Fitting(width,
			plain("The inverse Fourier transform QFT† counts a wave's turns, which are %d × %s / 360° = %.1f: for each k it "+
				"unwinds k turns, and only the right k lines up.", size, step, turns),
			plain("QFT† counts a wave's turns, which are %d × %s / 360° = %.1f.", size, step, turns))
	}
	lessons := []canvas.Line{
		plain("A made ψ, with P(anc = 1) = sin²α = %.3f. Q turns it by 2α toward anc = 1.", math.Sin(k.Alpha)*math.Sin(k.Alpha)),
		plain("↺, ↻ = u ∓ i·m, where u and m are ψ's anc = 0 and anc = 1 parts at length 1."),
		plain("An arrow at the angle θ is half of e^(iθ)↺ + e^(−iθ)↻: a turn only adds to θ."),
		plain("x is the number in the phase qubits. Its phase is the sum of its 1s' dials."),
		plain("So the phase moves by ±2α from each x to the next: a wave. Height is phase."),
		plain("Every x is still as likely as any other: the waves lie only in the phases."),
	}
	return lessons[min(k.Powers, len(lessons)-1)]
}

// caption says what the next step does, in the longest words that fit some cells.
func (k kickback) caption(room int) canvas.Line {
	step, name := chart.Degrees(2*k.Alpha), k.view.Circuit.QubitName(k.Register.First+min(k.Powers, k.Register.Size-1))
	switch turns := int64(1) << k.Powers; {
	case k.Focusing:
		return canvas.Fitting(room,
			plain("Each H of QFT† lets values of x interfere, and half of those left cancel. In the end ↺ keeps only the x that counts "+
				"its wave's turns. The wave of ↻ turns as often backward, so it gathers at the mirror image."),
			plain("Each H cancels half of the x that could be the count of a wave's turns."))
	case k.isDisturbed():
		return plain("A measurement or :given has changed the state, and so the dials.")
	case k.Powers == k.Register.Size:
		return canvas.Fitting(room,
			plain("The dials are set. The phase of x is the sum of its 1 bits' dials, so it advances by ±2α = ±%s from each x to the next: "+
				"two waves, which no probability shows yet. QFT† will focus each into a peak.", step),
			plain("Two waves, of ±%s for each x. QFT† will focus each into a peak.", step))
	case k.MidTurn || k.view.isInsideTurn():
		return canvas.Fitting(room,
			plain("Where %s is 1, Q turns the plane by 2α = %s. To ↺ or ↻ alone that only adds a phase, "+
				"so it lands on %[1]s, the control: that is kickback. This is turn %[3]d of %d.", name, step, k.Turns+1, turns),
			plain("Q turns the plane by 2α; to ↺ or ↻ that adds a phase, which %s gets.", name))
	default:
		brief := plain("Q runs where %s is 1, and kicks that 1's phase by ±%d × %s.", name, turns, step)
		if k.Powers == 0 {
			brief = plain("Each arrow is a dial: the phase of a qubit's 1 against its 0. Press n.")
		} else if k.Powers == 1 && k.Turns == 0 {
			brief = plain("Q ran only where qubit 0 was 1, so that 1 got the phase: that is kickback.")
		}
		return canvas.Fitting(room,
			plain("A dial is the phase of a qubit's 1 against its 0. Q runs only where %s is 1, so the phase that Q adds lands on that 1: "+
				"%d × 2α = %[2]d × %s, forward in ↺ and backward in ↻. No probability of x changes yet.", name, turns, step),
			brief)
	}
}
