package app

import (
	"math/cmplx"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/debugger"
)

// wideNames is a scenario whose names are wide, long, or would be escape sequences.
const wideNames = `title = "量子ロボット \u001b[2J 👩‍🔬 with a title that is far too long for any header to hold in full"
[mdp]
horizon = 2
start = { "満タン" = 0.5, "низкий заряд батареи, почти пусто" = 0.5 }
transitions = [
  { state = "満タン", action = "探す🔎", next = "低い", reward = -1000000.25 },
  { state = "満タン", action = "%s%n", next = "満タン", reward = 3 },
  { state = "低い", action = "探す🔎", next = "満タン" },
  { state = "низкий заряд батареи, почти пусто", action = "%s%n", next = "低い" },
]
[qpe]
phase_qubits = 2
[iteration]
patience = 3
`

const tinyGrid = "[mdp]\nhorizon = 2\ngrid = { map = 'SFG' }\n[qpe]\nphase_qubits = 1\n[iteration]\npatience = 2\n"

const oneValue = "[mdp]\nhorizon = 1\ntransitions = [{ action = 'wait' }]\n[qpe]\nphase_qubits = 1\n"

var (
	monkeyKeys = strings.Fields("right right right right left left n n s s s f c N S F C g G r b b o " +
		"tab tab shift+tab z up down pgup pgdown " +
		"enter enter esc esc esc ? i v a . x + - t T p P d R 1 1 1 1 1 2 3 4 5 backspace é")
	monkeyLines = []string{
		"break if P(anc == 1) > 0.3", "break touch anc", "break leave G", "break 3", "break line 15", "delete", "disable 1", "ignore 2 1",
		"watch entropy(anc)", "watch E(r1)", "watch P(pair == 3) > 0", "unwatch", "print 1 / 0", "print (((", "until P(G > 0) > 0.1",
		"goto 7", "goto Phi", "find E", "inspect phase", "digits 15", "sort phase", "reverse next 3", "stepi 5",
		"circuit q_qpi", "nonsense",
	}
)

func randomEvents(rng *rand.Rand, m *Model) []tea.Msg {
	switch choice := rng.IntN(20); {
	case choice == 0:
		return []tea.Msg{tea.WindowSizeMsg{Width: 70 + rng.IntN(181), Height: 22 + rng.IntN(49)}}
	case choice == 1:
		return []tea.Msg{tea.WindowSizeMsg{Width: []int{80, 80, 80, 0, 1}[rng.IntN(5)], Height: 24}}
	case choice < 5:
		button := []tea.MouseButton{tea.MouseButtonLeft, tea.MouseButtonWheelUp, tea.MouseButtonWheelDown}[rng.IntN(3)]
		return []tea.Msg{tea.MouseMsg{X: rng.IntN(m.width + 2), Y: rng.IntN(m.height + 2), Button: button, Action: tea.MouseActionPress}}
	case choice < 7:
		if _, debugging := m.current().(*debugger.Model); debugging && m.help == nil {
			return []tea.Msg{keyMsg(":"), keyMsg(monkeyLines[rng.IntN(len(monkeyLines))]), keyMsg("enter")}[:min(2+rng.IntN(8), 3)]
		}
	}
	return []tea.Msg{keyMsg(monkeyKeys[rng.IntN(len(monkeyKeys))])}
}

// monkey sends events without waiting for their work, as a fast typist does.
type monkey struct {
	*Model
	results chan tea.Msg
	pending int
}

func (k *monkey) start(cmd tea.Cmd) {
	if cmd != nil {
		k.pending++
		go func() { k.results <- cmd() }()
	}
}

func (k *monkey) update(msg tea.Msg) {
	if batch, ok := msg.(tea.BatchMsg); ok {
		for _, cmd := range batch {
			k.start(cmd)
		}
	} else if msg != nil {
		_, cmd := k.Update(msg)
		k.start(cmd)
	}
}

func (k *monkey) receiveWhile(condition func() bool) {
	for k.pending > 0 && condition() {
		k.pending--
		k.update(<-k.results)
	}
}

func TestRandomUse(t *testing.T) {
	goroutines, folder := runtime.NumGoroutine(), t.TempDir()
	sources := []string{"bandit_search_small", examples + "teleport.qasm"}
	for i, text := range []string{wideNames, tinyGrid, oneValue} {
		sources = append(sources, filepath.Join(folder, string(rune('a'+i))+".toml"))
		save(t, sources[len(sources)-1], text)
	}
	for seed, source := range sources {
		rng, config := rand.New(rand.NewPCG(uint64(seed), monkeySeed())), configFor(t, source, "")
		config.Runs, config.PolicyCounts, config.Look.ASCII = 3, []int{4, 9}, seed == 3
		k := &monkey{Model: New(config), results: make(chan tea.Msg)}
		k.start(k.Init())
		for range 500 {
			for _, msg := range randomEvents(rng, k.Model) {
				k.update(msg)
			}
			if rng.IntN(4) > 0 {
				k.receiveWhile(k.Busy)
				requireFreshState(t, k.Model)
			}
			requireFits(t, k.Model)
		}
		for _, s := range k.screens() {
			s.Hide()
		}
		k.Close()
		k.receiveWhile(func() bool { return true })
	}
	for deadline := time.Now().Add(time.Minute); runtime.NumGoroutine() > goroutines; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d goroutines are left of %d", runtime.NumGoroutine(), goroutines)
		}
	}
}

// monkeySeed is 0, unless QTUI_TEST_SEED asks for other events.
func monkeySeed() uint64 {
	seed, _ := strconv.ParseUint(os.Getenv("QTUI_TEST_SEED"), 10, 64)
	return seed
}

func requireFits(t *testing.T, m *Model) {
	t.Helper()
	view := m.View()
	lines := strings.Split(view, "\n")
	for _, line := range lines {
		odd := func(r rune) bool { return unicode.IsControl(r) || m.config.Look.ASCII && r > unicode.MaxASCII }
		if lipgloss.Width(line) > m.width || len(lines) > max(m.height, 1) || strings.ContainsFunc(line, odd) ||
			strings.Contains(line, "%!") || strings.Contains(line, "NaN") {
			t.Fatalf("in a window of %d×%d, the line %q of\n%s", m.width, m.height, line, view)
		}
	}
}

// requireFreshState compares the amplitudes shown with those of a new
// simulation, gate by gate, that has the same measurement outcomes.
func requireFreshState(t *testing.T, m *Model) {
	t.Helper()
	d, debugging := m.current().(*debugger.Model)
	if !debugging || d.Snapshot() == nil {
		return
	}
	shown := d.Snapshot()
	fresh, err := sim.New(shown.Circuit, sim.Options{NoShortcuts: shown.Position < 500})
	if err != nil {
		t.Fatal(err)
	}
	for position, bit := range shown.Bits { // teleport.qasm measures into bit i by gate 6 + i
		fresh.Choose(int64(6+position), map[bool]uint64{true: 1}[bit])
	}
	if err := fresh.Seek(t.Context(), shown.Position); err != nil || fresh.State().NonZero() != shown.NonZero {
		t.Fatalf("at %d, %d amplitudes are shown of %d: %v", shown.Position, shown.NonZero, fresh.State().NonZero(), err)
	}
	for _, a := range shown.Amplitudes {
		if want := fresh.State().Amplitude(a.Basis); !(cmplx.Abs(a.Value-want) <= 1e-10) {
			t.Fatalf("at %d an amplitude is shown as %v, and is %v", shown.Position, a.Value, want)
		}
	}
}
