package why

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/document"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, text string) *document.Document {
	t.Helper()
	d, err := (&document.Document{Source: "test.qasm"}).WithText(text)
	check(t, err)
	return d
}

func ask(t testing.TB, q Question) *Answer {
	t.Helper()
	answer, err := Ask(t.Context(), q)
	check(t, err)
	return answer
}

// pasted does as a user would: it goes to the line and column, and puts the repair in the place of what was there.
func pasted(t testing.TB, text string, s Suspect) string {
	t.Helper()
	lines := strings.SplitAfter(text, "\n")
	before := strings.Join(lines[:s.Line-1], "") + string([]rune(lines[s.Line-1])[:s.Column-1])
	after, found := strings.CutPrefix(text[len(before):], s.Was)
	if !found {
		t.Fatalf("%+v is not at its place", s)
	}
	return before + s.Repair + after
}

func requireFirst(t *testing.T, q Question, was, repair string) Suspect {
	t.Helper()
	answer := ask(t, q)
	if answer.Holds || len(answer.Suspects) == 0 || answer.Suspects[0].Was != was || answer.Suspects[0].Repair != repair {
		t.Fatalf("want %q for %q first, and got %+v", repair, was, answer)
	}
	first := answer.Suspects[0]
	q.Document = open(t, pasted(t, q.Document.Text().Text, first))
	if again := ask(t, q); !first.Mends || !again.Holds || math.Abs(again.Actual-first.Achieves) > 1e-9 {
		t.Errorf("after %+v the answer is %+v", first, again)
	}
	return first
}

func TestTheFirstSuspectIsTheRealFault(t *testing.T) {
	t.Parallel()
	for path, want := range map[string]struct {
		line, trials int
		was, repair  string
		achieves     float64
	}{
		"testdata/phase.qasm":               {9, 100, "cp(-pi/2) b,d;", "cp(-pi/4) b,d;", 1},
		"testdata/grover.qasm":              {8, 130, "ccx a,b,w0; ccx cc,w0,w1;", "ccx cc,w0,w1; ccx a,b,w0;", 0.961319},
		"../../../scenarios/adder_bug.qasm": {29, 300, "cx a[0], b[2];", "cx a[1], b[2];", 1},
	} {
		for _, engine := range []sim.Engine{sim.Dense, sim.Sparse, sim.Chain} {
			q := Question{Options: sim.Options{Engine: engine}, Top: 2}
			if engine != sim.Dense || testing.Short() {
				q.Trials = want.trials
			}
			t.Run(path+" "+string(engine), func(t *testing.T) {
				if engine != sim.Dense && testing.Short() {
					t.Skip("one engine is enough for a short run")
				}
				d, err := document.Open(path)
				check(t, err)
				q.Document = d
				first := requireFirst(t, q, want.was, want.repair)
				if first.Line != want.line || math.Abs(first.Achieves-want.achieves) > 1e-6 {
					t.Errorf("got %+v", first)
				}
			})
		}
	}
}

// teleporting returns a teleportation with some corrections, which asserts that the state has arrived.
func teleporting(corrections string) string {
	return `OPENQASM 2.0; include "qelib1.inc"; qreg q[3]; creg a[1]; creg b[1];
		ry(1) q[0]; h q[1]; cx q[1],q[2]; cx q[0],q[1]; h q[0]; measure q[0] -> a[0]; measure q[1] -> b[0];
		` + corrections + "\nry(-1) q[2];\n// assert: P(q[2] == 0) == 1\n"
}

func TestAClaimHasTheValueOfItsWorstHistory(t *testing.T) {
	// The likelier history fails narrowly, and the other wholly.
	text := "qubit a; qubit q; bit c; ry(1) a; c = measure a; ry(0.001) q; if (c) x q;\n// assert: P(q == 0) == 1\n"
	answer := ask(t, Question{Document: open(t, text), Trials: 3})
	if want := math.Pow(math.Sin(0.0005), 2); math.Abs(answer.Actual-want) > 1e-12 {
		t.Errorf("the value is %v, want %v", answer.Actual, want)
	}
}

func TestAClaimAboutTheEndComesBeforeTheClosingMeasurements(t *testing.T) {
	text := "qubit a; qubit b; bit won; bit last;\nwhile (!won) { reset a; h a; won = measure a; }\nh b; barrier b; last = measure b; // done"
	if answer := ask(t, Question{Document: open(t, text), Expect: "near(P(b == 1), 0.5)"}); !answer.Holds {
		t.Errorf("got %+v", answer)
	}
}

