package why

import (
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/sim"
)

var trials = flag.Int("trials", 2, "how many circuits get each kind of planted fault")

// style is a kind of circuit: the gates that it is made of.
type style struct {
	name  string
	gates []string
}

// The gates are written with # for an angle and _ for a qubit.
var styles = []style{
	{"transpiled", []string{"rz(#) _", "rz(#) _", "sx _", "x _", "cx _,_"}},
	{"written", []string{
		"h _", "t _", "sdg _", "rx(#) _", "ry(#) _", "u3(#,#,#) _", "cx _,_", "cz _,_", "cp(#) _,_", "crz(#) _,_", "ccx _,_,_",
	}},
	{"Clifford", []string{"h _", "s _", "x _", "cx _,_", "swap _,_"}},
	{"native", []string{"rz(#) _", "sx _", "ecr _,_", "rzz(#) _,_"}},
}

// planter makes a random circuit, and faulty copies of it.
type planter struct {
	*rand.Rand
	style
	qubits int
	lines  []string
}

func newPlanter(random *rand.Rand, s style, qubits, gates int) planter {
	p := planter{Rand: random, style: s, qubits: qubits}
	for range gates {
		p.lines = append(p.lines, p.fill(s.gates[p.IntN(len(s.gates))]))
	}
	return p
}

func (p planter) angle() string {
	if p.IntN(2) == 0 {
		return fmt.Sprintf("%d*pi/8", 1+p.IntN(15))
	}
	return fmt.Sprint(6*p.Float64() - 3)
}

func (p planter) fill(gate string) string {
	for _, qubit := range p.Perm(p.qubits)[:3] {
		gate = strings.Replace(strings.Replace(gate, "_", fmt.Sprintf("q[%d]", qubit), 1), "#", p.angle(), 1)
	}
	return gate + ";"
}

func (p planter) text(lines []string) string {
	return fmt.Sprintf("OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[%d];\n%s\n", p.qubits, strings.Join(lines, "\n"))
}

// faultKind changes the lines at an index, or leaves them as they are if it does not apply there.
type faultKind struct {
	name  string
	plant func(p planter, lines []string, at int) []string
}

var faults = []faultKind{
	{"angle changed", func(p planter, lines []string, at int) []string {
		if c := splitCall(strings.TrimSuffix(lines[at], ";")); len(c.angles) > 0 {
			c.angles[p.IntN(len(c.angles))] = p.angle()
			lines[at] = c.String()
		}
		return lines
	}},
	{"gate lost", func(_ planter, lines []string, at int) []string { return slices.Delete(lines, at, at+1) }},
	{"gate added", func(p planter, lines []string, at int) []string {
		return slices.Insert(lines, at, p.fill(p.gates[p.IntN(len(p.gates))]))
	}},
	{"gate replaced", func(p planter, lines []string, at int) []string {
		c, other := splitCall(strings.TrimSuffix(lines[at], ";")), splitCall(strings.TrimSuffix(p.fill(p.gates[p.IntN(len(p.gates))]), ";"))
		if len(other.operands) == len(c.operands) {
			other.operands = c.operands
			lines[at] = other.String()
		}
		return lines
	}},
	{"operands swapped", func(_ planter, lines []string, at int) []string {
		c := splitCall(strings.TrimSuffix(lines[at], ";"))
		slices.Reverse(c.operands)
		lines[at] = c.String()
		return lines
	}},
	{"neighbours swapped", func(_ planter, lines []string, at int) []string {
		lines[at], lines[at+1] = lines[at+1], lines[at]
		return lines
	}},
	{"operand changed", func(p planter, lines []string, at int) []string {
		c, other := splitCall(strings.TrimSuffix(lines[at], ";")), fmt.Sprintf("q[%d]", p.IntN(p.qubits))
		if !slices.Contains(c.operands, other) {
			c.operands[p.IntN(len(c.operands))] = other
			lines[at] = c.String()
		}
		return lines
	}},
}

// fidelity compares two texts' final states amplitude by amplitude, with none of the search's own machinery.
func fidelity(t testing.TB, a, b string) float64 {
	var states []sim.State
	for _, text := range []string{a, b} {
		c := open(t, text).QASM.Circuit
		simulator, err := sim.New(c, sim.Options{Engine: sim.Dense})
		check(t, err)
		check(t, simulator.Seek(t.Context(), c.Gates()))
		states = append(states, simulator.State())
	}
	var sum complex128
	for basis := range uint64(1) << open(t, a).QASM.Circuit.Qubits() {
		sum += cmplx.Conj(states[0].Amplitude(sim.Bits{basis})) * states[1].Amplitude(sim.Bits{basis})
	}
	return math.Pow(cmplx.Abs(sum), 2)
}

// planted returns the lines with one more fault that changes the state, or nil if the style allows none of that kind.
func (p planter) planted(t testing.TB, lines []string, fault int) []string {
	for range 60 {
		faulty := faults[fault].plant(p, slices.Clone(lines), p.IntN(len(lines)-1))
		if !slices.Equal(faulty, lines) && fidelity(t, p.text(faulty), p.text(lines)) < 0.999 {
			return faulty
		}
	}
	return nil
}

