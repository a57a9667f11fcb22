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
	if got, want := c.Render(Look{ASCII: true}), "a[2Jb\n????~\n |??e??\nlong li~"; got != want {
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

func TestASCIIMeasuresWhatItSpellsOut(t *testing.T) {
	SetASCII(true)
	defer SetASCII(false)
	for text, want := range map[string]string{
		"Π₁ Φ ψ ε Ω ω": "Pi1 Phi psi epsilon Omega omega",
		"Ry(−3π/4)":    "Ry(-3pi/4)",
		"sin²α → 2iα":  "sin^2 alpha -> 2i alpha",
		"2^t·α/π · √N": "2^t*alpha/pi - sqrt N",
		"↺ ±2α ↻":      "ccw +-2alpha cw",
		"+0.5 ← 180°":  "+0.5 < 180d",
		"Rényi":        "Renyi",
	} {
		c := New(40, 1)
		end := c.Area().Text(0, 0, Plain, text)
		if got := c.Render(Look{ASCII: true}); got != want || end != len(want) || Width(text) != len(want) {
			t.Errorf("%q is drawn as %q up to %d, and measures %d; want %q", text, got, end, Width(text), want)
		}
	}
	c := New(12, 3)
	c.Area().Wrap(0, Styled(Plain, "α and ε and ψ and Φ and Π"))
	if got, want := c.Render(Look{ASCII: true}), "alpha and\nepsilon and\npsi and Phi~"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
