package canvas

import (
	"strings"
	"testing"
)

func TestTextStaysTextAndStaysInside(t *testing.T) {
	c := New(8, 4)
	a := c.Area()
	a.Text(0, 0, Plain, "a\x1b[2Jb\x07\u009b")
	a.Sub(0, 1, 5, 1).Text(0, 0, Plain, "量子回路")
	a.Text(0, 2, Plain, "量子é👩‍🔬")
	a.Put(1, 2, Plain, '|') // over the second half of a wide character
	a.Text(-2, 3, Plain, "a long line of text")
	if got, want := c.Render(Look{}), "a[2Jb\n量子…\n |子é👩‍🔬\nlong li…"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := c.Render(Look{ASCII: true}), "a[2Jb\n????.\n |?????\nlong li."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEmphasisSurvivesWithoutColour(t *testing.T) {
	c := New(4, 1)
	c.Area().Text(0, 0, Accent|Reverse, "on")
	if got := c.Render(Look{Emphasis: true}); !strings.HasPrefix(got, "\x1b[7mon") {
		t.Errorf("got %q", got)
	}
}
