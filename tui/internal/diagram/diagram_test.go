package diagram

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

func viewAt(c *circuits.Circuit, position int64) View {
	path := c.Path(position)
	return View{Circuit: c, Position: position, Path: path, Depth: len(path) - 1, Breaks: func([]circuits.Frame) bool { return false }}
}

func picture(d *Diagram, v View, width, height int) string {
	frame := canvas.New(width, height)
	d.Draw(v, frame.Area())
	return frame.Render(canvas.Look{})
}

func parse(t testing.TB, text string) *circuits.Circuit {
	t.Helper()
	program, err := qasm.Parse(source.File{Name: "test.qasm", Text: text}, qasm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return program.Circuit
}

// firstNumber is the angle of gate 0 of a numbered circuit. Gate i has the angle firstNumber + i, by which it is found in a picture.
const firstNumber = 1000

func numbered(random *rand.Rand, qubits, count int) (*circuits.Circuit, []circuits.Gate) {
	var gates []circuits.Gate
	var block func(size, depth int) circuits.Node
	block = func(size, depth int) circuits.Node {
		var children []circuits.Node
		for end := len(gates) + size; len(gates) < end; {
			if depth < 3 && random.IntN(12) == 0 {
				children = append(children, block(1+random.IntN(min(end-len(gates), 20)), depth+1))
				continue
			}
			order := random.Perm(qubits)
			gate := circuits.Gate{Kind: circuits.Rz, Target: order[0], Angles: [4]float64{float64(firstNumber + len(gates))}}
			for _, qubit := range order[1 : 1+random.IntN(min(qubits, 3))] {
				gate.Controls = append(gate.Controls, circuits.Control{Qubit: qubit, OnZero: random.IntN(2) == 0})
			}
			gates, children = append(gates, gate), append(children, circuits.Leaf(gate))
		}
		return circuits.Sequence(circuits.Info{Name: "block"}, children...)
	}
	registers := []circuits.Register{{Name: "q", Span: circuits.Span{Size: qubits}}}
	return &circuits.Circuit{Registers: registers, Root: block(count, 0)}, gates
}

// sight is what a reader finds in a picture.
type sight struct {
	cells [][]rune
	// rows has the y of each qubit that has a wire of its own, and boxes the corner of each numbered gate, each time it is drawn.
	rows  map[int]int
	boxes map[int][][2]int
}

var (
	wireName    = regexp.MustCompile(`^q(?:\[(\d+)\])? `)
	numberedBox = regexp.MustCompile(`┤Rz\((\d+)\)├`)
)

func read(text string, width int) sight {
	s := sight{rows: map[int]int{}, boxes: map[int][][2]int{}}
	for y, line := range strings.Split(text, "\n") {
		s.cells = append(s.cells, []rune(line+strings.Repeat(" ", width)))
		if name := wireName.FindStringSubmatch(line); name != nil {
			qubit, _ := strconv.Atoi(name[1])
			s.rows[qubit] = y
		}
		for _, at := range numberedBox.FindAllStringSubmatchIndex(line, -1) {
			number, _ := strconv.Atoi(line[at[2]:at[3]])
			s.boxes[number-firstNumber] = append(s.boxes[number-firstNumber], [2]int{len([]rune(line[:at[0]])), y})
		}
	}
	return s
}

// isJoined reports whether a control's dot is on its wire, with an unbroken line from there to the box.
func (s sight) isJoined(control circuits.Control, box [2]int) bool {
	dot, y := '●', s.rows[control.Qubit]
	if control.OnZero {
		dot = '○'
	}
	isLine := func(x, from, to int) bool {
		for between := from; between <= to; between++ {
			if !strings.ContainsRune("│┼┬┴●○", s.cells[between][x]) {
				return false
			}
		}
		return from <= to
	}
	from, to := min(y, box[1]+1), max(y, box[1]-1)
	beside := s.cells[y][box[0]-1] == dot && isLine(box[0], from, to)
	centred := s.cells[y][box[0]+4] == dot && to > from && isLine(box[0]+4, from, to)
	return beside || centred
}

func TestEachGateIsDrawnOnceOnItsWiresAndInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		qubits, width := 1+random.IntN(9), 60+random.IntN(140)
		c, gates := numbered(random, qubits, 1+random.IntN(400))
		position, height := random.IntN(len(gates)), qubits+1+random.IntN(qubits+4)
		isWhole := trial%3 == 0 && len(gates) <= compiledStretch
		if isWhole {
			width = 20 + 12*len(gates)
		}
		text := picture(&Diagram{}, viewAt(c, int64(position)), width, height)
		s := read(text, width)
		fail := func(format string, args ...any) {
			t.Fatalf("trial %d: %s\n%s", trial, fmt.Sprintf(format, args...), text)
		}
		if len(s.rows) != qubits || s.boxes[position] == nil || isWhole && len(s.boxes) != len(gates) {
			fail("a wire, the next gate %d or another gate is missing", position)
		}
		// On each wire, the gates in sight follow one another from left to right, and none between them is missing.
		lastX, isBroken := map[int]int{}, map[int]bool{}
		for i, gate := range gates {
			boxes := s.boxes[i]
			for _, qubit := range gate.Qubits() {
				switch {
				case boxes == nil:
					isBroken[qubit] = lastX[qubit] > 0
				case boxes[0][0] <= lastX[qubit] || isBroken[qubit]:
					fail("gate %d is out of order on q[%d]", i, qubit)
				default:
					lastX[qubit] = boxes[0][0]
				}
			}
			if len(boxes) > 1 || len(boxes) == 1 && boxes[0][1] != s.rows[gate.Target] {
				fail("gate %d is at %v", i, boxes)
			}
			for _, control := range gate.Controls {
				if boxes != nil && boxes[0][0] > 6 && !s.isJoined(control, boxes[0]) {
					fail("gate %d is not joined to q[%d]", i, control.Qubit)
				}
			}
		}
	}
}

