//go:build unix

package cli

import (
	"bufio"
	"strings"
	"testing"

	"github.com/creack/pty"
)

func TestOnlyLongWorkShowsProgress(t *testing.T) {
	t.Setenv("TERM", "xterm")
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	defer func() { _, _ = screen.Close(), terminal.Close() }()

	startProgress(terminal, "quick").stop()
	bar := startProgress(terminal, "slow")
	defer bar.stop()
	bar.set(0.25)
	if shown, err := bufio.NewReader(screen).ReadString('%'); err != nil || shown != "\r\x1b[Kslow: 25%" {
		t.Errorf("the terminal shows %q: %v", shown, err)
	}
}

func TestATerminalGetsTextWhereThereIsNothingToWatch(t *testing.T) {
	_, scenario, _ := run("scenarios", "bandit_h1")
	tooMany := write(t, "many.toml", scenario+"\n[iteration]\npolicies = 4194305\n")
	for args, want := range map[string]string{
		"iterate bandit_search_small --runs 2":                      "of 2 runs",
		"iterate " + tooMany:                                        "4194305",
		"qpe bandit_h2 --method state --engine dense --memory 1MiB": "18 qubits",
	} {
		if output := onSilentTerminal(t, args, "", nil); !strings.Contains(output, want) || strings.Contains(output, "\x1b[?1049h") {
			t.Errorf("%s: %q", args, output)
		}
	}
}
