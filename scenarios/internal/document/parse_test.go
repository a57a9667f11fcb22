package document

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"github.com/Qtui/qtui/scenarios/source"
)

// Any three of these lines must be accepted exactly when go-toml's own decoder
// accepts them.
func TestRedefinitionsAgreeWithTheDecoder(t *testing.T) {
	lines := []string{
		"a = 1", "b = 1", "a.b = 1", "a.c = 1", "b.c = 1", "a = {}", "a = []", "a = [{}]", "a = { b.c = 1, b.d = 2 }",
		"a = { b = {}, b.c = 1 }", "[a]", "[a.b]", "[a.b.c]", "[[a]]", "[[a.b]]", "",
	}
	for _, first := range lines {
		for _, second := range lines {
			for _, third := range lines {
				text := first + "\n" + second + "\n" + third
				_, err := Parse(source.File{Text: text})
				if want := toml.Unmarshal([]byte(text), &map[string]any{}); (err == nil) != (want == nil) {
					t.Errorf("%q: got %v, and the decoder %v", text, err, want)
				}
			}
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		"a = 0,9":                              "1:6 a number cannot hold a comma",
		"a = [{ p = 0,55 }]":                   "1:13 a number cannot hold a comma",
		"a = { l = 0,5, r = 0,5 }":             "1:12 a number cannot hold a comma",
		"\na = “x”":                            "2:5 curly quotes",
		"a = \"x”\n":                           "1:7 curly quotes",
		"“*” = 1":                              "1:1 curly quotes",
		"a = −1":                               "1:5 this dash is not a minus sign",
		"a =\u00a01":                           "1:4 this is a no-break or invisible space",
		"a = 8/7":                              "1:6 a fraction needs quotes",
		"a = .5":                               "1:5 a number needs a digit before its point",
		"* = 1":                                "1:1 the key * needs quotes",
		"```toml":                              "1:1 this is a Markdown code fence",
		"a = left":                             "1:5 text needs quotes",
		"a = [1,\n2":                           "2:1 invalid TOML: array is incomplete",
		"a = 1\nA = 2":                         `2:1 "a" is given twice, first on line 1`,
		"a" + strings.Repeat(".a", 300) + "=1": "1:33 tables and lists are nested more than 16 deep",
		"a = " + strings.Repeat("[", 300) + strings.Repeat("]", 300): "1:1 tables and lists are nested",
		"a=1\nb=1\nc=1\nd=1\ne=1\nf=1\ng=1\nh=1\ni=1\nj=1\nb=1":      `11:1 "b" is given twice, first on line 2`,
	} {
		_, err := Parse(source.File{Text: text})
		var fault *source.Error
		if !errors.As(err, &fault) || !strings.HasPrefix(fmt.Sprintf("%d:%d %s", fault.Line, fault.Column, fault.Cause), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestReal(t *testing.T) {
	for text, want := range map[string]float64{
		"1_000": 1000, "0x10": 16, "+1e-2": 0.01, "1_0.5": 10.5, `" -1 / 4 "`: -0.25, `"0.5"`: 0.5, `"010"`: 10,
		"100000000000000000000": 1e20,
	} {
		root, err := Parse(source.File{Text: "a = " + text})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := root.Children[0].Real(); err != nil || got != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}
