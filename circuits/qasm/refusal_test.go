package qasm

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/scenarios/source"
)

// marked returns a program without its ‸, and the place that the mark stands before.
func marked(text string) (program, place string) {
	before, after, _ := strings.Cut("OPENQASM 3; qubit[2] q; bit[2] c;\n"+text, "‸")
	lines := strings.Split(before, "\n")
	return before + after, fmt.Sprintf("test.qasm:%d:%d: ", len(lines), len([]rune(lines[len(lines)-1]))+1)
}

func requireRefusals(t *testing.T, programs map[string]string) {
	t.Helper()
	for text, cause := range programs {
		program, place := marked(text)
		_, err := parse(program)
		located := new(source.Error)
		if !errors.As(err, &located) || !strings.HasPrefix(err.Error(), place) || !strings.Contains(located.Cause, cause) {
			t.Errorf("%.100s failed with %.200v, want %s%s", text, err, place, cause)
		}
	}
}

func TestBadSyntaxIsRefused(t *testing.T) {
	requireRefusals(t, map[string]string{
		"h q[0]‸\nh q[1];":      "a semicolon is missing",
		"include ‸“x.inc”;":     "curly quote",
		"‸#include \"x.inc\"":   "only #pragma starts with #",
		"‸/* never closed":      "never closed",
		"gate g a ‸{":           "never closed",
		"int a‸, b;":            "expected ;",
		"int a = ‸0b12;":        "is not a number",
		"float a = ‸1e999;":     "is not a number",
		`bit[2] a = ‸"12";`:     "each 0 or 1",
		"‸void a;":              "void is not defined",
		"input ‸output int a;":  "expected a type",
		"input ‸qubit a;":       "qubits cannot be input",
		"complex[‸int] z;":      "of type float",
		"bool[‸2] b;":           "has no width",
		"array[‸bit, 2] a;":     "an array holds",
		"array[‸qubit, 2] a;":   "an array holds",
		"array[‸stretch, 2] a;": "an array holds",
		"for int i in [‸:3] {}": "both its ends",
		"h q[‸];":               "expected an index",

		"def f(‸array[int, 2] a) {}":              "readonly or mutable",
		"def f(‸readonly int a) {}":               "readonly or mutable",
		"switch (1) { ‸int a; case 1 { } }":       "expected case",
		"rx(" + strings.Repeat("(", 249) + "‸(((": "nested more than 250 deep",
	})
}

func TestBadCallsOfGatesAreRefused(t *testing.T) {
	requireRefusals(t, map[string]string{
		"‸cx q[0];":                      "cx takes 2 qubits here, and is given 1",
		"‸ctrl(2) @ x q[0], q[1];":       "x takes 3 qubits here, and is given 2",
		"‸ctrl(0) @ x q[0];":             "at least one control",
		"‸rx q[0];":                      "rx takes 1 parameter, and is given 0",
		"‸rx(0,5) q;":                    "takes 1 parameter, and is given 2",
		"gate g(t) a { rx(t) a; } ‸g q;": "takes 1 parameter, and is given 0",
		"rx(‸1im) q;":                    "complex cannot become float",
		"rx(‸c) q;":                      "bit[2] cannot become float",
		"rx(pi ‸^ 2) q;":                 "a power is written **",
		"h ‸r[0];":                       "the register r is not declared",
		"h ‸c;":                          "expected qubits",
		"‸cx q[1], q[1];":                "cx is given the qubit q[1] twice",
		"‸cx q[0], q;":                   "given the qubit q[0] twice",
		"qubit[3] r; cx q, ‸r;":          "this register has 3 qubits",
		"‸swp q[0], q[1];":               `did you mean "swap"`,
		"gate g a { ‸g a; }":             "g calls itself",
		"gate g a { ‸f a; }":             "the gate f is not defined above",
		"gate g a { h ‸b; }":             "the register b is not declared",
		"gate g a { h ‸q; }":             "cannot use the global qubits q",
		"gate g a, ‸a { }":               "two arguments called a",
		"gate ‸g a { measure a; }":       "only a def may",
		"gate g a { } gate ‸g a { }":     "already defined",
		"opaque magic a; ‸magic q[0];":   "magic is opaque",
		"‸pow(0.5) @ rzz(1) q[0], q[1];": "fractional power only of",
		"defcal g $0 { } ‸g q;":          "has only a defcal, on line 2",
		"h ‸$0;":                         "cannot also use physical ones",
		"c = ‸measure q[0];":             "measures 1 qubits into 2 bits",
		"reset ‸c;":                      "expected qubits",
		"nop ‸c;":                        "expected qubits",
		"delay[‸10] q;":                  "expected a duration",
		"box [‸1.5] { }":                 "expected a duration",
		"x[‸later] q;":                   "later is not declared",
	})
}

