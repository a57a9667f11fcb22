package debug

import (
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, c *circuits.Circuit, options sim.Options) *Session {
	t.Helper()
	s, err := New(c, options)
	check(t, err)
	return s
}

func gate(kind circuits.Kind, target int) circuits.Node {
	return circuits.Leaf(circuits.Gate{Kind: kind, Target: target})
}

// nested is test{ A{ B{H X} Z }  loop{ 3 × A† }  H }: 3 + 9 + 1 gates.
func nested() *circuits.Circuit {
	b := circuits.Sequence(circuits.Info{Name: "B"}, gate(circuits.H, 0), gate(circuits.X, 1))
	a := circuits.Sequence(circuits.Info{Name: "A"}, b, gate(circuits.Z, 0))
	return simtest.Circuit([]int{1, 1}, a, circuits.Repeat(circuits.Info{Name: "loop"}, 3, a.Inverse()), gate(circuits.H, 1))
}

// press makes the motions that the screen's keys stand for, with > and < for the arrows.
func press(t *testing.T, s *Session, keys string) {
	t.Helper()
	for _, key := range keys {
		i := strings.IndexRune("><sSnNfFcC", key)
		check(t, s.Move(t.Context(), Motion(i/2), Direction(1-2*(i%2))))
	}
}

func requireCursor(t *testing.T, s *Session, keys string, position int64, highlighted string) {
	t.Helper()
	path := s.Highlighted()
	if got := Name(path[len(path)-1].Node); s.Position() != position || got != highlighted {
		t.Errorf("after %q the cursor is on %s at %d, want %s at %d", keys, got, s.Position(), highlighted, position)
	}
}

func TestMotions(t *testing.T) {
	for _, test := range []struct {
		keys        string
		position    int64
		highlighted string
	}{
		{"", 0, "A"}, {"s", 0, "B"}, {"ss", 0, "H"}, {"sss", 1, "X"}, {">", 1, "X"}, {"<", 0, "A"},
		{"n", 3, "loop"}, {"sn", 2, "Z"}, {"snn", 3, "loop"}, {"nsn", 6, "A†"}, {"nn", 12, "H"},
		{"ssf", 2, "Z"}, {"sf", 3, "loop"}, {"f", 13, "test"}, {"c>", 13, "test"}, {"cC", 0, "A"},
		{"nnN", 3, "loop"}, {"nnS", 9, "A†"}, {"nnSN", 6, "A†"}, {"nnSF", 3, "loop"}, {"cN", 12, "H"},
		{"nsN", 0, "A"}, {">F", 0, "B"}, {"nS", 2, "Z"},
	} {
		s := open(t, nested(), sim.Options{})
		press(t, s, test.keys)
		requireCursor(t, s, test.keys, test.position, test.highlighted)
	}
}

func TestBreakpointsFireAtTheSamePlacesBothWays(t *testing.T) {
	s := open(t, nested(), sim.Options{})
	for _, b := range []Breakpoint{{Trigger: OnEnter, Text: "loop/B'"}, {Trigger: OnGate, Number: 2}} {
		_, err := s.Break(t.Context(), b)
		check(t, err)
	}
	for _, stop := range []struct {
		keys        string
		position    int64
		highlighted string
	}{{"n", 1, "X"}, {"c", 4, "B†"}, {"c", 7, "B†"}, {"cc", 13, "test"}, {"C", 10, "B†"}, {"CCC", 1, "X"}} {
		press(t, s, stop.keys)
		requireCursor(t, s, stop.keys, stop.position, stop.highlighted)
	}
	if stop := s.Snapshot(Request{}).Stop; stop.Reason != Hit || stop.Breakpoint.Hits != 2 {
		t.Errorf("stopped by %+v", stop)
	}
}

func TestLocate(t *testing.T) {
	for text, want := range map[string]int64{"start": 0, "END": 13, "1_0": 10, "B": 2, "a": 3, "A†": 6, "loop/B": 6, "test › loop": 12} {
		if got, err := Locate(t.Context(), nested(), text); err != nil || got != want {
			t.Errorf("Locate(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
	for text, want := range map[string]string{"14": "from 0 to 13", "-1": "from 0 to 13", "lop": `did you mean "loop"`, "": "no operator"} {
		if _, err := Locate(t.Context(), nested(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Locate(%q) failed with %v, want %q", text, err, want)
		}
	}
}

func TestChangeMarksEqualComparingWholeStates(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 4))
		c := simtest.Circuit([]int{2, 2}, simtest.Gates(rng, 4, 16))
		s, before := open(t, c, sim.Options{}), simtest.Run(c, 0)
		s.Snapshot(Request{Amplitudes: 16})
		for range 8 {
			position := min(max(s.Position()+[]int64{1, 1, 2, 3, -1}[rng.IntN(5)], 0), c.Gates())
			if position == s.Position() {
				continue
			}
			check(t, s.Goto(t.Context(), position))
			for _, a := range s.Snapshot(Request{Amplitudes: 16}).Amplitudes {
				if want := changeBetween(before[a.Basis[0]], a.Value); a.Change != want && cmplx.Abs(a.Value) > 1e-4 {
					t.Fatalf("seed %d, position %d: %v is marked %d, want %d", seed, position, a.Basis, a.Change, want)
				}
			}
			before = simtest.Run(c, position)
		}
	}
}

func TestASignChangeIsListedEvenAmongLargerAmplitudes(t *testing.T) {
	tilt := circuits.Leaf(circuits.Gate{Kind: circuits.Ry, Target: 3, Angles: [4]float64{0.1}})
	s := open(t, simtest.Circuit([]int{4}, gate(circuits.H, 0), gate(circuits.H, 1), tilt, gate(circuits.Z, 3)), sim.Options{})
	press(t, s, ">>>")
	s.Snapshot(Request{Amplitudes: 2})
	press(t, s, ">")
	if got := s.Snapshot(Request{Amplitudes: 2}).Rephased; len(got) != 2 || got[0].Change != SignFlipped || got[0].Basis.Bit(3) != 1 {
		t.Errorf("rephased %v", got)
	}
}
