package dialect

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
)

type matrix = [][]complex128

const tolerance = 1e-13

// product multiplies gates out. The first of the qubits is the most significant bit.
func product(gates []circuits.Gate, qubits []int) matrix {
	size := 1 << len(qubits)
	mask := func(qubit int) int { return size >> (1 + slices.Index(qubits, qubit)) }
	rows := diagonal(slices.Repeat([]complex128{1}, size)...)
	for _, gate := range gates {
		next := diagonal(make([]complex128, size)...)
		m := gate.Matrix()
		for from, row := range rows {
			send := func(to int, factor complex128) {
				for j, entry := range row {
					next[to][j] += factor * entry
				}
			}
			isSet := func(qubit int) bool { return from&mask(qubit) != 0 }
			unmet := func(c circuits.Control) bool { return isSet(c.Qubit) == c.OnZero }
			switch {
			case slices.ContainsFunc(gate.Controls, unmet), gate.Kind == circuits.Swap && isSet(gate.Target) == isSet(gate.Partner):
				send(from, 1)
			case gate.Kind == circuits.GlobalPhase:
				send(from, m[0][0])
			case gate.Kind == circuits.Swap:
				send(from^mask(gate.Target)^mask(gate.Partner), 1)
			default:
				bit := min(from&mask(gate.Target), 1)
				send(from&^mask(gate.Target), m[0][bit])
				send(from|mask(gate.Target), m[1][bit])
			}
		}
		rows = next
	}
	return rows
}

func diagonal(entries ...complex128) matrix {
	rows := make(matrix, len(entries))
	for i, entry := range entries {
		rows[i] = make([]complex128, len(entries))
		rows[i][i] = entry
	}
	return rows
}

// endingIn returns the identity of a size, with a block in its last rows and columns.
func endingIn(size int, block matrix) matrix {
	rows := diagonal(slices.Repeat([]complex128{1}, size)...)
	for i, row := range block {
		copy(rows[size-len(block)+i][size-len(block):], row)
	}
	return rows
}

func expectMatrix(t *testing.T, name string, got, want matrix, within float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d rows, want %d", name, len(got), len(want))
	}
	for i := range want {
		for j := range want {
			if !(cmplx.Abs(got[i][j]-want[i][j]) <= within) {
				t.Fatalf("%s has %v in row %d and column %d, want %v", name, got[i][j], i, j, want[i][j])
			}
		}
	}
}

func e(angle float64) complex128 { return cmplx.Rect(1, angle) }

func half(angle float64) (cos, sin complex128) {
	return complex(math.Cos(angle/2), 0), complex(math.Sin(angle/2), 0)
}