var hiddenRun = regexp.MustCompile(`^⋮ \+(\d+)`)

func TestHiddenWiresAreCountedWhereTheyLie(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		qubits := 12 + random.IntN(200)
		c, gates := numbered(random, qubits, 100)
		position := random.IntN(len(gates))
		text := picture(&Diagram{}, viewAt(c, int64(position)), 80, 8+random.IntN(5))
		s, next := read(text, 80), 0
		for y, line := range strings.Split(text, "\n") {
			if hidden := hiddenRun.FindStringSubmatch(line); hidden != nil {
				count, _ := strconv.Atoi(hidden[1])
				next += count
			} else if wireName.MatchString(line) && s.rows[next] == y {
				next++
			}
		}
		gate, boxes := gates[position], s.boxes[position]
		isAdrift := func(control circuits.Control) bool { return !s.isJoined(control, boxes[0]) }
		if next != qubits || len(boxes) != 1 || boxes[0][1] != s.rows[gate.Target] || slices.ContainsFunc(gate.Controls, isAdrift) {
			t.Fatalf("%d of %d wires are accounted for, and the next gate is %+v:\n%s", next, qubits, gate, text)
		}
	}
}

func TestThePictureHoldsStillAndIsTheSameOnTheWayBack(t *testing.T) {
	c := parse(t, "qubit[6] q;"+strings.Repeat("h q; cx q[0], q[1]; cx q[2], q[3]; cx q[4], q[5]; t q;", 100))
	var d Diagram
	wiresAt := func(position int64) string {
		_, wires, _ := strings.Cut(picture(&d, viewAt(c, position), 100, 13), "q[0]")
		return fmt.Sprint(d.page.stretch.index, d.page.left, wires)
	}
	var forward []string
	for position := range c.Gates() {
		forward = append(forward, wiresAt(position))
	}
	for position := c.Gates() - 1; position >= 0; position-- {
		if wiresAt(position) != forward[position] {
			t.Fatalf("the picture at %d differs on the way back", position)
		}
	}
	if pages := len(slices.Compact(forward)); pages > 16 {
		t.Errorf("the picture moved %d times in %d steps", pages, c.Gates())
	}
}

