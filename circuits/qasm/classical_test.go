package qasm

import (
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
)

// requireValues checks what each program leaves in its variable v, as the debugger shows it.
func requireValues(t *testing.T, programs map[string]string) {
	t.Helper()
	for text, want := range programs {
		// The assignment in the second form has a program run that could be built without.
		for _, heading := range []string{"OPENQASM 3; qubit q;\n", "OPENQASM 3; qubit q; int forced; forced = 1;\n"} {
			program, err := parse(heading + text)
			if err != nil {
				t.Errorf("%s: %v", text, err)
				break
			}
			variables := program.Circuit.Program.Final.Variables(nil, circuits.History{})
			i := slices.IndexFunc(variables, func(v circuits.Variable) bool { return v.Name == "v" })
			if i < 0 {
				t.Fatalf("%s has no v", text)
			}
			if variables[i].Value != want {
				t.Errorf("%s leaves %s, want %s", text, variables[i].Value, want)
				break
			}
		}
	}
}

func TestLiteralsAndPrecedence(t *testing.T) {
	requireValues(t, map[string]string{
		"int v = 0xfF + 0X1_0 + 0o17 + 0b11 + 0B1_0 + 1_000 + 010;": "1301",
		"float v = 1. + .5 + 2e1 + 1E-1 + 1_0.0e+0;":                "31.6",
		"int v = 0x1e+1;":                                  "31",
		`uint[8] v = uint[8]("0001_0010");`:                "18",
		"float v = tau / π + log(euler) + log(ℇ);":         "4",
		"int γ_1 = 2; int Ⅷ = 8; int v = γ_1 * Ⅷ;":         "16",
		"int v = -2 ** 2;":                                 "-4",
		"int v = 2 ** 3 ** 2;":                             "512",
		"int v = 20 - 6 - 4 + 2 * 3 % 4;":                  "12",
		"int v = 64 / 4 / 2;":                              "8",
		"int v = 1 << 2 + 1;":                              "8",
		"int v = 1 | 6 ^ 3 & 2;":                           "5",
		"int v = 2 & 2 == 2;":                              "0",
		"bool v = 1 < 2 == 3 < 4;":                         "true",
		"bool v = true || false && false;":                 "true",
		"bool v = !0 == 1;":                                "true",
		"int v = 3; int n; n; v == 4; -v; int[8](v); v+1;": "3",
	})
}

func TestIntegersHaveTheirWidths(t *testing.T) {
	requireValues(t, map[string]string{
		"int v;":                                          "0",
		"uint[4] v = 15; v += 1;":                         "0",
		"uint[4] v; v -= 1;":                              "15",
		"int[4] v = 7; v += 1;":                           "-8",
		"int[4] v = -8; v /= -1;":                         "-8",
		"int[1] v = 1;":                                   "-1",
		"uint[8] v = 20; v *= v;":                         "144",
		"uint[8] v = 3; v **= 6;":                         "217",
		"int v = 9223372036854775807; v += 1;":            "-9223372036854775808",
		"uint v = 0xffffffffffffffff; v /= 2;":            "9223372036854775807",
		"uint[128] v = 1; v <<= 100; v += 1;":             "1267650600228229401496703205377",
		"int v = 9007199254740993 % 2;":                   "1",
		"int v = 3 ** 39;":                                "4052555153018976267",
		"int v = -7 / 2;":                                 "-3",
		"int v = -7 % 2;":                                 "-1",
		"int v = 7; v %= -4;":                             "3",
		"int v = 0 ** 0;":                                 "1",
		"int v = 2 ** -1;":                                "0",
		"uint[4] a = 15; int v = a + 1;":                  "16",
		"uint[4] a = 15; int v = a + a;":                  "14",
		"uint[4] a = 15; int[8] b = -1; int v = a * b;":   "-15",
		"uint[8] a = 200; int[8] b = -1; bool v = a > b;": "true",
		"uint[8] a = 2; int[4] b = -6; int v = b / a;":    "-3",
		`bit[3] c = "101"; bool v = ~(c & 6) == 3;`:       "true",
		`bit[3] c = "101"; bool v = ~2 == c;`:             "true",
		"uint[3] a = 5; bool v = (a | ~6) < 6;":           "true",
		"uint[3] a = 5; bool v = ~(a & 6) == -5;":         "true",
		"uint[32] a = 1; int[32] b = -1; bool v = a < b;": "true",
		"uint[32] a = 1; int[64] b = -1; bool v = a < b;": "false",
		"uint[4] a = 1; int v = -a;":                      "15",
		"uint[4] v = 9; v <<= 1;":                         "2",
		"uint[4] v = 9; v >>= 70;":                        "0",
		"int[4] v = -8; v >>= 1;":                         "-4",
		"uint[4] v = 12; v &= 10; v |= 1; v ^= 3;":        "10",
		"uint[3] a = 2; int v = ~a;":                      "5",
		"uint[5] a = 19; int v = rotl(a, 2);":             "14",
		"uint[5] a = 19; int v = rotr(a, 6);":             "25",
		"uint[5] a = 19; int v = rotl(a, -1);":            "25",
		"int[5] a = -1; int v = popcount(a);":             "5",
		"int v = true + true;":                            "2",
		"int i = 3; bool v = i in {0, 3};":                "true",
		"int i = 3; bool v = i in [0:2:6];":               "false",
		"const int n = 0; bool v = n != 0 && 4 / n > 1;":  "false",
	})
}

