package canvas

import (
	"encoding/xml"
	"strings"
	"testing"
)

func TestSVGHoldsTheTextOnTheGrid(t *testing.T) {
	rows := []string{`<script>a && "b"</script> ]]>`, "量子 👩‍🔬 α─x", ""}
	c := New(40, len(rows))
	c.Area().Text(0, 0, Alert|Reverse, rows[0])
	c.Area().Text(0, 1, Quantum|Bold, rows[1]+"\x1b")
	var picture struct {
		Rows []struct {
			Pieces []struct {
				X    int    `xml:"x,attr"`
				Text string `xml:",chardata"`
			} `xml:"tspan"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(c.SVG(Look{})), &picture); err != nil || len(picture.Rows) != len(rows) {
		t.Fatalf("%v in\n%s", err, c.SVG(Look{}))
	}
	for y, row := range picture.Rows {
		text := ""
		for _, piece := range row.Pieces {
			if want := margin + Width(text)*cellWidth; piece.X != want {
				t.Errorf("%q is at %d, and its cell at %d", piece.Text, piece.X, want)
			}
			text += piece.Text
		}
		if text != rows[y] {
			t.Errorf("%q became %q", rows[y], text)
		}
	}
}

func TestSVGHasEveryColour(t *testing.T) {
	for style := Plain + 1; style < colours; style++ {
		if svgColour(style|Bold) == svgInk {
			t.Errorf("colour %d is drawn as plain text", style)
		}
	}
}

func TestSVGKeepsToASCIIAsTheScreenDoes(t *testing.T) {
	c := New(10, 1)
	c.Area().Text(0, 0, Plain, "─●┤H├量")
	if got := c.SVG(Look{ASCII: true}); !strings.Contains(got, ">-*[H]??<") {
		t.Errorf("got\n%s", got)
	}
}
