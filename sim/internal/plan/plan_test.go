package plan

import (
	"context"
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

const tolerance = 1e-12

func requirePlanEqualsReference(t *testing.T, p *Planner, start simtest.Vector, gates []circuits.Gate) {
	t.Helper()
	got, want := slices.Clone(start), start
	p.Apply(t.Context(), got, gates)
	for _, gate := range gates {
		want = want.After(gate)
	}
	requireClose(t, got, want, gates)
}

func requireClose(t *testing.T, got, want simtest.Vector, gates []circuits.Gate) {
	t.Helper()
	for i := range want {
		if !(cmplx.Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("amplitude %b is %v, want %v, after %d gates: %.2000s", i, got[i], want[i], len(gates), fmt.Sprintf("%+v", gates))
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
	for range 8 {
		order := rng.Perm(qubits)
		switch rng.IntN(6) {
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
		case 3: // a transpiler's blocks on a pair, which may come to a diagonal, a real matrix or any other
			kinds := [][]circuits.Kind{{circuits.Rz}, {circuits.Ry}, {circuits.Rx, circuits.SX}, {circuits.U, circuits.H, circuits.T}}[rng.IntN(4)]
			for i := range 2 * rng.IntN(4) * min(qubits-1, 1) {
				a, b := order[rng.IntN(min(qubits, 3))], order[i/4%2]
				gates = append(gates, circuits.Gate{Kind: kinds[rng.IntN(len(kinds))], Target: b, Angles: [4]float64{rng.Float64(), 1, 2}})
				if a != b {
					gates = append(gates, circuits.Gate{Kind: circuits.X, Target: b, Controls: []circuits.Control{{Qubit: a}}})
				}
			}
		case 4: // phases on any two or three qubits
			for range 3 * qubits {
				order = rng.Perm(qubits)
				gate := circuits.Gate{Kind: circuits.P, Target: order[0], Angles: [4]float64{rng.Float64()}}
				for _, qubit := range order[1:min(2+rng.IntN(8)/7, qubits)] {
					gate.Controls = append(gate.Controls, circuits.Control{Qubit: qubit, OnZero: rng.IntN(4) == 0})
				}
				gates = append(gates, gate)
			}
		default:
			gates = slices.AppendSeq(gates, simtest.Gates(rng, 1+order[0], 25).All())
		}
	}
	return gates
}

// onEachInstructionSet runs a test with the kernels of each, and says which this machine cannot run.
func onEachInstructionSet(t *testing.T, test func(t *testing.T, kernels *kernel.Set)) {
	for _, kernels := range kernel.Sets() {
		t.Run(kernels.Name, func(t *testing.T) {
			if !kernels.IsUsable {
				t.Skipf("this processor or build has no %s", kernels.Name)
			}
			test(t, kernels)
		})
	}
}

// smallPlanner returns one whose blocks make a small state take every path that a large one does, and that state's qubits.
func smallPlanner(rng *rand.Rand, kernels *kernel.Set) (*Planner, int) {
	least := kernels.LaneQubits + mostTargets
	p := &Planner{kernels: kernels, blockQubits: least + rng.IntN(3), runQubits: rng.IntN(3), leastPlanned: 1 << least, partBlocks: 1}
	if rng.IntN(8) == 0 { // a block with several rows
		p.blockQubits = 10 + rng.IntN(2)
		return p, p.blockQubits + rng.IntN(3)
	}
	return p, 1 + rng.IntN(9)
}

func TestPlansEqualTheReference(t *testing.T) {
	onEachInstructionSet(t, func(t *testing.T, kernels *kernel.Set) {
		for seed := range uint64(400) {
			rng := rand.New(rand.NewPCG(seed, 15))
			p, qubits := smallPlanner(rng, kernels)
			if seed < 2 {
				p, qubits = newWith(kernels), 16
			}
			requirePlanEqualsReference(t, p, scrambled(rng, qubits), patterns(rng, qubits))
		}
	})
}

func TestManyCoresHoldLittleBesideTheState(t *testing.T) {
	const qubits = 22
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(64))
	p, state := New(), make([]complex128, 1<<qubits)
	p.Apply(t.Context(), state, slices.Collect(circuits.QFT(circuits.Span{Size: 4}).All()))
	if held := len(p.workspaces) << p.blockQubits; len(p.workspaces) < 8 || held > len(state)/10 {
		t.Errorf("%d workers hold %d amplitudes beside a state of %d", len(p.workspaces), held, len(state))
	}
}

func TestALongProductOfPhasesKeepsItsAccuracy(t *testing.T) {
	round := []circuits.Gate{
		{Kind: circuits.Rz, Target: 0, Angles: [4]float64{0.7}, Controls: []circuits.Control{{Qubit: 1}}},
		{Kind: circuits.Rz, Target: 1, Angles: [4]float64{0.3}, Controls: []circuits.Control{{Qubit: 2}}},
		{Kind: circuits.Rz, Target: 2, Angles: [4]float64{0.3}},
	}
	gates := slices.Repeat(round, 10000)
	for qubit := 3; qubit < 6; qubit++ { // these make the stage too heavy to be applied in place
		gates = append(gates, circuits.Gate{Kind: circuits.H, Target: qubit})
	}
	p := New()
	p.leastPlanned = 1 << 6
	requirePlanEqualsReference(t, p, scrambled(rand.New(rand.NewPCG(1, 17)), 6), gates)
}

// impatient is a context that ends after it has been asked some times.
type impatient struct {
	context.Context
	patience *int
}

func (c impatient) Err() error {
	*c.patience--
	if *c.patience < 0 {
		return context.Canceled
	}
	return nil
}

// interleaved returns the gates of ZZ terms, of pairs of X and of a few H. Those on different qubits are shuffled together.
func interleaved(rng *rand.Rand, qubits int) (gates []circuits.Gate) {
	for range 12 {
		var terms [][]circuits.Gate
		for pair := range slices.Chunk(rng.Perm(qubits)[:qubits&^1], 2) {
			x := circuits.Gate{Kind: circuits.X, Target: pair[0]}
			cx := circuits.Gate{Kind: circuits.X, Target: pair[0], Controls: []circuits.Control{{Qubit: pair[1]}}}
			rz := circuits.Gate{Kind: circuits.Rz, Target: pair[0], Angles: [4]float64{rng.Float64()}}
			terms = append(terms, [][]circuits.Gate{{cx, rz, cx}, {x, rz, x}, {cx}, {{Kind: circuits.H, Target: pair[0]}}}[rng.IntN(4)])
		}
		for len(terms) > 0 {
			i := rng.IntN(len(terms))
			gates, terms[i] = append(gates, terms[i][0]), terms[i][1:]
			terms = slices.DeleteFunc(terms, func(term []circuits.Gate) bool { return len(term) == 0 })
		}
	}
	return gates
}

func TestACancelledPlanStopsAtATruePosition(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand, int) []circuits.Gate{"patterns": patterns, "interleaved": interleaved} {
		t.Run(name, func(t *testing.T) {
			onEachInstructionSet(t, func(t *testing.T, kernels *kernel.Set) { requireTruePositions(t, kernels, draw) })
		})
	}
}

func requireTruePositions(t *testing.T, kernels *kernel.Set, draw func(*rand.Rand, int) []circuits.Gate) {
	t.Helper()
	qubits, midway := 6+kernels.LaneQubits, 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 16))
		p := &Planner{kernels: kernels, blockQubits: qubits - 3, runQubits: 1, leastPlanned: 16, partBlocks: 1}
		want, gates, patience := scrambled(rng, qubits), draw(rng, qubits), rng.IntN(20)
		got := slices.Clone(want)
		applied := p.Apply(impatient{t.Context(), &patience}, got, gates)
		for _, gate := range gates[:applied] {
			want = want.After(gate)
		}
		requireClose(t, got, want, gates[:applied])
		if applied > 0 && applied < len(gates) {
			midway++
		}
	}
	if midway < 100 {
		t.Errorf("only %d plans were stopped midway", midway)
	}
}