func TestBitsAndSlices(t *testing.T) {
	requireValues(t, map[string]string{
		`bit[4] b = "0011"; int v = b[0] + 2 * b[-1];`:               "1",
		`bit[4] b = "1011"; int v = b << 1;`:                         "6",
		`bit[4] b = "1011"; b >>= 2; int v = b;`:                     "2",
		`bit[4] b = "1011"; int v = ~b;`:                             "4",
		`bit[4] b = "1011"; b ^= "0110"; b &= "1100"; int v = b;`:    "12",
		`bit[4] b = "1011"; int v = rotl(b, 1);`:                     "7",
		`bit[4] b = "1011"; int v = popcount(b[1:3]);`:               "2",
		`bit[4] b = "0001"; b = b[3:-1:0]; int v = b;`:               "8",
		`bit[4] b = "0011"; b[1:3] = b[0:2]; int v = b;`:             "7",
		`bit[4] b; b[{3, 0}] = "01"; b[1] = true; int v = b;`:        "10",
		`bit[2] a = "01"; bit[3] b = "100"; int v = a ++ b;`:         "17",
		`bit[2] a = "01"; bit[2] b = a; a[1] = 1; int v = b;`:        "1",
		`bit[4] b; let r = b[2:3]; r[0] = 1; int v = b;`:             "4",
		`bit[4] b; let r = b[2:3]; b = "1000"; int v = r;`:           "2",
		`bit[2] a; bit b; let r = b ++ a; r = "110"; int v = a;`:     "3",
		`bit[2] a = "10"; bool v = a > "01" && a == 2 && a != 3;`:    "true",
		`bit[70] b; b[69] = 1; bool v = b > 0 && bool(b) && b != 0;`: "true",
		"bit b = true; bool t = b; b = !t; int v = b;":               "0",
		"uint[8] v = 3; v[4:7] = \"1001\";":                          "147",
		"int[8] v; v[-1] = 1;":                                       "-128",
		"uint[8] v = 255; v[0:2:7] ^= \"0101\";":                     "238",
		"uint[8] v; v[4:7][1] = 1;":                                  "32",
		"int[8] n = -2; int v = n[0:3];":                             "14",
		"uint[8] n = 6; int v = n[{2, 0, 1}];":                       "5",
		"uint[8] n = 16; int v = n[-1:-4];":                          "8",
		"uint[4] n = 1; let b = n[0:1]; b[1] = 1; int v = n;":        "3",
		"const uint[8] n = 10; const bit[3] b = n[1:3]; int v = b;":  "5",
		"angle[4] a; a[3] = 1; a[1:2] = \"10\"; float v = a / pi;":   "1.5",
	})
}