func TestFaultsInDefinitionsLoopsAndPrograms(t *testing.T) {
	t.Parallel()
	const ghz = "qubit[6] q; h q[0]; for int i in [0:4] { cx q[i], q[i + 1]; }"
	for name, test := range map[string]struct {
		text, expect, like, was, repair string
		trials                          int
	}{
		"every use of a definition": {
			text: "qubit[3] q; gate g(t) a { ry(t/2) a; } g(0.3) q[0]; g(0.7) q[1]; g(1.1) q[2];",
			like: "qubit[3] q; ry(0.3) q[0]; ry(0.7) q[1]; ry(1.1) q[2];", was: "ry(t/2) a;", repair: "ry(t) a;",
		},
		"a loop that ends early": {
			text: strings.Replace(ghz, "0:4", "0:3", 1), like: ghz, was: "for int i in [0:3]", repair: "for int i in [0:4]",
		},
		"a loop's operands": {
			text: strings.Replace(ghz, "q[i], q[i + 1]", "q[i + 1], q[i]", 1), like: ghz, was: "cx q[i + 1], q[i];", repair: "cx q[i], q[i + 1];",
		},
		"an angle that is no fraction": {
			text: "qubit q; for int i in [1:3] { ry(0.2) q; }", like: "qubit q; ry(0.39) q;", was: "ry(0.2) q;", repair: "ry(0.13) q;",
		},
		"a stabiliser": {
			text: "qubit[2] é; /* ; */ h é[0]; cx é[0], é[1]; rz(1) é[1];", expect: "near(E(X(é[0]) * Y(é[1])), -1)",
			was: "rz(1) é[1];", repair: "rz(-pi/2) é[1];",
		},
		"every history of a teleportation": {
			text: `qubit[3] q; bit[2] c; ry(1) q[0]; h q[1]; cx q[1], q[2]; cx q[0], q[1]; h q[0]; c[0] = measure q[0]; c[1] = measure q[1];
				if (c[1]) y q[2]; if (c[0]) z q[2]; ry(-1) q[2];
				// assert: P(q[2] == 0) == 1`, was: "y q[2];", repair: "x q[2];",
		},
		"a part that outcomes lead to": {
			text:   "qubit a; qubit b; bit won;\nwhile (!won) { reset a; h a; won = measure a; }\nry(pi/2) b;",
			expect: "P(b == 1) == 1", was: "ry(pi/2) b;", repair: "ry(pi) b;", trials: 3,
		},
		"a hundred qubits": {
			text: "qubit[100] q; h q[0]; for int i in [0:48] { cx q[i], q[i + 1]; } cx q[50], q[49]; for int i in [50:98] { cx q[i], q[i + 1]; }",
			like: "qubit[100] q; h q[0]; for int i in [0:98] { cx q[i], q[i + 1]; }", was: "cx q[50], q[49];", repair: "cx q[49], q[50];",
		},
		"a formula stays one": {
			text: "qubit q; gate g(t) a { h a; rz(t) a; rx(t) a; } g(0.3) q;",
			like: "qubit q; h q; rz(-0.3) q; rx(0.3) q;", was: "rz(t) a;", repair: "rz(-t) a;",
		},
		"physical qubits": {
			text: "h $0; cx $0, $3; ry(0.3) $3; ry(0.2) $5;", like: "h $0; cx $0, $3; ry(0.3) $3; cx $3, $5; ry(0.2) $5;",
			was: "ry(0.2) $5;", repair: "cx $3, $5; ry(0.2) $5;",
		},
		"a lost broadcast": {
			text: "qubit[3] q; cz q[0], q[1];", like: "qubit[3] q; h q; cz q[0], q[1];", was: "cz q[0], q[1];", repair: "h q; cz q[0], q[1];",
		},
		"one qubit for its register": {text: "qubit[3] q; h q[0];", like: "qubit[3] q; h q;", was: "h q[0];", repair: "h q;"},
		"resets at the start": {
			text: "qubit[2] q; reset q; h q[0]; cx q[1], q[0];", like: "qubit[2] q; reset q; h q[0]; cx q[0], q[1];",
			was: "cx q[1], q[0];", repair: "cx q[0], q[1];",
		},
		"a loop with no braces goes whole": {
			text: "qubit[3] q; for int i in [0:2] x q[i]; h q[0];", like: "qubit[3] q; h q[0];", was: "for int i in [0:2] x q[i];",
		},
		"a gate too many under a condition": {text: teleporting("if(b==1) x q[2]; if(a==1) z q[2]; if(a==1) y q[2];"), was: "if(a==1) y q[2];"},
		"a condition's value":               {text: teleporting("if(b==0) x q[2]; if(a==1) z q[2];"), was: "if(b==0)", repair: "if(b==1)"},
		"a condition's register":            {text: teleporting("if(b==1) x q[2];\nif(b==1) z q[2];"), was: "if(b==1)", repair: "if(a==1)"},
		"either of two claims": {
			text: "qubit q; ry(0.3) q;", expect: "P(q == 1) == 2 || near(P(q == 1), 0.5)", was: "ry(0.3) q;", repair: "ry(pi/2) q;",
		},
		"an outcome that never comes": {
			text: "qubit[3] q; x q[0]; h q[2]; cx q[0], q[1];", expect: "P(q[0] == 1 && q[1] == 0) == 1",
			was: "cx q[0], q[1];", repair: "cx q[1], q[0];",
		},
	} {
		t.Run(name, func(t *testing.T) {
			q := Question{Document: open(t, test.text), Expect: test.expect, Trials: test.trials}
			if test.like != "" {
				q.Like = open(t, test.like)
			}
			requireFirst(t, q, test.was, test.repair)
		})
	}
}

