package sim

import (
	"slices"

	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

func (d *dense) width() int { return d.qubits }

func (d *dense) copyInto(spare engine) engine {
	other, ok := spare.(*dense)
	if !ok {
		other = &dense{amplitudes: kernel.Allocate(len(d.amplitudes)), qubits: d.qubits, rowQubits: d.rowQubits}
	}
	copy(other.amplitudes, d.amplitudes)
	other.surveyed = nil
	return other
}

// spreadOver returns the index in which the qubits hold value and all others 0.
func spreadOver(qubits []int, value int) (index int) {
	for bit, qubit := range qubits {
		index |= value >> bit & 1 << qubit
	}
	return index
}

func (d *dense) project(qubits []int, keep func(uint64) bool, scale float64) {
	d.surveyed = nil
	others := (len(d.amplitudes) - 1) &^ spreadOver(qubits, -1)
	for value := range 1 << len(qubits) {
		factor, first := complex(0, 0), spreadOver(qubits, value)
		if keep(uint64(value)) {
			factor = complex(scale, 0)
		}
		parallel.Masked(others, func(base, free int) { kernel.Scale(d.amplitudes, first+base, free, factor) })
	}
}

// density gathers the state a strip at a time into one row for each value of
// the qubits. An entry of ρ is then the product of two rows.
func (d *dense) density(qubits []int) []complex128 {
	size := 1 << len(qubits)
	inner, outer := parallel.SplitLow((len(d.amplitudes)-1)&^spreadOver(qubits, -1), max(10-len(qubits), 6))
	length, strips := parallel.Count(inner), parallel.Count(outer)
	parts := make([][]complex128, min(strips, 4))
	parallel.For(len(parts), func(_, part int) {
		rho, rows := make([]complex128, size*size), make([]complex128, size*length)
		var used []int
		for strip := part * strips / len(parts); strip < (part+1)*strips/len(parts); strip++ {
			used = used[:0]
			for value := range size {
				row, from := rows[value*length:][:length], d.amplitudes[parallel.Deposit(strip, outer)+spreadOver(qubits, value):]
				for k, i := 0, 0; k < length; k, i = k+1, (i-inner)&inner {
					row[k] = from[i]
				}
				if slices.ContainsFunc(row, func(a complex128) bool { return a != 0 }) {
					used = append(used, value)
					for _, column := range used {
						rho[value*size+column] += kernel.Dot(rows[column*length:][:length], row)
					}
				}
			}
		}
		parts[part] = rho
	})
	for _, part := range parts[1:] {
		for i, entry := range part {
			parts[0][i] += entry
		}
	}
	return parts[0]
}

func (d *dense) each(visit func(Bits, float64)) {
	basis := Bits{0}
	for index, a := range d.amplitudes {
		if basis[0] = uint64(index); probability(a) > Negligible {
			visit(basis, probability(a))
		}
	}
}