func TestCasts(t *testing.T) {
	requireValues(t, map[string]string{
		"int v = int(2.9) + 10 * int(-2.9);":                     "-18",
		"int v = uint[4](-3);":                                   "13",
		"int v = int[4](uint[4](13));":                           "-3",
		"int v = uint[8](int[4](-1));":                           "255",
		`int v = int[3]("110");`:                                 "-2",
		`int v = int("110");`:                                    "6",
		"int v = bit[4](int[4](-3));":                            "13",
		"int v = bit[4](true);":                                  "1",
		"bool v = bool(0.1) && bool(-2) && !bool(0.0);":          "true",
		`bool v = bool("100") && bool(angle(pi)) && !bool("0");`: "true",
		"float v = float(true) + float(7) / 2;":                  "4.5",
		"float v = 7 / 2;":                                       "3",
		"float v = 7 / 2.0;":                                     "3.5",
		"int v = 7; v *= 0.5;":                                   "3",
		"float[32] a = 16777217; int v = int(a);":                "16777216",
		"float[32] a = 16777216; a += 1; int v = int(a);":        "16777216",
		"float[32] a = 0.1; bool v = a == 0.1;":                  "false",
		"float[32] a = 0.1; bool v = a == float[32](0.1);":       "true",
		"const uint a = 4; const float[32] v = a;":               "4",
		"const int w = 2; uint[w + 1] v = 9;":                    "1",
		"float v = 500ns / 1us + 1s / 250ms + 4dt / 2dt;":        "6.5",
		"duration d = 1ms; d *= 2; d -= 1ms; bool v = d < 1s;":   "true",
		"bool v = 1000ns == 1us && 3 * 100ns == 300ns;":          "true",
		"int v = int(1us / 1ns);":                                "1000",
	})
}

func TestAnglesAreFixedPoint(t *testing.T) {
	programs := map[string]string{}
	// Each gives a, whose four bits count sixteenths of a turn.
	for text, sixteenths := range map[string]string{
		"a = pi;": "8", "a = -pi / 8;": "15", "a = 5 * pi;": "8", "a = tau;": "0", "a = 0.5;": "1",
		"a = tau * (1.5 / 16);": "2", "a = tau * (2.5 / 16);": "2", "a = tau * (15.5 / 16);": "0",
		"a = three + thirteen + three;": "3", "a = three - thirteen;": "6", "a = -three;": "13",
		"a = thirteen * 2;": "10", "a = uint[4](3) * thirteen;": "7", "a = thirteen / 2;": "6",
		"a = three; a += pi; a *= 3; a -= three;": "14", "a = thirteen; a /= 4;": "3", "a = thirteen; a /= three;": "4",
		"a = thirteen << 1;": "10", "a = thirteen >> 2;": "3", "a = ~three;": "12", "a = rotl(thirteen, 1);": "11",
		"a = three & thirteen;": "1", "a = three | thirteen;": "15", "a = three ^ thirteen;": "14",
		`a = angle[2]("11");`: "12", `a = angle[6]("001010");`: "2", `a = angle[6]("001110");`: "4", `a = angle[6]("111111");`: "0",
		`a = angle[2]("01") + three;`: "7", "a = float[32](pi);": "8", "a = angle(three + three);": "6",
	} {
		const known = "angle[4] a; angle[4] three = 3 * pi / 8; angle[4] thirteen = 13 * pi / 8; "
		programs[known+text+" int v = bit[4](a);"] = sixteenths
	}
	requireValues(t, programs)
	requireValues(t, map[string]string{
		"angle[4] a = 13 * pi / 8; angle[4] b = 3 * pi / 8; int v = a / b;": "4",
		"angle[8] a = 3 * pi / 2; bool v = 2 * a < a && 2 * a == pi;":       "true",
		"angle a = pi / 2; bool v = a + a == pi && -a > a;":                 "true",
		"angle[2] a = 1; float v = sin(a);":                                 "1",
		"angle[4] a = 7 * pi / 8; int v = popcount(a);":                     "3",
	})
}

