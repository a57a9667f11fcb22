package build

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

// mustBeRun holds the effects that keep a loop or a call in a run from being built when it is looked into.
const mustBeRun = syntax.Computes | syntax.Measures | syntax.UsesBits | syntax.UsesGlobals

// counted is a for loop whose turns are known.
type counted struct {
	*syntax.Statement
	count int64
	at    func(int64) number
	info  circuits.Info
}

func (b *builder) loop(s *syntax.Statement) flow {
	if b.run != nil && s.Effects&mustBeRun == 0 {
		b.freeze(s).loop(s)
		b.run.nodes += 2 // the loop, and one turn
		return onward
	}
	if b.loops >= 62 {
		s.Fail("loops may nest 62 deep")
	}
	l := counted{Statement: s}
	l.count, l.at = b.members(s.Value)
	if l.count > 0 {
		b.noteIndex(l, 0)
		b.noteIndex(l, l.count-1)
	}
	l.info = circuits.Info{
		Kind: circuits.ForBlock, Name: "for", Label: "for " + s.Variable.Name, Brief: fmt.Sprint(l.count, " turns"),
		About: fmt.Sprintf("runs its body %d times", l.count),
	}.At(b.place(s.Place))
	if b.run == nil {
		b.emit(b.built(l))
		return onward
	}
	return b.runLoop(s, l.info, func(inside *builder, i int64) *builder {
		if i == l.count {
			return nil
		}
		return inside.turn(l, i, 0)
	})
}

// turn returns a builder for one turn, whose index has an origin of its own.
func (b *builder) turn(l counted, i int64, own origins) *builder {
	index := b.converted(l.Value, l.at(i), b.typeOf(l.Variable))
	index.from |= own
	label := l.Variable.Name + " = " + index.String()
	if !index.IsWhole() {
		label = fmt.Sprintf("%s = %.6g", l.Variable.Name, index.Float())
	}
	inner := b.opened(turnInfo(label, l.info))
	inner.loops++
	inner.bind(l.Variable, holding(index))
	return inner
}

func turnInfo(label string, loop circuits.Info) circuits.Info {
	return circuits.Info{
		Kind: circuits.TurnBlock, Name: "turn", Label: label, About: "is one turn of the loop", Line: loop.Line, Offset: loop.Offset,
	}
}

func (b *builder) while(s *syntax.Statement) flow {
	info := circuits.Info{Kind: circuits.ForBlock, Name: "while", Brief: brief(s.Value)}.At(b.place(s.Place))
	info.About = "runs its body as long as " + info.Brief
	start := b.run.work
	return b.runLoop(s, info, func(inside *builder, i int64) *builder {
		if !inside.holds(s.Value) {
			return nil
		}
		if inside.out.Len() >= maxTurns {
			s.Fail("this loop has not ended within the limit of %d turns", maxTurns)
		}
		if b.run.work-max(start, b.run.lastOutcome) > maxUnmeasured*statementWork {
			s.Fail("this loop has not ended within the limit of %d statements in which no new outcome is read", maxUnmeasured)
		}
		return inside.opened(turnInfo("turn "+strconv.FormatInt(i+1, 10), info))
	})
}

// runLoop runs a loop's body in each builder that next gives.
func (b *builder) runLoop(s *syntax.Statement, info circuits.Info, next func(inside *builder, i int64) *builder) flow {
	inside, ending := b.opened(info), onward
	b.run.loops = append(b.run.loops, startedLoop{s, b.run.work})
	for i := int64(0); ending != broken && ending != returned; i++ {
		b.spend(s.Place, statementWork)
		b.run.at(inside, s.Place)
		turn := next(inside, i)
		if turn == nil {
			break
		}
		ending = turn.block(s.Body)
		inside.close(turn)
	}
	b.close(inside)
	b.run.loops = b.run.loops[:len(b.run.loops)-1]
	if ending == returned {
		return returned
	}
	return onward
}

// blameLoop fails at the innermost loop that has done most of a run's work, if one has.
func (r *run) blameLoop(limit string) {
	for _, l := range slices.Backward(r.loops) {
		if l.since < r.work/2 {
			l.Fail("this loop has not ended within %s", limit)
		}
	}
}

// built returns a loop whose turns are built when they are looked into.
func (b *builder) built(l counted) circuits.Node {
	if l.count == 0 {
		return circuits.Sequence(l.info)
	}
	own := parameters << (b.loops + 1)
	build := func(outer *builder, i int64) *builder {
		inner := outer.turn(l, i, own)
		inner.block(l.Body)
		return inner
	}
	first := build(b, 0)
	b.absorb(first, own)
	each, total, even := first.out.Gates(), first.out.Gates(), true
	isDecisive, isRisky := first.decisive&own != 0, first.risky&own != 0
	for i := int64(1); i < l.count && (isDecisive || isRisky && b.canSpare()); i++ {
		other := build(b, i)
		b.absorb(other, own)
		b.spend(l.Place, statementWork)
		total, even = min(total+other.out.Gates(), circuits.MaxGates), even && other.out.Gates() == each
	}

	later := b.later()
	turn := func(i int64) circuits.Node { return build(later, i).out.node() }
	switch asserts := l.Effects&syntax.Asserts != 0; {
	case total == 0 && asserts && (isDecisive || b.checker.NamesVariables()):
		all := b.opened(l.info)
		for i := range l.count {
			all.out.Append(build(b, i).out.node())
		}
		return all.out.node()
	case total == 0:
		return circuits.Sequence(l.info, first.out.node())
	case first.used&own == 0:
		return circuits.Repeat(l.info, l.count, first.asAnyTurn(l))
	case even:
		return circuits.Loop(l.info, l.count, each, func(i int64) circuits.Node {
			return rebuilt(each, func() []circuits.Node { return []circuits.Node{turn(i)} })[0]
		})
	}
	return circuits.Deferred(l.info, total, func() []circuits.Node {
		return rebuilt(total, func() (all []circuits.Node) {
			for i := range l.count {
				all = append(all, turn(i))
			}
			return all
		})
	})
}

// asAnyTurn returns a turn that has not used its index, so that it can stand for all.
func (b *builder) asAnyTurn(l counted) circuits.Node {
	index := b.locals
	for index.Variable != l.Variable {
		index = index.outer
	}
	index.loop, b.out.info.Label = &l, ""
	return b.out.node()
}

// rebuilt builds a block that has been checked before. It can fail only by an
// angle that has no value in this turn or call. Then it gives gates with that
// angle, which a simulator refuses when it comes to them.
func rebuilt(gates int64, build func() []circuits.Node) (nodes []circuits.Node) {
	if err := syntax.Catch(func() { nodes = build() }); err != nil {
		cause, _, _ := strings.Cut(err.Error(), "\n")
		broken := circuits.Leaf(circuits.Gate{Kind: circuits.GlobalPhase, Angles: [4]float64{math.NaN()}, Note: cause})
		return []circuits.Node{circuits.Repeat(circuits.Info{Name: "error", About: cause}, gates, broken)}
	}
	return nodes
}
