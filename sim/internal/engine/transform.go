package engine

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/Qtui/qtui/circuits"
)

// mostFourierQubits bounds the tables of an FFT, which take 80 bytes for each
// point on each processor. A wider QFT runs as gates.
const mostFourierQubits = 18

// IsShortTransform reports whether some turns of a block are one QFT that an FFT can take.
func IsShortTransform(block circuits.Node, turns int64) bool {
	size := block.Fourier().Size
	return turns == 1 && size > 1 && size <= mostFourierQubits
}

// Transform is the QFT, or its inverse, on one line of amplitudes.
type Transform struct {
	Line    []complex128
	fft     *fourier.CmplxFFT
	inverse bool
}

// NewTransform returns a transform whose line is all zeros.
func NewTransform(qubits int, inverse bool) *Transform {
	return &Transform{make([]complex128, 1<<qubits), fourier.NewCmplxFFT(1 << qubits), inverse}
}

// Apply transforms the line in place.
func (t *Transform) Apply() {
	if t.inverse {
		t.fft.Coefficients(t.Line, t.Line)
	} else {
		t.fft.Sequence(t.Line, t.Line)
	}
	scale := 1 / math.Sqrt(float64(len(t.Line)))
	for x, a := range t.Line {
		t.Line[x] = Times(a, scale)
	}
}