func TestFunctionsAndComplexNumbers(t *testing.T) {
	requireValues(t, map[string]string{
		"float v = (arccos(0) + arcsin(1) + 4 * arctan(1)) / pi;":       "2",
		"float v = sin(pi / 6) + cos(0) + tan(pi / 4);":                 "2.5",
		"float v = ceiling(-1.5) + 10 * floor(-1.5);":                   "-21",
		"float v = log(exp(2)) + sqrt(9);":                              "5",
		"int v = mod(17, 5);":                                           "2",
		"float v = mod(5.5, 2);":                                        "1.5",
		"float v = 4 ** 0.5 + 2.0 ** -1;":                               "2.5",
		"float v = 3; v **= 2; v /= 2; v -= 1;":                         "3.5",
		"complex v = (1 + 2im) * (3 - 1 im);":                           "5+5im",
		"complex[float[64]] v = (5 + 5.0im) / (1 + 2im);":               "3-1im",
		"complex[float] v = 2; v += 1im; v *= v; v = -v;":               "-3-4im",
		"complex v = sqrt(-4 + 0im);":                                   "0+2im",
		"complex v = sqrt(complex(-4));":                                "0+2im",
		"float v = real(exp(pi * 1im));":                                "-1",
		"float v = log(real(1im ** 1im)) / pi;":                         "-0.5",
		"complex v = (1 + 1im) ** 2;":                                   "0+2im",
		"const complex z = 3 + 4im; const float v = real(z) * imag(z);": "12",
		"complex[float[32]] z = 0.1im; bool v = imag(z) == 0.1;":        "false",
		"bool v = 1im * 1im == -1 && 1im != 1;":                         "true",
	})
}

func TestArrays(t *testing.T) {
	const row, grid = "array[int[8], 4] a = {1, 2, 3, 4}; ", "array[int[8], 2, 3] g = {{1, 2, 3}, {4, 5, 6}}; "
	requireValues(t, map[string]string{
		"array[uint[2], 3] v = {1, 2 + 3, -1,};":                         "{1, 1, 3}",
		"array[bool, 2] v; v[-1] = true;":                                "{false, true}",
		"array[complex[float[64]], 1] v = {1im}; v[0] *= 2;":             "{0+2im}",
		"array[angle[2], 1] a = {3}; float v = a[0] / pi;":               "1",
		"array[duration, 2] a = {1s, 2s}; float v = a[1]/a[0];":          "2",
		"array[int, 0] a; int v = sizeof(a);":                            "0",
		"array[int, 0] a; int v; for int i in a v += 1;":                 "0",
		"array[int, 1, 1, 1, 1, 1, 1, 2] v; v[0, 0, 0, 0, 0, 0, 1] = 7;": "{{{{{{{0, 7}}}}}}}",

		row + "int v = a[0] + 10 * a[-1];":                                "41",
		row + "array[int[8], 4] v = a; a[0] = 9;":                         "{1, 2, 3, 4}",
		row + "array[int[8], 2] v = a[3:-2:0];":                           "{4, 2}",
		row + "array[int[8], 1] v = a[2:2];":                              "{3}",
		row + "array[int[8], 4] v = a; v[1:3] = v[0:2];":                  "{1, 1, 2, 3}",
		row + "array[int[8], 6] v = a[2:] ++ a;":                          "{3, 4, 1, 2, 3, 4}",
		row + "a = a[2:3] ++ a[0:1]; int v = a[0] * 10 + a[3];":           "32",
		row + "a[1][7] = 1; a[1][0:1] = \"01\"; int v = a[1];":            "-127",
		row + "int v = a[a[0]];":                                          "2",
		row + "int v; for int e in a[1:2] { e *= 2; v += e; } v += a[1];": "12",

		grid + "int v = g[1, 0] * 10 + g[-2][-1];":                                 "43",
		grid + "array[int[8], 3] v = g[1];":                                        "{4, 5, 6}",
		grid + "array[int[8], 2] v = g[:, 1];":                                     "{2, 5}",
		grid + "array[int[8], 2, 2] v = g[0:1, 1:2];":                              "{{2, 3}, {5, 6}}",
		grid + "array[int[8], 3, 3] v = g[1:1] ++ g;":                              "{{4, 5, 6}, {1, 2, 3}, {4, 5, 6}}",
		grid + "array[int[8], 2, 3] v; v[0] = g[1]; v[:, 2] = g[:, 0];":            "{{4, 5, 1}, {0, 0, 4}}",
		grid + "array[int[8], 2, 3] v = {g[1], {7, 8, 9}};":                        "{{4, 5, 6}, {7, 8, 9}}",
		grid + "const int v = 100 * sizeof(g) + 10 * sizeof(g, 1) + sizeof(g[0]);": "233",
		grid + "int d = 1; int v = sizeof(g, d) + sizeof(g[0, 1:2]);":              "5",
	})
}

