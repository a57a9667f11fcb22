package cost

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/tui/internal/document"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parsed(text string) *circuits.Circuit {
	return must(qasm.Parse(source.File{Name: "a.qasm", Text: `OPENQASM 3; include "stdgates.inc"; ` + text}, qasm.Options{})).Circuit
}

func builtIn(name, circuit string) *circuits.Circuit {
	return must(must(document.Open(name)).Circuit(document.Choice{Name: circuit}))
}

// layers counts gates one by one.
type layers struct {
	levels       map[string]int64
	kinds        map[string]int64
	gates, depth int64
}

func newLayers() *layers { return &layers{levels: map[string]int64{}, kinds: map[string]int64{}} }

func (l *layers) add(kind string, wires []string) {
	level := int64(0)
	for _, wire := range wires {
		level = max(level, l.levels[wire])
	}
	for _, wire := range wires {
		l.levels[wire], l.depth = level+1, max(l.depth, level+1)
	}
	l.kinds[kind]++
	l.gates++
}

var (
	anglesAndComments = regexp.MustCompile(`\([^=)]*\)|//.*`)
	words             = regexp.MustCompile(`[\w\[\]]+`)
)

// countText expands the text of an export, and knows nothing else of the circuit.
func countText(text string) (l *layers, qubits int) {
	l = newLayers()
	definitions, bits := map[string][][]string{}, map[string][]string{}
	var apply func(statement, tested []string)
	apply = func(statement, tested []string) {
		definition := definitions[statement[0]]
		if definition == nil {
			l.add(statement[0], slices.Concat(statement[1:], tested))
			return
		}
		for _, inner := range definition[1:] {
			call := slices.Clone(inner)
			for i, argument := range inner[1:] {
				call[i+1] = statement[1+slices.Index(definition[0], argument)]
			}
			apply(call, tested)
		}
	}
	open := ""
	for line := range strings.Lines(anglesAndComments.ReplaceAllString(text, "")) {
		switch w := words.FindAllString(line, -1); {
		case strings.HasPrefix(line, "}"):
			open = ""
		case len(w) == 0 || w[0] == "OPENQASM" || w[0] == "include":
		case w[0] == "gate":
			open, definitions[w[1]] = w[1], [][]string{w[2:]}
		case open != "":
			definitions[open] = append(definitions[open], w)
		case w[0] == "qreg" || w[0] == "creg":
			name, size, _ := strings.Cut(w[1], "[")
			var count int
			must(fmt.Sscanf(size, "%d]", &count))
			for i := range count {
				bits[name] = append(bits[name], fmt.Sprintf("%s[%d]", name, i))
			}
			if w[0] == "qreg" {
				qubits += count
			}
		case w[0] == "if":
			apply(w[3:], bits[w[1]])
		default:
			apply(w, nil)
		}
	}
	return l, qubits
}

func checkAgainstExpansion(t *testing.T, name string, c *circuits.Circuit) {
	t.Helper()
	report := must(Of(t.Context(), c, circuits.BillOptions{}))
	var text bytes.Buffer
	if err := qasm.Export(&text, c, qasm.QASM2); err != nil {
		t.Fatal(name, err)
	}
	want, qubits := countText(text.String())
	got := report.Exported
	if got.Qubits != qubits || got.Gates != want.gates || got.Depth != want.depth || !maps.Equal(got.Kinds, want.kinds) {
		t.Errorf("%s exported: %+v, and its text has %d qubits, depth %d and %v", name, got, qubits, want.depth, want.kinds)
	}
	if c.Bits() > 0 {
		return
	}
	want = newLayers()
	for gate := range c.Root.All() {
		want.add("", strings.Fields(strings.Trim(fmt.Sprint(gate.Qubits()), "[]")))
	}
	if got := report.Written; got.Gates != want.gates || got.Depth != want.depth || got.Used != len(want.levels) {
		t.Errorf("%s as written: %+v, want %d gates and depth %d", name, got, want.gates, want.depth)
	}
}

func TestBuiltInCircuitsAgreeWithTheirExpansion(t *testing.T) {
	for _, kind := range document.KindNames()[:6] {
		checkAgainstExpansion(t, kind, builtIn("bandit_h2", kind))
	}
	checkAgainstExpansion(t, "search", builtIn("bandit_search_small", "q_qpi"))
	checkAgainstExpansion(t, "frozenlake", builtIn("frozenlake", "q_qpe"))
	checkAgainstExpansion(t, "conditions", parsed(`gate g a, b { h a; cx a, b; } qubit[4] q; bit[2] c; bit d;
		h q; c[0] = measure q[0]; if (c == 1) { g q[1], q[2]; x q[3]; } reset q[0]; d = measure q[3]; c[1] = measure q[0];`))
}

