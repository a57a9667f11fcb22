// Package kernel holds the inner loops of the dense state.
package kernel

import "math/cmplx"

// Negligible is the probability at or below which an amplitude counts as zero.
// It is far above what floating-point error leaves behind when a gate is undone.
const Negligible = 1e-24

// Mix applies m to the pair v[a+i], v[b+i] for each i made of the bits in free.
func Mix(v []complex128, a, b, free int, m *[2][2]complex128) {
	for i := 0; ; {
		x, y := v[a+i], v[b+i]
		v[a+i], v[b+i] = m[0][0]*x+m[0][1]*y, m[1][0]*x+m[1][1]*y
		if i = (i - free) & free; i == 0 {
			return
		}
	}
}

// Scale multiplies v[a+i] by factor for each i made of the bits in free.
func Scale(v []complex128, a, free int, factor complex128) {
	for i := 0; ; {
		v[a+i] *= factor
		if i = (i - free) & free; i == 0 {
			return
		}
	}
}

// Dot returns ⟨u|v⟩.
func Dot(u, v []complex128) (sum complex128) {
	for i, x := range u {
		sum += cmplx.Conj(x) * v[i]
	}
	return sum
}

// Blend sets v to keep·v + add·u.
func Blend(v []complex128, keep float64, add complex128, u []complex128) {
	for i, x := range u {
		v[i] = complex(keep*real(v[i]), keep*imag(v[i])) + add*x
	}
}

// Tally adds each amplitude's probability to table. It returns their sum, the
// greatest, and how many are not negligible.
func Tally(table []float64, v []complex128) (sum, greatest float64, count int) {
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