func TestTypeMismatchesAreRefused(t *testing.T) {
	requireRefusals(t, map[string]string{
		`c = ‸"101";`:                    "bit[3] cannot become bit[2]",
		"c = ‸true;":                     "bool cannot become bit[2]",
		"c = bit[2](‸1.5);":              "float cannot become bit[2]",
		"int[4] n; c = bit[2](‸n);":      "int[4] cannot become bit[2]",
		"angle[4] a; c = bit[2](‸a);":    "angle[4] cannot become bit[2]",
		"bit[3] b = bit[3](‸c);":         "bit[2] cannot become bit[3]",
		"angle[4] a = angle[4](‸c);":     "bit[2] cannot become angle[4]",
		"angle a = angle(‸true);":        "bool cannot become angle",
		"angle a; int n = ‸a;":           "angle cannot become int",
		"float f = float(‸c);":           "bit[2] cannot become float",
		"float f = ‸1im;":                "complex cannot become float",
		"float f = float(‸1ns);":         "duration cannot become float",
		"duration d = ‸5;":               "int cannot become duration",
		"int n = int(‸q);":               "qubit[2] cannot become int",
		"if (‸q[0]) x q;":                "qubit cannot become bool",
		`c = c ‸& "101";`:                "& does not work on bit[2] and bit[3]",
		"float f = 1.5 ‸<< 1;":           "<< does not work on float and int",
		"float f = ‸~1.5;":               "~ does not work on float",
		"bool b = 1im ‸< 2im;":           "< does not work on complex and complex",
		"complex z = ‸mod(1im, 2);":      "does not work on complex and int",
		"duration d = 1ns ‸* 1ns;":       "* does not work on duration and duration",
		"duration d = 1ns ‸+ 1;":         "+ does not work on duration and int",
		"float f = 1ns ‸/ 1dt;":          "only the hardware knows",
		"float f; bit b = ‸f[0];":        "has no bits to index",
		"int n = ‸popcount(1.5);":        "popcount does not work on float",
		"float f = ‸sin(1, 2);":          "sin takes 1 argument",
		"float f = ‸sinh(1);":            "no function sinh",
		"int n; int m = sizeof(‸n);":     "sizeof takes an array",
		"let r = q ‸++ c;":               "++ joins registers or arrays of one type",
		"int n; let r = ‸n;":             "let names qubits, bits or an array",
		"let r = ‸~c;":                   "this is a new value",
		"int n; let r = n[0:1] ‸++ c;":   "are a copy",
		"‸q = 1;":                        "only a classical variable",
		"int[‸0] n;":                     "a width is at least 1",
		"qubit[‸-1] r;":                  "a size is a whole number from 0 up",
		"const int ‸n;":                  "needs a value",
		"const int n = 1; ‸n += 1;":      "is const or readonly",
		"const int[4] n = 1; ‸n[0] = 0;": "is const or readonly",
		"const int n = ‸c;":              "needs a const value",
		"input float ‸theta;":            "--input theta=VALUE",

		"def f() -> int { return 1; } const int n = ‸f();": "needs a const value",
		"int n; n = 2; qubit[‸n] r;":                       "must be const",
	})
}

