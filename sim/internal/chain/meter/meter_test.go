package meter

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/Qtui/qtui/sim/internal/engine"
)

func TestMemoryIsCountedUntilTheAllowanceIsPassed(t *testing.T) {
	m := Meter{Allowed: engine.Allowance{Context: t.Context(), Bytes: 100}}
	if err := errors.Join(m.Hold(60, 1), m.Fits(40, 1), m.Hold(40, 1)); err != nil || m.Held != 100 {
		t.Fatalf("%d bytes are held: %v", m.Held, err)
	}
	if err := m.Fits(1, 4096); !errors.Is(err, engine.ErrMemory) || !strings.Contains(err.Error(), "4,096 states") || m.Held != 100 {
		t.Errorf("%d bytes are held: %v", m.Held, err)
	}
}

func TestWorkAndCancellationStopAnOperation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := Meter{Allowed: engine.Allowance{Context: ctx, Bytes: 100}, Work: 11, MostWork: 10}
	if err := m.Hold(0, 1); !errors.Is(err, engine.ErrCostly) {
		t.Errorf("past the most work: %v", err)
	}
	m.MostWork = 0
	cancel()
	if err := m.Hold(0, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled: %v", err)
	}
}
