package canvas

import (
	"io"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// Style is a colour, named by what it means, with Bold or Reverse added.
type Style uint8

// The colours. Each has one meaning, and none carries it alone.
const (
	// Plain is content, in the terminal's own colour.
	Plain Style = iota
	// Muted is structure and explanation, and what has not happened yet.
	Muted
	// Accent is where the user is, and what they can press.
	Accent
	// Quantum is a probability or an estimate from the quantum algorithm.
	Quantum
	// Truth is an exact classical value, and agreement with it.
	Truth
	// Classical is an estimate from a classical algorithm, or a classical bit.
	Classical
	// Changed is what the last step changed or the oracle marks.
	Changed
	// Alert is a breakpoint, a failure or an error.
	Alert
	// Keyword is a reserved word of a source file, and Constant a number or a string in it.
	Keyword
	Constant
	// Phase is an amplitude's angle of 0. The next seven go round the circle, each 45° on, and opposite angles have opposite hues.
	Phase

	colours = Phase + 8

	Bold    Style = 1 << 5
	Reverse Style = 1 << 6
)

// palette holds mid-tones, which keep a contrast of about 4 on black and on white.
// Of the 16 colours, yellow is left out, since it vanishes on white.
var palette = [colours]lipgloss.TerminalColor{
	Plain:     lipgloss.NoColor{},
	Muted:     lipgloss.CompleteColor{TrueColor: "#7d8490", ANSI256: "244", ANSI: "8"},
	Accent:    lipgloss.CompleteColor{TrueColor: "#b75fd6", ANSI256: "134", ANSI: "5"},
	Quantum:   lipgloss.CompleteColor{TrueColor: "#3585e0", ANSI256: "32", ANSI: "12"},
	Truth:     lipgloss.CompleteColor{TrueColor: "#269a56", ANSI256: "28", ANSI: "2"},
	Classical: lipgloss.CompleteColor{TrueColor: "#1596a0", ANSI256: "30", ANSI: "6"},
	Changed:   lipgloss.CompleteColor{TrueColor: "#cf7500", ANSI256: "166", ANSI: "1"},
	Alert:     lipgloss.CompleteColor{TrueColor: "#e5484d", ANSI256: "160", ANSI: "9"},
	Keyword:   lipgloss.CompleteColor{TrueColor: "#4f80d8", ANSI256: "68", ANSI: "12"},
	Constant:  lipgloss.CompleteColor{TrueColor: "#a87c2a", ANSI256: "130", ANSI: "6"},
	Phase:     lipgloss.CompleteColor{TrueColor: "#3585e0", ANSI256: "32", ANSI: "12"},
	Phase + 1: lipgloss.CompleteColor{TrueColor: "#8a6fe8", ANSI256: "99", ANSI: "5"},
	Phase + 2: lipgloss.CompleteColor{TrueColor: "#cf52bd", ANSI256: "164", ANSI: "13"},
	Phase + 3: lipgloss.CompleteColor{TrueColor: "#e04f7f", ANSI256: "168", ANSI: "9"},
	Phase + 4: lipgloss.CompleteColor{TrueColor: "#de5c2b", ANSI256: "166", ANSI: "1"},
	Phase + 5: lipgloss.CompleteColor{TrueColor: "#968400", ANSI256: "100", ANSI: "2"},
	Phase + 6: lipgloss.CompleteColor{TrueColor: "#43982c", ANSI256: "64", ANSI: "2"},
	Phase + 7: lipgloss.CompleteColor{TrueColor: "#0f9690", ANSI256: "30", ANSI: "6"},
}

// escapes are what to write before and after text in a style.
type escapes struct {
	on, off string
	known   bool
}

func escapesOf(style Style, look Look) escapes {
	const sample = "\x00"
	base := lipgloss.NewStyle().Foreground(palette[style&(Bold-1)])
	if look.Emphasis && lipgloss.ColorProfile() == termenv.Ascii {
		colourless := lipgloss.NewRenderer(io.Discard)
		colourless.SetColorProfile(termenv.ANSI)
		base = colourless.NewStyle()
	}
	rendered := base.Bold(style&Bold != 0).Reverse(style&Reverse != 0).Render(sample)
	on, off, _ := strings.Cut(rendered, sample)
	return escapes{on, off, true}
}