func TestPictures(t *testing.T) {
	const text = `qubit[3] q; bit[3] c; gate pair a, b { h a; cx a, b; }
		h q; rz(3 * pi / 4) q[2]; barrier q[0], q[1]; pair q[0], q[1]; negctrl @ pair q[2], q[0], q[1]; c = measure q;`
	for name, test := range map[string]struct {
		height int
		folded bool
		want   string
	}{
		"spaced": {7, false, `
                   ╭pair╮╭pair╮
       ▼
q[0]  ┤H├────░─────┤H├─●─┤H├─●─┤M╞═c[0]
             ░         │  │  │
q[1]  ┤H├────░─────────⊕──┼──⊕─┤M╞═c[1]
                          │  │
q[2]  ┤H├┤Rz(3π/4)├───────○──○─┤M╞═c[2]`},
		"compact": {4, false, `
       ▼           ╭pair╮╭pair─╮
q[0]  ┤H├─░────────┤H├●┬──┤H├●┬─┤M╞═c[0]
q[1]  ┤H├─░───────────⊕┴──┼──⊕┼─┤M╞═c[1]
q[2]  ┤H├┤Rz(3π/4)├──────○┴──○┴─┤M╞═c[2]`},
		"folded": {6, true, `
       ▼
q[0]  ┤H├────░─────┤▔▔▔▔├┤▔▔▔▔├┤M╞═c[0]
             ░     │pair││pair│
q[1]  ┤H├────░─────┤▁▁▁▁├┤▁▁▁▁├┤M╞═c[1]
                           │
q[2]  ┤H├┤Rz(3π/4)├────────○───┤M╞═c[2]`},
	} {
		v := viewAt(parse(t, text), 0)
		v.Folded, v.Depth = test.folded, 1
		if got := "\n" + picture(&Diagram{}, v, 52, test.height); got != test.want {
			t.Errorf("%s:%s", name, got)
		}
	}
}

func TestAnyAreaAndAnyCircuitCanBeDrawn(t *testing.T) {
	for _, text := range []string{
		"qubit q;", "qubit q; gphase(1);", "qubit[2] q; bit c; barrier; c = measure q[1];",
		"qubit[40] q; gate g a { barrier a; } ctrl(2) @ gphase(1) q[0], q[39]; g q; swap q[3], q[30]; barrier q;",
		"qubit q; x q; for int i in [1:1000000000] { barrier q; } x q;",
	} {
		c := parse(t, text)
		for size := range 2 * 12 * 12 {
			var d Diagram
			v := viewAt(c, int64(size)%(c.Gates()+1))
			v.Folded = size >= 12*12
			height := size / 12 % 12
			if lines := strings.Count(picture(&d, v, size%12*3, height), "\n"); lines != max(height-1, 0) {
				t.Errorf("%s has %d lines in %d", text, lines+1, height)
			}
			d.Turn(1)
			d.Turn(-1)
		}
	}
}

func TestTurningPagesReachesBothEndsAndAClickFindsItsGate(t *testing.T) {
	c, gates := numbered(rand.New(rand.NewPCG(5, 6)), 4, 300)
	var d Diagram
	v := viewAt(c, 150)
	picture(&d, v, 80, 10)
	for direction, wanted := range map[int]int{1: len(gates) - 1, -1: 0} {
		for range 200 {
			d.Turn(direction)
		}
		boxes := read(picture(&d, v, 80, 10), 80).boxes[wanted]
		if boxes == nil {
			t.Fatalf("gate %d is not reached", wanted)
		}
		if path := d.Pick(boxes[0][0]+1, boxes[0][1]); path == nil || path[len(path)-1].Start != int64(wanted) {
			t.Errorf("a click on gate %d finds %v", wanted, path)
		}
	}
}

// BenchmarkStep draws after each step, in the middle of circuits that differ only in length.
func BenchmarkStep(b *testing.B) {
	const layer = "h q[0]; cx q[0], q[1]; rz(0.3) q[2]; cx q[2], q[3]; t q[1];\n"
	for _, gates := range []int{1000, 1_000_000} {
		b.Run(strconv.Itoa(gates), func(b *testing.B) {
			c := parse(b, "qubit[4] q;\n"+strings.Repeat(layer, gates/5))
			var d Diagram
			for i := 0; b.Loop(); i++ {
				picture(&d, viewAt(c, int64((gates/2+i)%gates)), 100, 12)
			}
		})
	}
}