// documented has each vendor's matrix with the first operand as the most significant bit. Qiskit prints the reverse.
func documented(a, b, g float64) map[string]matrix {
	const h = math.Sqrt2 / 2
	c, s := half(a)
	cg, sg := half(g)
	cEven, sEven := half(a - b)
	cOdd, sOdd := half(a + b)
	rootX := matrix{{0.5 + 0.5i, 0.5 - 0.5i}, {0.5 - 0.5i, 0.5 + 0.5i}}
	rotation := matrix{{c, -1i * e(-b) * s}, {-1i * e(b) * s, c}}
	yy := matrix{{c, 0, 0, 1i * s}, {0, c, -1i * s, 0}, {0, -1i * s, c, 0}, {1i * s, 0, 0, c}}
	zz := diagonal(e(-a/2), e(a/2), e(a/2), e(-a/2))
	return map[string]matrix{
		"ccz":           diagonal(1, 1, 1, 1, 1, 1, 1, -1),
		"cs":            diagonal(1, 1, 1, 1i),
		"csdg":          diagonal(1, 1, 1, -1i),
		"c3sx":          endingIn(16, rootX),
		"dcx":           {{1, 0, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {0, 1, 0, 0}},
		"ecr":           {{0, 0, h, 1i * h}, {0, 0, 1i * h, h}, {h, -1i * h, 0, 0}, {-1i * h, h, 0, 0}},
		"global_phase":  {{e(a)}},
		"iswap":         {{1, 0, 0, 0}, {0, 0, 1i, 0}, {0, 1i, 0, 0}, {0, 0, 0, 1}},
		"r":             rotation,
		"rcccx":         endingIn(16, matrix{{1i, 0, 0, 0}, {0, -1i, 0, 0}, {0, 0, 0, 1}, {0, 0, -1, 0}}),
		"ryy":           yy,
		"rzx":           {{c, -1i * s, 0, 0}, {-1i * s, c, 0, 0}, {0, 0, c, 1i * s}, {0, 0, 1i * s, c}},
		"xx_minus_yy":   {{c, 0, 0, -1i * s * e(-b)}, {0, 1, 0, 0}, {0, 0, 1, 0}, {-1i * s * e(b), 0, 0, c}},
		"xx_plus_yy":    {{1, 0, 0, 0}, {0, c, -1i * s * e(b), 0}, {0, -1i * s * e(-b), c, 0}, {0, 0, 0, 1}},
		"cphaseshift00": diagonal(e(a), 1, 1, 1),
		"cphaseshift01": diagonal(1, e(a), 1, 1),
		"cphaseshift10": diagonal(1, 1, e(a), 1),
		"cv":            endingIn(4, rootX),
		"prx":           rotation,
		"pswap":         {{1, 0, 0, 0}, {0, 0, e(a), 0}, {0, e(a), 0, 0}, {0, 0, 0, 1}},
		"xx":            {{c, 0, 0, -1i * s}, {0, c, -1i * s, 0}, {0, -1i * s, c, 0}, {-1i * s, 0, 0, c}},
		"xy":            {{1, 0, 0, 0}, {0, c, 1i * s, 0}, {0, 1i * s, c, 0}, {0, 0, 0, 1}},
		"yy":            yy,
		"zz":            zz,
		"gpi":           {{0, e(-a)}, {e(a), 0}},
		"gpi2":          {{h, -1i * h * e(-a)}, {-1i * h * e(a), h}},
		"ms": {
			{cg, 0, 0, -1i * e(-a-b) * sg}, {0, cg, -1i * e(b-a) * sg, 0},
			{0, -1i * e(a-b) * sg, cg, 0}, {-1i * e(a+b) * sg, 0, 0, cg},
		},
		"RZZ": zz,
		"Rxxyyzz": {
			{e(-g/2) * cEven, 0, 0, -1i * e(-g/2) * sEven}, {0, e(g/2) * cOdd, -1i * e(g/2) * sOdd, 0},
			{0, -1i * e(g/2) * sOdd, e(g/2) * cOdd, 0}, {-1i * e(-g/2) * sEven, 0, 0, e(-g/2) * cEven},
		},
		"Rz":  diagonal(e(-a/2), e(a/2)),
		"U1q": rotation,
		"ZZ":  diagonal(h-1i*h, h+1i*h, h+1i*h, h-1i*h),
	}
}

var scattered = []int{7, 2, 9, 0, 4}

func TestGatesHaveTheirDocumentedMatrices(t *testing.T) {
	for _, angles := range [][]float64{{0.3, 1.1, -0.7}, {-7.9, 4.2, 9.5}, {0, 0, 0}, {math.Pi, -math.Pi, 2 * math.Pi}} {
		want := documented(angles[0], angles[1], angles[2])
		if len(want) != len(Names()) {
			t.Fatalf("%d gates have a matrix here, and there are %d", len(want), len(Names()))
		}
		for _, name := range Names() {
			gate, _ := Lookup(name)
			qubits := scattered[:gate.Qubits]
			expectMatrix(t, name, product(gate.Build(angles[:gate.Parameters], qubits), qubits), want[name], tolerance)
		}
	}
}

func TestMSWithTwoAnglesEntanglesFully(t *testing.T) {
	gate, _ := Lookup("ms")
	angles := []float64{0.3, 1.1, 0}[:gate.Parameters-gate.Optional]
	expectMatrix(t, "ms", product(gate.Build(angles, scattered[:2]), scattered[:2]), documented(0.3, 1.1, math.Pi/2)["ms"], tolerance)
}

// randomUnitary makes Gaussian rows orthonormal.
func randomUnitary(random *rand.Rand, size int) (rows matrix) {
	for range size {
		row := make([]complex128, size)
		for j := range row {
			row[j] = complex(random.NormFloat64(), random.NormFloat64())
		}
		for _, earlier := range slices.Concat(rows, rows) {
			overlap := inner(earlier, row)
			for j := range row {
				row[j] -= overlap * earlier[j]
			}
		}
		length := cmplx.Sqrt(inner(row, row))
		for j := range row {
			row[j] /= length
		}
		rows = append(rows, row)
	}
	return rows
}

func TestUnitaryMultipliesBackToItsMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for count := 1; count <= MaxUnitaryQubits; count++ {
		size := 1 << count
		shuffled := diagonal(make([]complex128, size)...)
		for i, j := range random.Perm(size) {
			shuffled[i][j] = e(float64(random.IntN(4)) * math.Pi / 2)
		}
		matrices := documented(0.3, 1.1, -0.7)
		matrices["random"] = randomUnitary(random, size)
		matrices["a permutation with phases"] = shuffled
		matrices["the identity"] = endingIn(size, nil)
		matrices["minus the identity"] = diagonal(slices.Repeat([]complex128{-1}, size)...)
		matrices["one phase"] = endingIn(size, matrix{{1i}})
		matrices["a slight turn"] = endingIn(size, documented(1e-10, 1, 0)["r"])
		for name, want := range matrices {
			if len(want) != size {
				continue
			}
			gates, err := Unitary(want, scattered[:count])
			if err != nil {
				t.Fatal(name, err)
			}
			expectMatrix(t, name, product(gates, scattered[:count]), want, tolerance)
		}
	}
}

func TestUnitaryTakesRoundedEntries(t *testing.T) {
	rounded := matrix{{0.707107, 0.707107}, {0.707107, -0.707107}}
	gates, err := Unitary(rounded, []int{3})
	if err != nil || len(gates) != 1 {
		t.Fatalf("got %v and %v, want one gate", gates, err)
	}
	expectMatrix(t, "H", product(gates, []int{3}), rounded, 1e-6)
}

func TestUnitaryRefuses(t *testing.T) {
	for _, c := range []struct {
		matrix matrix
		qubits []int
		cause  string
	}{
		{matrix{{1, 0}, {0, 0.999}}, []int{0}, "row 2 has length 0.999"},
		{matrix{{1, 0}, {1, 0}}, []int{0}, "rows 1 and 2 are not orthogonal"},
		{matrix{{cmplx.NaN(), 0}, {0, 1}}, []int{0}, "not unitary"},
		{matrix{{1, 0}, {0, cmplx.Inf()}}, []int{0}, "not unitary"},
		{matrix{{1, 0}, {0}}, []int{0}, "row 2 of the matrix needs 2 entries"},
		{endingIn(2, nil), []int{0, 1}, "needs 4 rows"},
		{endingIn(4, nil), []int{1, 1}, "same qubit twice"},
		{endingIn(1, nil), nil, "1 to 5 qubits"},
		{endingIn(64, nil), []int{0, 1, 2, 3, 4, 5}, "1 to 5 qubits"},
	} {
		_, err := Unitary(c.matrix, c.qubits)
		if err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("got %v, want an error with %q", err, c.cause)
		}
	}
}
