package kernel

import (
	"math"
	"math/cmplx"
	"testing"
)

// afterGates returns a gate on each of two qubits, followed by a cx and a phase.
func afterGates(low, high Matrix) (m Square) {
	for row, to := range [4]int{0, 3, 2, 1} {
		for column := range 4 {
			m[to][column] = cmplx.Rect(1, float64(row)) * low[row&1][column&1] * high[row>>1][column>>1]
		}
	}
	return m
}

// mixed returns a matrix whose first two rows have been rotated into each other.
func mixed(m Square, angle float64) Square {
	c, s := complex(math.Cos(angle), 0), complex(math.Sin(angle), 0)
	for column := range 4 {
		m[0][column], m[1][column] = c*m[0][column]-s*m[1][column], s*m[0][column]+c*m[1][column]
	}
	return m
}

func TestAMatrixIsTurnsOnlyIfItIsExactly(t *testing.T) {
	ry, rx, general := Matrix{{0.6, -0.8}, {0.8, 0.6}}, Matrix{{0.8, -0.6i}, {-0.6i, 0.8}}, Matrix{{0.36 + 0.48i, 0.8}, {-0.8, 0.36 - 0.48i}}
	for name, test := range map[string]struct {
		matrix Square
		want   Kind
	}{
		"both about Y":        {afterGates(ry, ry), Turns},
		"both about X":        {afterGates(rx, rx), Turns},
		"one about each":      {afterGates(rx, ry), ComplexTurns},
		"a general gate":      {afterGates(general, ry), ComplexTurns},
		"nearly both about Y": {mixed(afterGates(ry, ry), 1e-13), Complex},
	} {
		if got := FormOf(4, test.matrix).Kind; got != test.want {
			t.Errorf("%s: kind %d, want %d", name, got, test.want)
		}
	}
}
