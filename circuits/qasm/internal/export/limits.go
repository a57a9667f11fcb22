package export

import (
	"fmt"

	"github.com/dustin/go-humanize"
)

const (
	// These bound what is built, with a shared or repeated block counted once, to
	// some seconds and less than a gigabyte.
	maxDefinitions = 100_000
	maxSteps       = 2_000_000
	maxOperands    = 16_000_000
	// maxBytes bounds the text, which is held until it is known to be whole.
	maxBytes = 64 << 20
	// maxExpandedGates bounds version 2. Its text may be short, but with no loops
	// to keep, readers expand every definition into a list of gates.
	maxExpandedGates = 100_000_000
)

// budget counts the work of an export, and holds the first reason to stop.
type budget struct {
	circuitGates    int64
	steps, operands int64
	err             error
	// isOnlyCounted leaves notes out, and names each block after its operator, so that like steps share a definition.
	isOnlyCounted bool
	// watch, if set, may give another reason.
	watch func(steps, operands int64) error
}

// spend reports whether the export may go on after some more work.
func (b *budget) spend(steps int64, operands int) bool {
	if b.err != nil {
		return false
	}
	b.steps += min(steps, maxSteps+1)
	b.operands += int64(operands)
	switch {
	case b.steps > maxSteps:
		b.passed(maxSteps, "statements")
	case b.operands > maxOperands:
		b.passed(maxOperands, "qubit operands")
	case b.watch != nil:
		b.err = b.watch(b.steps, b.operands)
	}
	return b.err == nil
}

func (b *budget) limitDefinitions(count int) {
	if count > maxDefinitions {
		b.passed(maxDefinitions, "gate definitions")
	}
}

func (b *budget) passed(limit int64, what string) {
	b.fail("the circuit has %s gates and is too large to export: with each shared block counted once, it passes the limit of %s %s",
		humanize.Comma(b.circuitGates), humanize.Comma(limit), what)
}

func (b *budget) fail(format string, args ...any) {
	if b.err == nil {
		b.err = fmt.Errorf(format, args...)
	}
}

// checkExpanded refuses too many gates for version 2, counted before or after decomposition.
func checkExpanded(gates int64, when string) error {
	if gates <= maxExpandedGates {
		return nil
	}
	return fmt.Errorf("the circuit has %s gates %s decomposition, and the limit for OpenQASM 2 is %s; "+
		"OpenQASM 3 keeps its loops and controls",
		humanize.Comma(gates), when, humanize.Comma(maxExpandedGates))
}

func checkBytes(size int64) error {
	if size <= maxBytes {
		return nil
	}
	return fmt.Errorf("the output would take %s, and the limit is %s", humanize.IBytes(uint64(size)), humanize.IBytes(maxBytes))
}
