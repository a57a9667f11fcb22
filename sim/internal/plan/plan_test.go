package plan

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

const tolerance = 1e-12

func requirePlanEqualsReference(t *testing.T, p *Planner, start simtest.Vector, gates []circuits.Gate) {
	t.Helper()
	got, want := slices.Clone(start), start
	p.Apply(got, gates)
	for _, gate := range gates {
		want = want.After(gate)
	}
	for i := range want {
		if !(cmplx.Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("blocks of %d qubits: amplitude %b is %v, want %v, after %+v", p.blockQubits, i, got[i], want[i], gates)
		}
	}
}

func scrambled(rng *rand.Rand, qubits int) simtest.Vector {
	c := simtest.Circuit([]int{qubits}, simtest.Scramble(rng, qubits))
	return simtest.Run(c, c.Gates())
}

func TestEachGateOnEveryTargetAndControl(t *testing.T) {
	const qubits = 5
	start := scrambled(rand.New(rand.NewPCG(1, 14)), qubits)
	for kind := range circuits.Measure {
		for places := range qubits * qubits * qubits * 2 {
			target, partner, control := places%qubits, places/qubits%qubits, places/qubits/qubits%qubits
			gate := circuits.Gate{Kind: kind, Target: target, Partner: partner, Angles: [4]float64{1, 2, 3, 4}}
			if control != target && control != partner {
				gate.Controls = []circuits.Control{{Qubit: control, OnZero: places >= qubits*qubits*qubits}}
			}
			if target != partner {
				requirePlanEqualsReference(t, New(), start, []circuits.Gate{gate})
			}
		}
	}
}

// patterns returns the shapes that fusing and merging look for, among random gates.
func patterns(rng *rand.Rand, qubits int) (gates []circuits.Gate) {
	for range 6 {
		order := rng.Perm(qubits)
		switch rng.IntN(4) {
		case 0:
			gates = slices.AppendSeq(gates, circuits.QFT(circuits.Span{Size: 1 + order[0]}).All())
		case 1:
			for i, qubit := range order[1:] {
				gates = append(gates, circuits.Gate{Kind: circuits.Ry, Target: qubit, Angles: [4]float64{rng.Float64()}},
					circuits.Gate{Kind: circuits.Rz, Target: qubit, Angles: [4]float64{rng.Float64()}},
					circuits.Gate{Kind: circuits.X, Target: qubit, Controls: []circuits.Control{{Qubit: order[i], OnZero: rng.IntN(2) == 0}}})
			}
		case 2:
			controls := []circuits.Control{{Qubit: order[0], OnZero: rng.IntN(2) == 0}}[:rng.IntN(2)]
			for _, qubit := range order[1:] {
				gates = append(gates, circuits.Gate{Kind: circuits.Rz + circuits.Kind(rng.IntN(2)), Target: qubit, Angles: [4]float64{rng.Float64()}, Controls: controls})
			}
		default:
			gates = slices.AppendSeq(gates, simtest.Gates(rng, 1+order[0], 25).All())
		}
	}
	return gates
}

// Small blocks make a small state take every path that a large one does.
func TestPlansEqualTheReference(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 15))
		p, qubits := &Planner{blockQubits: 3 + rng.IntN(3), runQubits: 1}, 1+rng.IntN(8)
		switch seed {
		case 0, 1:
			p, qubits = New(), 16
		case 2, 3, 4, 5, 6, 7, 8, 9:
			p, qubits = &Planner{blockQubits: 10, runQubits: 2}, 11
		}
		requirePlanEqualsReference(t, p, scrambled(rng, qubits), patterns(rng, qubits))
	}
}
