// Package kernel holds the inner loops of the dense state: in AVX2 or AVX-512
// assembly where the processor has it, and otherwise, or under the build tag purego, in Go.
//
// A gate touches only the amplitudes whose index has some bits fixed. A kernel is given the first such index, and the
// mask of the bits that are free. Some kernels work on the state itself, as a single gate does. The others work on
// a [Block], which is a part of it that has been laid out for long work.
package kernel

//go:generate go run -C generate . -out ../avx_amd64.s -stubs ../avx_amd64.go -plain ../block_plain.go -pkg kernel

// Negligible is the probability at or below which an amplitude counts as zero.
// It is far above what floating-point error leaves behind when a gate is undone.
const Negligible = 1e-24

// Matrix is m[row][column].
type Matrix = [2][2]complex128

var flip = Matrix{{0, 1}, {1, 0}}

func isReal(m *Matrix) bool {
	return imag(m[0][0]) == 0 && imag(m[0][1]) == 0 && imag(m[1][0]) == 0 && imag(m[1][1]) == 0
}

func times(a complex128, x float64) complex128 { return complex(real(a)*x, imag(a)*x) }

func mixPortable(v []complex128, a, b, free int, m *Matrix) {
	swaps, onlyReal := *m == flip, isReal(m)
	m00, m01, m10, m11 := m[0][0], m[0][1], m[1][0], m[1][1]
	for i := 0; ; {
		switch x, y := v[a+i], v[b+i]; {
		case swaps:
			v[a+i], v[b+i] = y, x
		case onlyReal:
			v[a+i], v[b+i] = times(x, real(m00))+times(y, real(m01)), times(x, real(m10))+times(y, real(m11))
		default:
			v[a+i], v[b+i] = m00*x+m01*y, m10*x+m11*y
		}
		i = nextSubset(i, free)
		if i == 0 {
			return
		}
	}
}

// nextSubset returns the next index made of the bits of a mask, and 0 after the last.
func nextSubset(i, mask int) int { return (i - mask) & mask }

func scalePortable(v []complex128, a, free int, factor complex128) {
	for i := 0; ; {
		v[a+i] *= factor
		i = nextSubset(i, free)
		if i == 0 {
			return
		}
	}
}

func dotPortable(u, v []complex128) (sum complex128) {
	for i, x := range u {
		sum += complex(real(x), -imag(x)) * v[i]
	}
	return sum
}

func blendPortable(v []complex128, keep float64, add complex128, u []complex128) {
	for i, x := range u {
		v[i] = times(v[i], keep) + add*x
	}
}

func tallyPortable(table []float64, v []complex128) (sum, greatest float64, count int) {
	for i, x := range v {
		p := real(x)*real(x) + imag(x)*imag(x)
		table[i] += p
		sum += p
		if p > greatest {
			greatest = p
		}
		if p > Negligible {
			count++
		}
	}
	return sum, greatest, count
}
