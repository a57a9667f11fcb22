package main

// The complex kernels multiply by a matrix A + iB with three real products in place of four, as Gauss did:
// for x = p + iq and k = B(p + q), the imaginary part is k + (A − B)q, and the real part −k + (A + B)p.
// Their coefficients are those of B, of A − B and of A + B.

// mixComplexPair does so for two rows, with most of its coefficients in registers.
func mixComplexPair(m machine) {
	const size = 2
	m.kernel(shape{name: "mixComplex2", family: passes, rows: size, coefficients: 3 * size * size, kept: 8}, func() {
		var p, q, both [size]value
		for column := range size {
			p[column], q[column] = m.load(column, 0), m.load(column, 1)
			both[column] = m.add(p[column], q[column])
		}
		for row := range size {
			re := m.times(both[0], m.coefficient(row*size))
			re = m.plusTimes(re, both[1], m.coefficient(row*size+1))
			im := m.copyOf(re)
			for column := range size {
				im = m.plusTimes(im, q[column], m.coefficient((size+row)*size+column))
			}
			re = m.timesMinus(re, p[0], m.coefficient((2*size+row)*size))
			re = m.plusTimes(re, p[1], m.coefficient((2*size+row)*size+1))
			m.store(row, 0, re)
			m.store(row, 1, im)
		}
	})
}

// twins has a vector for each of two sets of four rows.
type twins [8]value

// mixComplexTwins does so for two sets of four rows. Its coefficients far outnumber the registers, and would take longer
// to load than to multiply if each served only one set. It stores no part that it will load again, so the sets may be the same.
func mixComplexTwins(m machine) {
	const size = 4
	m.kernel(shape{name: "mixComplex4", family: passes, rows: 2 * size, coefficients: 3 * size * size, parked: size}, func() {
		p := func(row int) value { return m.load(row, 0) }
		q := func(row int) value { return m.load(row, 1) }
		both := func(row int) value { return m.add(p(row), q(row)) }
		times := func(_, a, b value) value { return m.times(a, b) }

		k := accumulate(m, twins{}, 0, both, times)
		var spare twins
		for row := range size {
			spare[row], spare[size+row] = m.copyOf(k[row]), m.parked(k[size+row])
		}
		for row, im := range accumulate(m, k, 1, q, m.plusTimes) {
			m.store(row, 1, im)
		}
		for row := range size {
			spare[size+row] = m.copyOf(spare[size+row])
		}
		for row, re := range accumulate(m, spare, 2, p, m.timesMinus) {
			m.store(row, 0, re)
		}
	})
}

// accumulate adds to some sums the product of one of the three matrices with an input. It takes each first term by begin.
func accumulate(m machine, sums twins, matrix int, input func(row int) value, begin func(sum, a, b value) value) twins {
	const size = 4
	step := begin
	for column := range size {
		first, second := input(column), input(size+column)
		for row := range size {
			coefficient := m.copyOf(m.coefficient((matrix*size+row)*size + column))
			sums[row] = step(sums[row], first, coefficient)
			sums[size+row] = step(sums[size+row], second, coefficient)
		}
		step = m.plusTimes
	}
	return sums
}
