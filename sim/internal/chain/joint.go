package chain

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// mostTabled is the most qubits whose values are summed in a table, and not in a map.
	mostTabled = 16
	// mostKept is the most qubits of the tail whose table is kept while only the head changes.
	mostKept = 20
	// mostPrefixes bounds the walk through a joint distribution, to a few seconds.
	mostPrefixes = 1 << 19
)

var errTooManyValues = errors.New("those qubits have too many possible values to sum over on the chain engine; name fewer")

func (s *state) Amplitude(basis engine.Bits) (amplitude complex128) {
	m := &meter.Meter{}
	for _, b := range s.branches {
		reached := []complex128{1}
		for _, site := range b.head {
			next := make([]complex128, site.Right)
			for state, part := range reached {
				for _, e := range trellis.WithValue(site.Row(int32(state)), basis.Field(site.Span)) {
					next[e.Next] += part * e.Amplitude
				}
			}
			reached = next
		}
		for end, rest := range b.tail.Amplitudes(m, basis.Slice(s.tail)) {
			amplitude += reached[end] * rest
		}
	}
	return amplitude
}

func (s *state) Ones(allowed engine.Allowance) ([]float64, error) {
	q, err := s.ask(allowed)
	if err != nil {
		return nil, err
	}
	ones := make([]float64, s.Qubits())
	for _, v := range q.views {
		marginals, err := q.marginalsOf(v)
		if err != nil {
			return nil, err
		}
		for site, outcomes := range marginals {
			for _, o := range outcomes {
				for rest := o.value; rest != 0; rest &= rest - 1 {
					ones[v.sites[site].Span.First+bits.TrailingZeros64(rest)] += o.p
				}
			}
		}
	}
	return ones, nil
}

func (s *state) Table(allowed engine.Allowance, qubits []int) ([]float64, error) {
	var span circuits.Span
	if runs := engine.Runs(qubits); len(runs) == 1 && !s.inHead(runs[0].First) && len(qubits) <= mostKept {
		span = runs[0]
	}
	if table := s.tailTables[span]; table != nil {
		return slices.Clone(table), nil
	}
	if !s.hasHead() && span.Size == 1 && s.viewed == nil {
		return s.qubitTable(allowed, span.First)
	}
	table := make([]float64, 1<<len(qubits))
	if err := s.parts(allowed, qubits, func(value uint64, p float64) { table[value] += p }); err != nil {
		return nil, err
	}
	if span.Size > 0 && s.hasHead() {
		if len(s.tailTables) == 0 || len(s.tailTables) > 8 {
			s.tailTables = map[circuits.Span][]float64{}
		}
		s.tailTables[span] = slices.Clone(table)
	}
	return table, nil
}

// qubitTable reads one qubit of a state with no head from the tail's centre, which spares a measurement the views.
func (s *state) qubitTable(allowed engine.Allowance, qubit int) ([]float64, error) {
	b, c := s.branches[0], s.begin(allowed)
	var shares [2]float64
	b.tail, shares = b.tail.Shares(c.Meter, qubit)
	return shares[:], s.commit(c, []branch{b})
}

func (s *state) Joint(allowed engine.Allowance, qubits []int, visit func(value uint64, p float64)) error {
	if len(qubits) <= mostTabled {
		table, err := s.Table(allowed, qubits)
		engine.VisitTable(table, 0, visit)
		return err
	}
	if len(s.branches) == 1 {
		return s.parts(allowed, qubits, visit)
	}
	return s.sparseJoint(allowed, qubits, visit)
}

// sparseJoint is Joint without a table. It visits the values in rising order.
func (s *state) sparseJoint(allowed engine.Allowance, qubits []int, visit func(value uint64, p float64)) error {
	var parts []outcome
	most := int(allowed.Bytes / 64)
	err := s.parts(allowed, qubits, func(value uint64, p float64) {
		if len(parts) <= most {
			parts = append(parts, outcome{value, p})
		}
	})
	if err == nil && len(parts) > most {
		return fmt.Errorf("the possible values of %d qubits are %w", len(qubits), engine.ErrMemory)
	}
	for _, o := range summed(parts) {
		visit(o.value, o.p)
	}
	return err
}

// parts visits each possible value of some qubits once for each branch that has it.
func (s *state) parts(allowed engine.Allowance, qubits []int, visit func(value uint64, p float64)) error {
	q, err := s.ask(allowed)
	if err != nil {
		return err
	}
	w := jointWalk{question: q, picks: s.pickFrom(q.views[0].sites, qubits), visit: visit}
	for _, v := range q.views {
		w.view = v
		if len(w.picks.sites) == 1 {
			err = w.oneSite()
		} else {
			err = w.from(0, 0, trellis.Unit(), 0)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// jointWalk goes depth first through the values that some qubits have in one view.
type jointWalk struct {
	question
	view     *view
	picks    picks
	visit    func(value uint64, p float64)
	prefixes int
}

func (w *jointWalk) oneSite() error {
	marginals, err := w.marginalsOf(w.view)
	if err != nil {
		return err
	}
	p := &w.picks.sites[0]
	parts := slices.Clone(marginals[p.site])
	for i := range parts {
		parts[i].value = p.read(parts[i].value)
	}
	for _, o := range summed(parts) {
		if o.p > engine.Negligible {
			w.visit(o.value, o.p)
		}
	}
	return nil
}

// from goes on with one of the picks, given the environment at a bond before it and the value so far.
func (w *jointWalk) from(pick, bond int, left *trellis.Environment, value uint64) error {
	w.prefixes++
	if w.prefixes > mostPrefixes {
		return errTooManyValues
	}
	p := &w.picks.sites[pick]
	left, err := w.carry(left, w.view, w.view, bond, p.site)
	if err != nil {
		return err
	}
	for _, o := range w.outcomesAt(w.view, p.site, left, p.mask) {
		switch {
		case o.p <= engine.Negligible:
		case p.site == w.picks.last():
			w.visit(value|p.read(o.value), o.p)
		default:
			next, err := w.Across(left, rightward(w.view, w.view, p.site), trellis.Match{Mask: p.mask, Ket: o.value, Bra: o.value})
			if err == nil {
				err = w.from(pick+1, p.site+1, next, value|p.read(o.value))
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