func TestRandomProgramsAgreeWithTheirExpansion(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		var text strings.Builder
		gates := []string{"h", "t", "rx(0.3)", "cx", "swap", "ccx"}
		sizes := []int{1, 1, 1, 2, 2, 3}
		statement := func(operand string, qubits int) {
			g, order := random.IntN(len(gates)), random.Perm(qubits)
			modifier, size := []string{"", "", "inv @ ", fmt.Sprintf("pow(%d) @ ", 2+random.IntN(30))}[random.IntN(4)], sizes[g]
			if size < qubits && random.IntN(6) == 0 {
				modifier, size = "negctrl @ ", size+1
			}
			operands := make([]string, size)
			for i := range operands {
				operands[i] = fmt.Sprintf(operand, order[i])
			}
			fmt.Fprintf(&text, "%s%s %s; ", modifier, gates[g], strings.Join(operands, ", "))
		}
		for level := range 2 {
			fmt.Fprintf(&text, "gate g%d a0, a1, a2, a3 { ", level)
			for range 1 + random.IntN(5) {
				statement("a%d", 4)
			}
			text.WriteString("} ")
			gates, sizes = append(gates, fmt.Sprint("g", level)), append(sizes, 4)
		}
		fmt.Fprintf(&text, "qubit[6] q; for int i in [1:%d] { ", 1+random.IntN(40))
		for i := range 24 {
			statement("q[%d]", 6)
			if i == 2 {
				text.WriteString("} ")
			}
		}
		if c := parsed(text.String()); c.Gates() < 5000 {
			checkAgainstExpansion(t, text.String(), c)
		}
	}
}

func TestHugeCircuitsAreNotExpanded(t *testing.T) {
	nested := "gate g0 a, b { h a; cx a, b; }"
	for level := range 50 {
		nested += fmt.Sprintf("gate g%d a, b { g%d a, b; g%[2]d a, b; }", level+1, level)
	}
	for text, want := range map[string][2]int64{
		nested + "qubit[3] q; g50 q[0], q[1]; g49 q[2], q[1];":                          {3 << 50, 3<<50 - 1},
		"qubit[3] q; for int i in [1:1000000000000] { h q[0]; cx q[0], q[1]; x q[2]; }": {3e12, 2e12},
	} {
		if got := must(parsed(text).Bill(t.Context(), circuits.BillOptions{})); [2]int64{got.Gates, got.Depth} != want {
			t.Errorf("%d gates and depth %d, want %d", got.Gates, got.Depth, want)
		}
	}
	maze := must(Of(t.Context(), builtIn("maze_10x10", "qpe"), circuits.BillOptions{}))
	q := maze.Written.Operators[8]
	if maze.Written.Gates != 342_936_787 || maze.Exported.Qubits != 509 {
		t.Error(maze.Summary())
	}
	if q.Name != "Q_QPE" || q.Calls != 1<<12-1 || maze.Written.Depth < q.Gates {
		t.Errorf("%s, with %+v", maze.Summary(), q)
	}
}

func TestCountStops(t *testing.T) {
	c := builtIn("frozenlake", "qpe")
	if _, err := Of(t.Context(), c, circuits.BillOptions{Memory: 1000}); err == nil || !strings.Contains(err.Error(), "memory budget") {
		t.Errorf("in 1000 bytes: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	endless := parsed("qubit q; for int i in [1:1000000000000] { rx(i) q; }")
	if _, err := Of(ctx, endless, circuits.BillOptions{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestOutcomesLeaveTheCountUnfinished(t *testing.T) {
	report := must(Of(t.Context(), parsed("qubit q; bit c; while (!c) { h q; c = measure q; }"), circuits.BillOptions{}))
	if !report.Unfinished || report.Written.Gates != 2 || report.Exported != nil || !strings.Contains(report.NotExported, "while") {
		t.Errorf("%+v", report)
	}
}

func BenchmarkMaze(b *testing.B) {
	for b.Loop() {
		must(Of(b.Context(), builtIn("maze_10x10", "qpe"), circuits.BillOptions{}))
	}
}
