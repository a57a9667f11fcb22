package main

// number is a complex one.
type number struct{ re, im value }

// turning says which parts of b a kernel multiplies by. It takes the others to be 0.
type turning struct{ hasReal, hasImaginary bool }

// turnRows applies [1 b; −b* 1] to each bit of the index of four rows, multiplies each row by
// a factor, and stores them in four more. Its coefficients are the two b, and then the factors.
func turnRows(m machine, name string, t turning) {
	const size, bits = 4, 2
	m.kernel(shape{name: name, family: passes, rows: 2 * size, coefficients: 2 * (bits + size)}, func() {
		coefficient := func(i int) number { return number{m.coefficient(2 * i), m.coefficient(2*i + 1)} }
		var x [size]number
		for row := range x {
			x[row] = number{m.load(row, 0), m.load(row, 1)}
		}
		b := t.loaded(m, coefficient(0))
		x[0], x[1] = t.turned(m, x[0], x[1], b)
		x[2], x[3] = t.turned(m, x[2], x[3], b)
		b = t.loaded(m, coefficient(1))
		x[0], x[2] = t.turned(m, x[0], x[2], b)
		x[1], x[3] = t.turned(m, x[1], x[3], b)
		for row := range x {
			factor := coefficient(bits + row)
			re, im := product(m, x[row].re, x[row].im, m.copyOf(factor.re), m.copyOf(factor.im))
			m.store(size+row, 0, re)
			m.store(size+row, 1, im)
		}
	})
}

// loaded puts the parts of b that are needed in registers.
func (t turning) loaded(m machine, b number) number {
	if t.hasReal {
		b.re = m.copyOf(b.re)
	}
	if t.hasImaginary {
		b.im = m.copyOf(b.im)
	}
	return b
}

// turned returns u + b·v and v − b*·u. It uses up v.
func (t turning) turned(m machine, u, v, b number) (first, second number) {
	first, second = number{m.copyOf(u.re), m.copyOf(u.im)}, v
	if t.hasReal {
		first = number{m.plusTimes(first.re, v.re, b.re), m.plusTimes(first.im, v.im, b.re)}
	}
	if t.hasImaginary {
		first = number{m.minusTimes(first.re, v.im, b.im), m.plusTimes(first.im, v.re, b.im)}
		second = number{m.minusTimes(second.re, u.im, b.im), m.plusTimes(second.im, u.re, b.im)}
	}
	if t.hasReal {
		second = number{m.minusTimes(second.re, u.re, b.re), m.minusTimes(second.im, u.im, b.re)}
	}
	return first, second
}