func TestBadArraysAreRefused(t *testing.T) {
	const arrays = "array[int, 2] a; array[int, 3] b; array[int, 2, 3] g; array[float, 2] f; "
	requireRefusals(t, map[string]string{
		"array[int, 2] a = ‸{1, 2, 3};":                                   "has 3 members, and the array has 2",
		"array[int, 2, 2] a = {{1, 2}, ‸{3}};":                            "has 1 member, and the array has 2",
		"array[int, 2] a = {1, ‸{2}};":                                    "cannot stand here",
		"array[int, 1, 1, 1, 1, 1, 1, 1, 1] ‸a;":                          "7 dimensions",
		"array[int, #dim = ‸1] a;":                                        "only a def's argument",
		"array[int, 0] a; int n = a[‸0];":                                 "a has 0 elements",
		arrays + "a = ‸b;":                                                "shape [3], and one of shape [2]",
		arrays + "a = ‸f;":                                                "array of float cannot become array of int",
		arrays + "g[0] = ‸1;":                                             "int cannot become array of int",
		arrays + "int n = ‸a;":                                            "array of int cannot become int",
		arrays + "a = b[‸{0, 1}];":                                        "not a set",
		arrays + "a = a ‸+ a;":                                            "+ does not work on array",
		arrays + "b = a ‸++ f;":                                           "of one type",
		arrays + "let r = a ‸++ a;":                                       "this is a new value",
		arrays + "int n = ‸a[0, 0];":                                      "too many",
		arrays + "int n = g[1, ‸-4];":                                     "index -4 is out of range",
		arrays + "int n = ‸sizeof(g, 2);":                                 "no dimension 2",
		arrays + "for int i in ‸g { }":                                    "an array of one dimension",
		arrays + "def s(readonly array[int, 3] p) { } s(‸a);":             "shape [2], and one of shape [3]",
		arrays + "def s(readonly array[int, #dim = 1] p) { } s(‸g);":      "takes a declared array of int",
		arrays + "def s(readonly array[int, #dim = 1] p) { } s(a ‸++ b);": "takes a declared array of int",
		arrays + "def s(readonly array[int, 2] p) { ‸p[0] = 1; }":         "const or readonly",
		arrays + "def s(mutable array[int, 2] p) { } def t(readonly array[int, 2] p) { s(‸p); }":   "const or readonly",
		arrays + "def s(mutable array[int, 2] p, mutable array[int, 2] r) { } ‸s(b[0:1], b[1:2]);": "overlap",
	})
}

func TestBadScopesAndControlFlowAreRefused(t *testing.T) {
	requireRefusals(t, map[string]string{
		"qubit ‸q;":                                   "q is already declared",
		"int n = ‸n;":                                 "n is not declared",
		"{ int n; } ‸n = 1;":                          "n is not declared",
		"for int i in [0:1] { } int n = ‸i;":          "i is not declared",
		"if (true) { int n; } else { ‸n = 1; }":       "n is not declared",
		"def f(int a) { } int n = ‸a;":                "a is not declared",
		"def f() { ‸g(); } def g() { }":               "g is not defined above",
		"{ ‸qubit r; }":                               "only at the top level",
		"def f() { ‸array[int, 1] a; }":               "only at the top level",
		"if (true) { ‸input int n; }":                 "only at the top level",
		"{ ‸gate g a { } }":                           "only at the top level",
		"def f() { ‸def g() { } }":                    "only at the top level",
		"{ ‸include \"stdgates.inc\"; }":              "only at the top level",
		"def f() { h ‸q; } f();":                      "cannot use the global qubits",
		"int n; def f() { ‸n = 1; }":                  "cannot change the global variable",
		"def f() { end; } gate ‸g a { f(); }":         "ends the program",
		"switch (1) { ‸// assert: true\ncase 1 { } }": "inside a case",
		"‸break;":                                               "only in a loop",
		"def f() { ‸continue; }":                                "only in a loop",
		"switch (1) { case 1 { ‸break; } }":                     "only in a loop",
		"‸return;":                                              "only in a def",
		"for int i in [0:‸0:3] { }":                             "cannot step by 0",
		"for int i in [0:‸1.5] { }":                             "a whole number",
		"for int i in ‸q { }":                                   "expected a range",
		"switch (‸1.5) { case 1 { } }":                          "a switch takes an integer",
		"‸switch (1) { default { } }":                           "at least one case",
		"switch (1) { case 1, ‸1 { } }":                         "already has a case 1",
		"int n; switch (1) { case ‸n { } }":                     "const integers",
		"def f() { ‸return 1; } f();":                           "gives no type",
		"def f() -> int { ‸return; return 1; } f();":            "must return a value",
		"def f() -> int { return ‸1im; } f();":                  "complex cannot become int",
		"def f() -> ‸qubit { }":                                 "only a classical value",
		"def f() -> int { if (false) return 1; } int n = ‸f();": "without returning a value",
		"def f() { } int n = ‸f();":                             "void cannot become int",
		"def f(int a) { } ‸f(1, 2);":                            "takes 1 argument, and is given 2",
		"def f(qubit a) { } f(‸q);":                             "takes 1 qubit as a, and is given 2",
		"def f(qubit a) { } f(‸1);":                             "expected qubits",
		"def f(qubit a) { } ‸inv @ f(q[0]);":                    "takes no modifier",
		"extern f(int) -> int; int n = ‸f(1);":                  "f is extern, declared on line 2",

		"def f(qubit a, qubit[2] r) { } ‸f(q[1], q);":        "the qubit q[1] twice",
		"switch (1) { case 1 { } default { } ‸default { } }": "one default",
	})
}