func randomPlanter(random *rand.Rand, trial int) planter {
	qubits, gates := 3+random.IntN(8), 20+random.IntN(300)
	if trial%5 == 4 && !testing.Short() {
		qubits, gates = 10, 1500
	}
	return newPlanter(random, styles[trial%len(styles)], qubits, gates)
}

func TestOneOfTheFirstThreeSuspectsRestoresAPlantedFault(t *testing.T) {
	t.Parallel()
	random, restored, total := rand.New(rand.NewPCG(16, 1)), 0, 0
	for trial := range *trials * len(faults) {
		p, fault := randomPlanter(random, trial), trial%len(faults)
		faulty := p.planted(t, p.lines, fault)
		if faulty == nil {
			continue
		}
		text, wanted := p.text(faulty), p.text(p.lines)
		answer := ask(t, Question{Document: open(t, text), Like: open(t, wanted), Top: 3})
		restores := func(s Suspect) bool { return fidelity(t, pasted(t, text, s), wanted) >= sameState }
		total++
		if slices.ContainsFunc(answer.Suspects, restores) {
			restored++
		} else {
			t.Logf("missed: %s, in %d %s gates on %d qubits", faults[fault].name, len(p.lines), p.name, p.qubits)
		}
		for _, s := range answer.Suspects {
			if math.Abs(s.Achieves-fidelity(t, pasted(t, text, s), wanted)) > 1e-9 {
				t.Errorf("trial %d: %+v does not achieve that", trial, s)
			}
		}
	}
	t.Logf("%d of %d restored", restored, total)
	if float64(restored) < 0.95*float64(total) || total < len(faults) {
		t.Errorf("only %d of %d were restored", restored, total)
	}
}

// With two faults no single edit restores the state as a rule, so the best is pasted, and the question is asked again.
// Each round must help as much as it says. The rate is held to a bound only where -trials makes the cases enough for one.
func TestTwoFaultsAreHelpedInEachOfTwoRounds(t *testing.T) {
	const enough = 20
	t.Parallel()
	if testing.Short() {
		t.Skip("a search that finds no repair uses its whole budget")
	}
	random, restored, total := rand.New(rand.NewPCG(16, 2)), 0, 0
	for trial := range *trials * 2 {
		p := randomPlanter(random, trial)
		faulty := p.planted(t, p.lines, random.IntN(len(faults)))
		if faulty != nil {
			faulty = p.planted(t, faulty, random.IntN(len(faults)))
		}
		if faulty == nil {
			continue
		}
		text, wanted := p.text(faulty), p.text(p.lines)
		for range 2 {
			answer := ask(t, Question{Document: open(t, text), Like: open(t, wanted), Top: 1})
			if len(answer.Suspects) == 0 {
				break
			}
			best := answer.Suspects[0]
			text = pasted(t, text, best)
			if reached := fidelity(t, text, wanted); reached <= answer.Actual || math.Abs(reached-best.Achieves) > 1e-9 {
				t.Errorf("trial %d: from %v, %+v reaches %v", trial, answer.Actual, best, reached)
			}
		}
		total++
		if fidelity(t, text, wanted) >= sameState {
			restored++
		} else {
			t.Logf("missed: %d %s gates on %d qubits, left at %.4f", len(p.lines), p.name, p.qubits, fidelity(t, text, wanted))
		}
	}
	t.Logf("%d of %d restored", restored, total)
	if total >= enough && 4*restored < total {
		t.Errorf("only %d of %d were restored", restored, total)
	}
}

// BenchmarkLike reports the time of a whole search, in runs of the same circuit one gate at a time.
func BenchmarkLike(b *testing.B) {
	for _, gates := range []int{1000, 10_000} {
		for fault := range faults {
			b.Run(fmt.Sprint(gates, " gates, ", faults[fault].name), func(b *testing.B) {
				p := newPlanter(rand.New(rand.NewPCG(16, 3)), styles[0], 16, gates)
				q := Question{Document: open(b, p.text(p.planted(b, p.lines, fault))), Like: open(b, p.text(p.lines))}
				simulator, err := sim.New(q.Document.QASM.Circuit, sim.Options{Engine: sim.Dense})
				check(b, err)
				b.ResetTimer()
				for position := range q.Document.QASM.Circuit.Gates() {
					check(b, simulator.Seek(b.Context(), position+1))
				}
				oneRun := b.Elapsed()
				for b.Loop() {
					if !ask(b, q).Suspects[0].Mends {
						b.Error("the fault was not found")
					}
				}
				b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/oneRun.Seconds(), "runs")
			})
		}
	}
}

// A wrong operand is found by the second walk, so the first must not spend the trials on edits that only help.
func TestAWrongOperandTakesOneTrial(t *testing.T) {
	fault := slices.IndexFunc(faults, func(f faultKind) bool { return f.name == "operand changed" })
	for seed := range uint64(5) {
		p := newPlanter(rand.New(rand.NewPCG(seed, 4)), styles[0], 6, 100)
		q := Question{Document: open(t, p.text(p.planted(t, p.lines, fault))), Like: open(t, p.text(p.lines)), Trials: 1}
		if answer := ask(t, q); len(answer.Suspects) == 0 || !answer.Suspects[0].Mends {
			t.Errorf("seed %d: one trial gives %+v", seed, answer.Suspects)
		}
	}
}
