package app

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/charmbracelet/x/exp/golden"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

func TestASCII(t *testing.T) {
	t.Cleanup(func() { canvas.SetASCII(false) })
	for _, scene := range []scene{
		{"start", "bandit_h2", "", "s s s", []string{"Pi", "[Ry(pi/2)]", "non-zero  . unwritten"}},
		{"folded", "bandit_h2", "", "s d", []string{"Phi"}},
		{"marks", "bandit_h2", "q_qpe", "s n", []string{"- sign flipped", "39.2deg"}},
		{"kickback", "bandit_h2", "", "n n n n n", []string{"alpha = 39.2deg", "ccw +2alpha ", "cw -2alpha ", "-157d"}},
		{"plane", "bandit_h2", "", "n n n n s s n", []string{"unmarked", "psi"}},
		{"focus", "bandit_h2", "", typed(":goto 55347"), []string{"ccw +2alpha ", "cw -2alpha "}},
		{"peaks", "bandit_h2", "", "G", []string{"x = 446 -> 0.7989", "sin^2 alpha = 0.3994"}},
		{"heat", "frozenlake", "", "s s n n n n", []string{"48%"}},
		{"inspector", "bandit_h2", "", "n i", []string{"purity"}},
		{"source", examples + "teleport.qasm", "", "n n n", []string{"Source"}},
		{"qpe", "bandit_h2", "", "2 G", []string{"within epsilon 395 of 400"}},
		{"iterate", "bandit_search_small", "", "3 g n n right up", []string{"2alpha = ", "threshold"}},
		{"error", "bandit_h1", "", "4", []string{"bound epsilon"}},
		{"scaling", "bandit_search", "", "4 tab", []string{"by sqrt N", "epsilon-optimal"}},
		{"grid", "frozenlake", "", "5", []string{"value 0.00411522634"}},
		{"table", "robot", "", "5", []string{"value 1.2385"}},
		{"choose", "bandit_h2", "", "o", []string{"Phi"}},
		{"help", "bandit_h2", "", "2 ? pgdown", []string{"A control on 1"}},
		{"picker", "", "", "", []string{"press -> a few times"}},
	} {
		for name, size := range sizes {
			t.Run(scene.name+"_"+name, func(t *testing.T) {
				config := configFor(t, scene.source, scene.circuit)
				config.Look.ASCII = true
				view := drive(t, config, size).press(scene.keys).finalView()
				requireText(t, view, scene.want...)
				if strings.ContainsFunc(strings.NewReplacer("? help", "", " ?  ", "").Replace(view), isNotShownInASCII) {
					t.Errorf("a character is not drawn in ASCII:\n%s", view)
				}
				golden.RequireEqual(t, []byte(view+"\n"))
			})
		}
	}
}

func isNotShownInASCII(r rune) bool { return r == '?' || r > unicode.MaxASCII }

// The snapshots cannot reach every message, so this goes through all the text in the program.
func TestAllOfOurOwnTextHasAFormInASCII(t *testing.T) {
	canvas.SetASCII(true)
	defer canvas.SetASCII(false)
	found := map[rune]string{}
	err := filepath.WalkDir("../../..", func(path string, _ fs.DirEntry, err error) error {
		switch {
		case err != nil || strings.HasSuffix(path, "_test.go"):
		case filepath.Ext(path) == ".go":
			noteRunes(found, path, literalsOf(t, path))
		case filepath.Base(filepath.Dir(path)) == "scenarios" && (filepath.Ext(path) == ".toml" || filepath.Ext(path) == ".qasm"):
			noteRunes(found, path, read(t, path))
		}
		return err
	})
	if err != nil || found['α'] == "" {
		t.Fatalf("the source was not read: %v", err)
	}
	for r, path := range found {
		frame := canvas.New(10, 1)
		frame.Area().Text(0, 0, canvas.Plain, string(r))
		if got := frame.Render(canvas.Look{ASCII: true}); strings.ContainsFunc(got, isNotShownInASCII) {
			t.Errorf("%q, which %s has, is drawn as %q: add it to canvas/ascii.go", r, path, got)
		}
	}
}

func noteRunes(found map[rune]string, path, text string) {
	for _, r := range text {
		if r > unicode.MaxASCII {
			found[r] = path
		}
	}
}

// literalsOf returns the strings and characters of a Go file.
func literalsOf(t *testing.T, path string) string {
	text := read(t, path)
	var tokens scanner.Scanner
	tokens.Init(token.NewFileSet().AddFile(path, -1, len(text)), []byte(text), nil, 0)
	var literals strings.Builder
	for {
		_, kind, literal := tokens.Scan()
		if kind == token.EOF {
			return literals.String()
		}
		if kind == token.STRING || kind == token.CHAR {
			literals.WriteString(literal)
		}
	}
}