func TestScopes(t *testing.T) {
	requireValues(t, map[string]string{
		"int v = 1; { v *= 3; int v = 10; v += 1; } v += 1;":                              "4",
		"int v = 1; int n = 2; { int n = n + 1; v = n; }":                                 "3",
		"int v = 1; if (true) { float v = 2.5; } else { bool v; }":                        "1",
		"int v = 5; for int v in [0:2] { }":                                               "5",
		"int v; for int i in [1:2] { for int i in [i:3] v += i; v += 100 * i; }":          "311",
		"int v; for int i in [1:3] { int n; n += i; v += n; }":                            "6",
		"int v; for int i in [1:3] { bit[2] b; v += b; b = \"11\"; }":                     "0",
		"const int n = 2; def f(int a) -> int { return a * n; } int v = f(4);":            "8",
		"const int n = 2; def f(int n) -> int { return n; } int v = f(4) + n;":            "6",
		"const int n = 2; def f() -> int { return n; } int v; { int n = 5; v = f(); }":    "2",
		"int v = 1; def f() { int v = 2; v += 1; } f();":                                  "1",
		"int v; { const int n = 3; uint[n] a = 9; v = a; }":                               "1",
		"int h = 2; int x = 3; x q; h q; x += h; int v = x;":                              "5",
		"int v; switch (1) { case 1 { int n = 1; v = n; } case 2 { int n = 2; v = n; } }": "1",
	})
}

func TestLoopsAndSwitches(t *testing.T) {
	programs := map[string]string{}
	for heading, digits := range map[string]string{
		"int i in [1:3]": "123", "int i in [1:2:6]": "135", "int i in [3:-1:1]": "321", "uint i in [4:-2:0]": "420", "int i in [2:2]": "2",
		"int i in [3:1]": "0", "int i in [1:-1:3]": "0", "int i in [-1:1]": "-99", "int i in {3, 1, 3}": "313", "uint[2] i in [3:5]": "301",
		"float i in {1.5, 2}": "12", "bool i in {true, false}": "10", `bit i in "011"`: "110", `bit[2] i in {"10", "01"}`: "21",
		"int i in [uint[8](1):int[16](2)]": "12",
	} {
		programs["int v; for "+heading+" v = 10 * v + int(i);"] = digits
	}
	requireValues(t, programs)
	requireValues(t, map[string]string{
		"uint v; for uint[64] i in [0xfffffffffffffffe:0xffffffffffffffff] v = i;":                 "18446744073709551615",
		"int v; for int i in [1:3] { v += i; i = 10; }":                                            "6",
		"int v; int n = 3; for int i in [1:n] { n = 1; v += 1; }":                                  "3",
		"int v; for int i in [1:9] { if (i == 2) continue; if (i == 4) break; v += i; }":           "4",
		"int v; for int i in [1:3] { for int j in [1:3] { if (j == 2) break; v += 1; } v += 10; }": "33",
		"int v; int i; while (i < 5) { i += 1; if (i % 2 == 0) { continue; } v += i; }":            "9",
		"int v; while (false) v = 1;":                                                              "0",
		"int v; int i; while (i < 100000) { i += 1; v += i; }":                                     "5000050000",
		"int v = 1; end; v = 2;": "1",
		"int v = -1; switch (v) { case 1, 2 { v = 5; } case -1 { v = 2; } default { v = 7; } }":                 "2",
		"int v = 9; switch (v) { case 1 { v = 5; } default { v = 7; } }":                                        "7",
		"int v = 9; switch (v) { case 1 { v = 5; } }":                                                           "9",
		"const int k = 2; int v = 3; switch (v) { case k { } case k + 1 { switch (k) { case 2 { v = 0; } } } }": "0",
		"int v; for int i in [0:5] { switch (i) { case 1 { continue; } case 3 { break; } } v += 1; }":           "2",
	})
}

