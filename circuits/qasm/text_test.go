package qasm

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/scenarios/source"
)

// statementsAt lists the statements on the call stack of a gate.
func statementsAt(p *Program, position int64) (found []string) {
	for _, frame := range p.Circuit.Path(position) {
		if s, ok := p.Statement(frame.Node); ok {
			line, column := s.Position()
			found = append(found, fmt.Sprintf("%s:%d:%d %s", filepath.Base(s.File.Name), line, column, s.Text))
		}
	}
	return slices.Compact(found)
}

func TestEachNodeFindsItsStatement(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "lib.inc"), []byte("\ngate pair a, b { h a; cx a, b; }"), 0o600); err != nil {
		t.Fatal(err)
	}
	const text = `include "lib.inc"; qubit[2] q; bit c;
rx(π) q[0]; rzz(1) /* ; */ q[0],
 q[1]; pair q[1], q[0];
for int i in {0} { c = measure q[i]; } if (c) x q[{1}];
#pragma braket unitary([[0, 1], [1, 0]]) q[0]
h q;`
	p, err := Parse(source.File{Name: filepath.Join(folder, "a.qasm"), Text: text}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for position, want := range map[int64][]string{
		0: {"a.qasm:2:1 rx(π) q[0];"},
		2: {"a.qasm:2:13 rzz(1) /* ; */ q[0],\n q[1];"},
		5: {"a.qasm:3:8 pair q[1], q[0];", "lib.inc:2:23 cx a, b;"},
		6: {"a.qasm:4:1 for int i in {0}", "a.qasm:4:20 c = measure q[i];"},
		7: {"a.qasm:4:40 if (c) x q[{1}];", "a.qasm:4:47 x q[{1}];"},
		8: {"a.qasm:5:1 #pragma braket unitary([[0, 1], [1, 0]]) q[0]"},
	} {
		if got := statementsAt(p, position); !slices.Equal(got, want) {
			t.Errorf("gate %d comes from %q, want %q", position, got, want)
		}
	}
}

func TestPackedGatesKeepTheirStatements(t *testing.T) {
	for _, prelude := range []string{"", "int n = 1; n += 1;"} {
		text := "qubit[2] q; bit c; gate g a { h a; } c = measure q[0];" + prelude + "\n"
		p, err := parse(text + strings.Repeat("x q[0]; g q[1]; if (c) z q[0]; if (c)   z q[1];\n", 1500))
		if err != nil {
			t.Fatal(err)
		}
		want := [][]string{
			{"test.qasm:1501:1 x q[0];"},
			{"test.qasm:1501:9 g q[1];", "test.qasm:1:31 h a;"},
			{"test.qasm:1501:17 if (c) z q[0];", "test.qasm:1501:24 z q[0];"},
			{"test.qasm:1501:32 if (c)   z q[1];", "test.qasm:1501:41 z q[1];"},
		}
		first := p.Circuit.Gates() - 4
		if prelude != "" { // a run waits at its first test
			first, want = 1, [][]string{{"test.qasm:2:1 x q[0];"}}
		}
		for i := range want {
			if got := statementsAt(p, first+int64(i)); !slices.Equal(got, want[i]) {
				t.Errorf("got %q, want %q", got, want[i])
			}
		}
	}
}

func TestPiecesKnowWhereCommentsAre(t *testing.T) {
	lines := []string{`qubit q; // no /* comment`, `rx(pi/2) q; /* one`, `if 2`, `*/ reset q; // assert: P(q == 1) == 0`}
	p, err := parse(strings.Join(lines, "\n"))
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"kkkkk....////////////////", "...11.1.....//////", "////", "//.kkkkk...." + strings.Repeat("a", 25)} {
		got := ""
		for class, piece := range p.Pieces(i+1, lines[i]) {
			letter := map[Class]string{CodeText: ".", KeywordText: "k", ConstantText: "1", CommentText: "/", AssertionText: "a"}[class]
			got += strings.Repeat(letter, len(piece))
		}
		if got != want {
			t.Errorf("the classes of\n%s are\n%s, want\n%s", lines[i], got, want)
		}
	}
}
