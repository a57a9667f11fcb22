package why

import (
	"cmp"
	"context"
	"errors"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/document"
)

// Contrast is the state just after a suspect's first use that changes anything, as it is and as it would be with the repair.
type Contrast struct {
	// Start and End are the positions before and after that use, in the circuit as it stands.
	Start, End int64
	// Rows has the amplitudes that differ most first, from among the largest of either state.
	Rows []ContrastRow
}

// ContrastRow is one basis state. A global phase is taken out of ShouldBe.
type ContrastRow struct {
	Basis        sim.Bits
	Is, ShouldBe complex128
}

// Differs reports whether the two amplitudes differ by more than rounding.
func (r ContrastRow) Differs() bool { return cmplx.Abs(r.Is-r.ShouldBe) > 1e-9 }

// mostUses bounds the uses that are looked through, and contrastRows the amplitudes of each state.
const mostUses, contrastRows = 32, 64

// Contrast simulates the file with and without the repair, each in half the budget. Measurements go as in a history, or else by the seed.
func (s Suspect) Contrast(ctx context.Context, d *document.Document, options sim.Options, history []sim.Measurement) (Contrast, error) {
	edited, err := d.WithText(s.edit.applied(d.Text().Text))
	if err != nil {
		return Contrast{}, err
	}
	options.Memory = max(options.Budget()/2, 1)
	own, err := newFollower(d, s.edit.start, s.edit.end, options)
	if err != nil {
		return Contrast{}, err
	}
	repaired, err := newFollower(edited, s.edit.start, s.edit.start+len(s.edit.text), options)
	if err != nil {
		return Contrast{}, err
	}
	for _, m := range history {
		if !m.Asked {
			own.Choose(m.Position, m.Value)
			repaired.Choose(m.Position, m.Value)
		}
	}
	var first *Contrast
	for range mostUses {
		start, isFound, err := own.nextUse(ctx)
		if err == nil && isFound {
			err = repaired.keepUp(ctx, start-own.before)
		}
		if err != nil || !isFound {
			break
		}
		c := Contrast{Start: start, End: own.Position(), Rows: contrastOf(own.State().Within(ctx), repaired.State().Within(ctx))}
		if slices.ContainsFunc(c.Rows, ContrastRow.Differs) {
			return c, ctx.Err()
		}
		first = cmp.Or(first, &c)
	}
	if first == nil {
		return Contrast{}, cmp.Or(ctx.Err(), errors.New("with these outcomes, the run does not come to that statement"))
	}
	return *first, ctx.Err()
}

// follower is a simulator that goes from one use of some statements to the next.
type follower struct {
	*sim.Simulator
	// start and end bound the statements' offsets, and before is the position at which the search for the last use began.
	start, end int
	before     int64
}

func newFollower(d *document.Document, start, end int, options sim.Options) (*follower, error) {
	simulator, err := sim.New(d.QASM.Circuit, options)
	return &follower{Simulator: simulator, start: start, end: end}, err
}

// useAt returns the outermost node that starts at a position and comes from the statements.
func (f *follower) useAt(position int64) (circuits.Frame, bool) {
	for _, frame := range f.Circuit().Path(position) {
		if frame.Start == position && f.isOwn(frame) {
			return frame, true
		}
	}
	return circuits.Frame{}, false
}

func (f *follower) isOwn(frame circuits.Frame) bool {
	place := frame.Place()
	return frame.Gates() > 0 && place.Line > 0 && int(place.Offset) > f.start && int(place.Offset) <= f.end
}

// nextUse moves past the next use, and returns where that starts.
func (f *follower) nextUse(ctx context.Context) (start int64, isFound bool, err error) {
	f.before = f.Position()
	for from := f.before; ; {
		known := f.Circuit()
		isUse := func(path []circuits.Frame) bool { return f.isOwn(path[len(path)-1]) }
		frame, isFound, err := known.Find(ctx, circuits.Search{From: from, To: known.Gates(), Match: isUse})
		if isFound && err == nil {
			return frame.Start, true, f.passUse(ctx, frame.Start)
		}
		if err != nil || !known.Unfinished() {
			return 0, false, err
		}
		from = known.Gates()
		if err := f.Extend(ctx); err != nil {
			return 0, false, err
		}
	}
}

// keepUp goes on by as many gates as the other circuit had before its use, and then past the use here.
func (f *follower) keepUp(ctx context.Context, gates int64) error {
	return f.passUse(ctx, f.Position()+gates)
}

// passUse moves past each of the statements that runs from a position on, once.
func (f *follower) passUse(ctx context.Context, position int64) error {
	for last := int32(0); ; {
		if err := f.Seek(ctx, position); err != nil {
			return err
		}
		frame, isUse := f.useAt(position)
		if !isUse || frame.Place().Offset <= last {
			return nil
		}
		position, last = frame.End(), frame.Place().Offset
	}
}

func contrastOf(is, shouldBe sim.State) (rows []ContrastRow) {
	for _, a := range slices.Concat(is.Top(contrastRows), shouldBe.Top(contrastRows)) {
		if !slices.ContainsFunc(rows, func(r ContrastRow) bool { return r.Basis.Compare(a.Basis) == 0 }) {
			rows = append(rows, ContrastRow{a.Basis, is.Amplitude(a.Basis), shouldBe.Amplitude(a.Basis)})
		}
	}
	// The phase that is taken out is the one that lets the most rows agree.
	turn, most := complex(1, 0), -1
	for _, candidate := range append([]ContrastRow{{Is: 1, ShouldBe: 1}}, rows...) {
		if candidate.Is == 0 || candidate.ShouldBe == 0 {
			continue
		}
		phase, agreeing := cmplx.Rect(1, cmplx.Phase(candidate.Is/candidate.ShouldBe)), 0
		for _, row := range rows {
			if !(ContrastRow{Is: row.Is, ShouldBe: row.ShouldBe * phase}).Differs() {
				agreeing++
			}
		}
		if agreeing > most {
			turn, most = phase, agreeing
		}
	}
	for i := range rows {
		rows[i].ShouldBe *= turn
	}
	distance := func(r ContrastRow) int { return int(1e6 * cmplx.Abs(r.Is-r.ShouldBe)) }
	slices.SortStableFunc(rows, func(a, b ContrastRow) int { return cmp.Or(distance(b)-distance(a), a.Basis.Compare(b.Basis)) })
	return rows
}
