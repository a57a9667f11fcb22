package engine

// Pauli is a product of Pauli operators on distinct qubits. Since Y = iXZ, it is a phase, times X on
// each qubit of Flips, times Z on each qubit of Signs.
type Pauli struct {
	Flips, Signs []int
	Phase        complex128
}

// Mean returns ⟨ψ|P|ψ⟩, given that of the product without its phase.
func (p Pauli) Mean(unphased complex128) float64 { return real(p.Phase * unphased) }
