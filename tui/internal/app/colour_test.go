package app

import (
	"io"
	"runtime"
	"testing"

	"github.com/muesli/termenv"
)

func TestTerminalsGetTheirColours(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the console's version decides")
	}
	for _, name := range []string{"COLORTERM", "CLICOLOR", "CLICOLOR_FORCE", "GOOGLE_CLOUD_SHELL"} {
		t.Setenv(name, "")
	}
	for want, names := range map[termenv.Profile][]string{
		termenv.TrueColor: {"foot", "foot-extra", "foot-direct", "tmux-direct"},
		termenv.ANSI256:   {"tmux", "tmux-256color", "screen-256color", "screen.xterm-256color"},
		termenv.ANSI:      {"screen", "screen-bce", "screen.linux", "screen.xterm-new", "rxvt-unicode"},
		termenv.Ascii:     {"", "dumb", "vt100", "xterm-mono", "football"},
	} {
		for _, name := range names {
			t.Setenv("TERM", name)
			for noColour, want := range map[string]termenv.Profile{"": want, "1": termenv.Ascii} {
				t.Setenv("NO_COLOR", noColour)
				if got := colourProfile(termenv.NewOutput(io.Discard, termenv.WithTTY(true)), name); got != want {
					t.Errorf("TERM=%s NO_COLOR=%s gets %s, want %s", name, noColour, got.Name(), want.Name())
				}
			}
		}
	}
}