// A fault that no outcome can mend is refused when the file is read, even in a branch that waits for one.
func TestKnownFaultsAreRefusedBeforeAnyMeasurement(t *testing.T) {
	programs := map[string]string{}
	for text, cause := range map[string]string{
		"rx(1 ‸/ 0) q;": "division by zero", "int m = 1 ‸% 0;": "division by zero", "int m; ‸m /= 0;": "division by zero",
		"h q[‸2];": "index 2 is out of range: q has 2 qubits", "c[‸-3] = 1;": "index -3 is out of range: c has 2 bits",
		"h q[{0, ‸5}];": "index 5 is out of range", "measure q[‸1:2];": "index 2 is out of range", "reset q[‸1:0];": "selects no qubit",
		"reset q[‸{}];": "selects no qubit", "int[4] m; m[‸4] = 1;": "m has 4 bits", "cx q, ‸r;": "this register has 3 qubits",
		"c = ‸measure r[0:2];": "measures 3 qubits into 2 bits", "bit[3] b = ‸c[0:1];": "bit[2] cannot become bit[3]",
		"f(‸r[0:2]);": "takes 2 qubits as a, and is given 3", "rx(‸sqrt(-1)) q;": "not a finite number",
		"float m = ‸log(0);": "not a finite number", "c = c ‸<< -1;": "which is negative",
		"cx q, ‸r[0:2];": "this register has 3 qubits", "rx(n) q[0]; crx(n) q, ‸r;": "this register has 3 qubits",
		"list = ‸{1, 2, 3};": "has 3 members, and the array has 2",
	} {
		const known = "qubit[3] r; def f(qubit[2] a) { } array[int, 2] list; int n; "
		programs[known+text] = cause
		programs[known+"c = measure q; n = c; if (n == 3) { "+text+" }"] = cause
	}
	requireRefusals(t, programs)
	requireRefusals(t, map[string]string{
		"for i in [0:2] h q[‸i];":                       "index 2 is out of range",
		"int n = 2; n -= 2; n = 4 ‸/ n;":                "division by zero",
		"gate g(t) a { rx(1 ‸/ t) a; } g(1) q; g(0) q;": "division by zero",
		"float f = 1e308; ‸f *= 10;":                    "not a finite number",
	})
}

func TestFilesPastALimitAreRefused(t *testing.T) {
	requireRefusals(t, map[string]string{
		"qubit[‸99999999999] big;":                       "a file at most 16384",
		"qubit[16383] ‸r;":                               "at most 16384 qubits",
		"int[‸16385] n;":                                 "at most 16384 bits",
		"array[int, 1024, ‸1025] a;":                     "1048576 elements",
		"array[int, 0, ‸99999999999] a;":                 "1048576 elements",
		"array[int[16384], 1024, 1024] ‸a;":              "past the limit",
		"def f(int n) { ‸f(n + 1); } f(0);":              "calls may nest 250 deep",
		"‸while (c == 0) { h q[0]; }":                    "limit of 100000 turns",
		"‸while (true) { }":                              "limit of 500000 statements",
		"‸while (true) { int i; while (i < 9) i += 1; }": "limit of 500000 statements",

		"array[int, 1048576] a; array[int, 1048576] b; array[int, 1] ‸d;":                    "2097152 elements together",
		"uint[16384] n = 3; ‸for int i in [1:9999] n = (n + 2) ** 0xffff;":                   "limit of 4194304 statements",
		"int n; ‸for int i in [1:999999999] { n = 1;" + strings.Repeat(" x q[0];", 99) + "}": "1000000 gates, turns, calls and branches",
		"qubit[16000] r; for i in [0:9999999999] barrier r[‸i%2:];":                          "past the limit",
	})
	if _, err := parse(doubling(62, "x a;")); err == nil || !strings.Contains(err.Error(), "most that can be counted") {
		t.Errorf("2^62 gates: %v", err)
	}
}

