// Package quickstart keeps Bubble Tea from asking the terminal for its
// background colour, which stalls every command for five seconds on a terminal
// that does not answer. The palette needs no answer: it reads on light and dark.
//
// Bubble Tea asks in its init. Go initialises packages in order of import path
// once their own imports are done, so this one, which imports only lipgloss and
// whose module path has a capital letter, comes first.
package quickstart

import "github.com/charmbracelet/lipgloss"

func init() { lipgloss.SetHasDarkBackground(true) }
