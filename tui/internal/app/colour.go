package app

import (
	"slices"
	"strings"

	"github.com/muesli/termenv"
)

// colourProfile returns the colours of a terminal. It knows some that termenv takes to have none.
func colourProfile(terminal *termenv.Output, name string) termenv.Profile {
	found := terminal.EnvColorProfile()
	if found != termenv.Ascii || terminal.EnvNoColor() {
		return found
	}
	// A name is a family and its variants, as in screen.xterm-new or foot+base.
	words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("-.+", r) })
	if len(words) == 0 || slices.Contains(words, "mono") || slices.Contains(words, "m") {
		return termenv.Ascii
	}
	switch family := words[0]; {
	case family == "foot" || slices.Contains(words, "direct"):
		return termenv.TrueColor
	case family == "tmux":
		return termenv.ANSI256
	case slices.Contains([]string{"screen", "xterm", "rxvt", "putty", "konsole", "gnome", "vte", "st"}, family):
		return termenv.ANSI
	}
	return termenv.Ascii
}