func TestARepairComesBeforeAnEditThatOnlyAvoidsTheFault(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it simulates thousands of edits")
	}
	d, err := document.Open("../../../scenarios/adder_bug.qasm")
	check(t, err)
	lost := open(t, strings.Replace(d.Text().Text, "cx a[0], b[2];", "", 1))
	first := ask(t, Question{Document: lost, Top: 1}).Suspects[0]
	if !strings.Contains(first.Repair, "cx a[1], b[2];") {
		t.Errorf("got %+v", first)
	}
}

func TestWhereNoEditMendsTheMostHelpfulComesFirst(t *testing.T) {
	answer := ask(t, Question{
		Document: open(t, "qubit[2] q; ry(0.5) q[0]; ry(0.5) q[1];"), Like: open(t, "qubit[2] q; ry(0.6) q[0]; ry(pi/2) q[1];"),
	})
	first := answer.Suspects[0]
	if first.Mends || first.Repair != "ry(pi/2) q[1];" || math.Abs(first.Achieves-math.Pow(math.Cos(0.05), 2)) > 1e-12 {
		t.Errorf("got %+v", answer)
	}
}

func TestAnEditThatBreaksAnotherAssertionComesLater(t *testing.T) {
	text := "qubit q; x q;\n// assert: P(q == 1) == 1\nid q; h q; h q;\n// assert: P(q == 0) == 1\n"
	answer := ask(t, Question{Document: open(t, text), Top: 50})
	first, last := answer.Suspects[0], answer.Suspects[len(answer.Suspects)-1]
	if answer.Line != 4 || first.Line != 3 || first.Breaks != 0 || last.Breaks != 1 {
		t.Errorf("got %+v", answer)
	}
}

func TestWhatCannotBeAnswered(t *testing.T) {
	plain, measuring := open(t, "qubit q; h q;"), open(t, "qubit q; h q; reset q;")
	for want, q := range map[string]Question{
		"no assertion":       {Document: plain},
		"measures or resets": {Document: plain, Like: measuring},
		"it measures":        {Document: measuring, Like: plain},
		"no register":        {Document: plain, Expect: "P(r == 1) == 1"},
		"has no value":       {Document: plain, Expect: "1 / (P(q == 1) - 0.5) > 1"},
	} {
		if _, err := Ask(t.Context(), q); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, and got %v", want, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	q := Question{Document: plain, Expect: "P(q == 1) == 1", Progress: func(float64) { cancel() }}
	if _, err := Ask(ctx, q); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives %v", err)
	}
}

func TestAnglesAreSpelledAsAPersonWould(t *testing.T) {
	for radians, want := range map[float64]string{
		-math.Pi / 4: "-pi/4", 3 * math.Pi / 8: "3*pi/8", 2 * math.Pi: "2*pi", 11 * math.Pi / 512: "11*pi/512",
		0.3: "0.3", 1.2345678912: "1.234567891",
	} {
		if got := spelled(radians+1e-13, 1e-9); got != want {
			t.Errorf("%v is spelled %s, want %s", radians, got, want)
		}
	}
}