func TestFusionFindsTheCheapestForm(t *testing.T) {
	on := func(kind circuits.Kind, target int, controls ...circuits.Control) circuits.Gate {
		return circuits.Gate{Kind: kind, Target: target, Controls: controls, Angles: [4]float64{1, 2, 3}}
	}
	cx := func(control, target int) circuits.Gate {
		return on(circuits.X, target, circuits.Control{Qubit: control})
	}
	u := func(target int) circuits.Gate { return on(circuits.U, target) }
	for name, test := range map[string]struct {
		gates   []circuits.Gate
		targets []int
	}{
		"a ZZ term is diagonal":            {[]circuits.Gate{cx(0, 1), on(circuits.Rz, 1), cx(0, 1)}, []int{0}},
		"a general gate on two is one":     {[]circuits.Gate{u(0), u(1), cx(0, 1), u(0), u(1), cx(0, 1), u(0), u(1)}, []int{0b11}},
		"a ladder keeps one target a rung": {[]circuits.Gate{u(1), u(2), cx(0, 1), cx(1, 2), u(1)}, []int{0b10, 0b100, 0b10}},
	} {
		var ops []*op
		for i, gate := range test.gates {
			ops = append(ops, newOp(gate, i))
		}
		var targets []int
		for _, o := range fuse(ops, 0) {
			targets = append(targets, o.targets)
		}
		if !slices.Equal(targets, test.targets) {
			t.Errorf("%s: the ops have the targets %b", name, targets)
		}
	}
}