func TestSubroutines(t *testing.T) {
	const sum = "def sum(readonly array[int, #dim = 1] a) -> int { int s; for uint i in [0:sizeof(a) - 1] s += a[i]; return s; } "
	const set = "def set(mutable array[int, #dim = 1] a) { a[1] = 9; } "
	requireValues(t, map[string]string{
		"def f(int a) { a = 5; } int v = 1; f(v);":                                                            "1",
		`def f(bit[2] b) { b[0] = 1; } bit[2] c; f(c); int v = c;`:                                            "0",
		"def f(uint[2] a) -> int { return a; } int v = f(7);":                                                 "3",
		"def f(int a) -> uint[2] { return a; } int v = f(7);":                                                 "3",
		"def f(float a) -> float { return a / 2; } float v = f(3);":                                           "1.5",
		"def f(angle[2] a) -> angle[2] { return 3 * a; } float v = f(1.5) / pi;":                              "1.5",
		"def f(complex z) -> complex { return z * z; } complex v = f(2im);":                                   "-4+0im",
		"def f(duration d) -> bool { return d > 1us; } bool v = f(1ms);":                                      "true",
		`def f(bit[3] b) -> bit[3] { return ~b; } bit a; bit[2] b; int v = f(a ++ b)[1:2];`:                   "3",
		"def f(int a, int b) -> int { return a - b; } int v = 1; v += f(f(9, 2), f(4, 1));":                   "5",
		"def f(int n) -> int { if (n < 2) return n; return f(n - 1) + f(n - 2); } int v = f(15);":             "610",
		"def f(int n) -> int { int m = n; if (n > 0) f(n - 1); return m; } int v = f(200);":                   "200",
		"def f(int n) -> int { while (true) { for int i in [0:9] if (i == n) return i * i; } } int v = f(3);": "9",
		"def f(int n) -> int { switch (n) { case 1 { return 5; } } return 6; } int v = f(1) * f(2);":          "30",

		sum + "array[int, 3] a = {1, 2, 4}; int v = sum(a) * 10 + sum(a[0:2:2]);":        "75",
		sum + "array[int, 0] a; int v = sum(a);":                                         "0",
		sum + "array[int, 2, 2] a = {{1, 2}, {4, 8}}; int v = sum(a[1]) + sum(a[:, 0]);": "17",
		set + "array[int, 4] v; set(v[2:3]);":                                            "{0, 0, 0, 9}",
		set + "array[int, 2, 2] v; set(v[:, 0]);":                                        "{{0, 0}, {9, 0}}",
		set + "def g(mutable array[int, 3] a) { set(a[1:]); } array[int, 3] v; g(v);":    "{0, 0, 9}",
		"def f(readonly array[int, #dim = 2] a) -> int { return sizeof(a, 1) * 10 + sizeof(a[0]); }" +
			"array[int, 2, 3] a; int v = f(a);": "33",
		"def f(mutable array[int, 1] a, mutable array[int, 1] b) { a[0] = 1; b[0] = 2; }" +
			"array[int, 2] v; f(v[1:1], v[0:0]);": "{2, 1}",
	})
}
