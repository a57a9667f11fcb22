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

	colours

	Bold    Style = 1 << 4
	Reverse Style = 1 << 5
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