func TestInvalidFilesWithAPlainMeaningAreWarnedOf(t *testing.T) {
	for text, cause := range map[string]string{
		"int n = 2; qubit[‸n] r;":              "a size must be const",
		"int n = 2; const int m = ‸n;":         "needs a const value",
		"const int m = ‸2.5;":                  "without a cast",
		"float t = 1; gate g a { rx(‸t) a; }":  "global and not const",
		"{ int n; int ‸n; }":                   "already declared in this scope",
		"for int i in [0:1] { int ‸i; }":       "already declared in this scope",
		"float ‸pi = 3;":                       "already names a constant",
		"gate g a { h ‸a[0]; }":                "a is a single qubit",
		"int n = 1; ctrl(‸n) @ x q[0], q[1];":  "must be const",
		"qubit[1] r; ‸cx r, q;":                "differ in size",
		"let r = q ‸++ q[0];":                  "a part of itself",
		"int n = ‸sizeof(q);":                  "takes only arrays",
		"h q[‸1.0];":                           "wants an integer",
		"switch (‸c) { case 0 { } }":           "cast it with int()",
		"int n = int[8](‸c);":                  "of the same width",
		"int[1] n = ‸c;":                       "of the same width",
		"int[8] n; c = ‸n;":                    "of the same width",
		"angle a = angle(‸1);":                 "no cast from int to angle",
		"angle a = 1; float f = 2 ‸/ a;":       "does not divide an integer by an angle",
		"int n = c[1] ‸<< 1;":                  "moves a single bit off its end",
		"int n = 1; rx(n ‸/ 2) q;":             "drops a remainder",
		"uint[2] n = 1; rx(‸-n) q;":            "wraps around to 3",
		"int[4] n; c = n[‸1:0];":               "runs downward",
		"gate ‸g a { reset a; }":               "resets a qubit",
		"‸delay[1ns] q; delay[2ns] q; box { }": "timing has no effect",
		"uint[2] n = 3; int m = n ‸+ n;":       "wraps around to 2",
		"uint[2] n = 3; n = n * n + n; n += n + n; bool b = n ‸- uint[2](3) < 0;": "wraps around to 1",
		"int ‸measure;":                                     "is a keyword",
		"‸output qubit r;":                                  "an output is classical",
		"‸pragma lab.noise 0.1":                             "noise",
		"def f(int c) {\n‸// assert: c == 0\n}":             "c is the global register",
		"gate g r {\n‸// assert: P(r == 0) > 0\n} qubit r;": "r is the global register",
	} {
		text, place := marked(text)
		program, err := parse(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if all := program.Warnings; len(all) != 1 || !strings.HasPrefix(all[0], place) || !strings.Contains(all[0], cause) {
			t.Errorf("%s warns %q, want %s%s", text, all, place, cause)
		}
	}
}

func TestARunNamesTheBlocksThatAreStillToCome(t *testing.T) {
	program, err := parse(`qubit[2] q; bit[2] c; def f() -> int { return 1; } gate g a { pow(2) @ x a; }
		while (!c[0]) { h q[0]; c[0] = measure q[0]; }
		ecr q[0], q[1]; rzz(f()) q[0], q[1]; g q[0]; z q; reset q; c = measure q;`)
	if err != nil {
		t.Fatal(err)
	}
	want := strings.Fields("ecr f g measure pow reset rzz turn while z")
	if got := program.Circuit.Program.Operators; !slices.Equal(got, want) {
		t.Errorf("%v, want %v", got, want)
	}
}
