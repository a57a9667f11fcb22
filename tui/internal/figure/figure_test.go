package figure

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/scenarios"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func evaluation(t *testing.T, phaseQubits int) Figure {
	t.Helper()
	scenario, err := scenarios.Load("bandit_h1")
	must(t, err)
	p := scenario.Problem
	p.Settings.PhaseQubits = phaseQubits
	program, err := p.Compile()
	must(t, err)
	e, err := algo.Evaluate(t.Context(), program, p.Policy, algo.Options{Method: algo.ClosedForm})
	must(t, err)
	return Evaluation(e)
}

func iteration(t *testing.T, initial, patience int) Figure {
	t.Helper()
	scenario, err := scenarios.Load("bandit_search_small")
	must(t, err)
	p := scenario.Problem
	p.Initial, p.Patience = initial, patience
	program, err := p.Compile()
	must(t, err)
	s, err := algo.NewSearch(t.Context(), program, p, algo.Options{Method: algo.ClosedForm})
	must(t, err)
	return Iteration(s, 1, func(count int, visit func(algo.Run) error) error {
		return s.EachRun(t.Context(), count, algo.Options{}, visit)
	})
}

func saved(t *testing.T, f Figure, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, f.Save(t.Context(), path))
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

// svgText checks that an SVG is well formed, and returns its text.
func svgText(t *testing.T, svg []byte) string {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		}
		must(t, err)
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
}

func TestDegenerateDataIsDrawn(t *testing.T) {
	for name, f := range map[string]Figure{
		"t = 1":          evaluation(t, 1),
		"t = 24":         evaluation(t, algo.MaxPhaseQubits),
		"no improvement": iteration(t, 7, 1),
		"long patience":  iteration(t, 0, 20_000),
		"zero errors":    Errors([]algo.ErrorRow{{Bits: 5, Samples: 63, Classical: 1e-17, Bound: 0.05}, {Bits: 6, Samples: 127, Bound: 0.025}}),
		"one error":      Errors([]algo.ErrorRow{{Bits: 5, Samples: 63, Quantum: 0.01, Classical: 0.01, Bound: 0.01}}),
		"one size":       Scaling([]algo.ScalingRow{{Policies: 2, SuccessRate: 1}}),
		"no success":     Scaling([]algo.ScalingRow{{Policies: 100}, {Policies: 400}}),
	} {
		t.Run(name, func(t *testing.T) {
			svg := saved(t, f, "f.svg")
			finite := !bytes.Contains(svg, []byte("NaN")) && !bytes.Contains(svg, []byte("Inf"))
			if text := svgText(t, svg); strings.TrimSpace(text) == "" || len(svg) > 400<<10 || !finite {
				t.Errorf("the SVG has %d bytes, and the text %q", len(svg), text)
			}
			_, err := png.DecodeConfig(bytes.NewReader(saved(t, f, "f.png")))
			must(t, err)
			data := saved(t, f, "f.csv")
			if rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll(); err != nil || len(rows) < 2 || len(data) > 4<<20 {
				t.Errorf("the CSV has %d bytes in %d rows: %v", len(data), len(rows), err)
			}
		})
	}
}

func TestTheCSVHoldsTheProbability(t *testing.T) {
	for phaseQubits, tolerance := range map[int]float64{1: 1e-12, 16: 1e-9, 20: 1e-5} {
		total := 0.0
		must(t, evaluation(t, phaseQubits).rows(func(row []string) error {
			chance, err := strconv.ParseFloat(row[2], 64)
			total += chance
			return err
		}))
		if !(math.Abs(total-1) <= tolerance) {
			t.Errorf("t = %d: the probabilities sum to %v", phaseQubits, total)
		}
	}
}

func TestATitleStaysText(t *testing.T) {
	const title = `=1+1 <b>&amp; $\frac{ "迷路" 🎰`
	f := evaluation(t, 4)
	f.Title = title + "\x00\n\uffff\xff" + strings.Repeat("long ", 1000)
	if text := svgText(t, saved(t, f, "f.svg")); !strings.Contains(text, title) || !strings.Contains(text, "…") {
		t.Errorf("the SVG's text is %q", text)
	}
	_, err := png.Decode(bytes.NewReader(saved(t, f, "f.PNG")))
	must(t, err)
	if bytes.Contains(saved(t, f, "f.csv"), []byte("=")) {
		t.Error("the title is in the CSV")
	}
}

func TestAFailedSaveChangesNothing(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "f.csv")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	must(t, Check(filepath.Join(folder, "new.png")))

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f := Figure{columns: []string{"i"}, rows: func(write func([]string) error) (err error) {
		for i := 0; i < 20_000 && err == nil; i++ {
			if i == 10_000 {
				cancel()
			}
			err = write(cells(float64(i)))
		}
		return err
	}}
	if err := f.Save(ctx, path); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
	data, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(folder); len(entries) != 1 || string(data) != "old" {
		t.Errorf("the folder has %v, and the file %d bytes", entries, len(data))
	}
}

func TestAReplacedFileKeepsItsModeAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such modes")
	}
	folder := t.TempDir()
	path, link := filepath.Join(folder, "f.csv"), filepath.Join(folder, "link.csv")
	must(t, os.WriteFile(path, nil, 0o600))
	must(t, os.Symlink(path, link))
	must(t, evaluation(t, 2).Save(t.Context(), link))
	info, err := os.Stat(path)
	must(t, err)
	if info.Size() == 0 || info.Mode().Perm() != 0o600 {
		t.Errorf("the file has %d bytes and mode %v", info.Size(), info.Mode())
	}
	must(t, os.Chmod(path, 0o400))
	if err := Check(path); err == nil || !strings.Contains(err.Error(), "read-only") {
		t.Errorf("a read-only file gives %v", err)
	}
}
