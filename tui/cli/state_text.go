package cli

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
)

func (o stateOutput) writeText(w io.Writer) error {
	if err := printSteps(w, o.steps); err != nil {
		return err
	}
	var text report
	o.reportSummary(&text)
	marginals := slices.DeleteFunc(slices.Clone(o.Marginals), func(m debug.Marginal) bool { return m.Register.Size == 0 })

	text.line("")
	text.row("register", "value", "probability")
	for _, marginal := range marginals {
		text.rows(o.valueRows(marginal))
	}

	text.line("")
	var heading []string
	for _, marginal := range marginals {
		heading = append(heading, marginal.Register.Name)
	}
	text.row(append(heading, "amplitude", "probability")...)
	text.rows(o.amplitudeRows(marginals))

	if o.counts != nil {
		text.line("")
		text.row("outcome", "shots")
		text.rows(o.countRows())
	}
	return cmp.Or(text.print(w), o.state.Err())
}

func (o stateOutput) reportSummary(text *report) {
	s, d := o.Snapshot, o.document
	text.line("%s", d.Title)
	text.row("position", fmt.Sprintf("%s of %s gates, in %s",
		humanize.Comma(s.Position), humanize.Comma(s.Circuit.Gates()), strings.Join(blockNames(s), "/")))
	text.row("state", fmt.Sprintf("%d qubits, %s, %s non-zero amplitudes", s.Circuit.Qubits(), s.Engine, humanize.Comma(int64(s.NonZero))))
	if last := s.Path[len(s.Path)-1]; last.IsGate() {
		text.row("next", s.Circuit.Describe(last.Node))
	}
	if d.Program != nil && d.Program.Rounding > 0 {
		text.row("rounding", fmt.Sprintf("returns are rounded by at most %.3g, which ε = %.4g includes", d.Program.Rounding, d.Program.Epsilon))
	}
	if d.QASM != nil && (s.Circuit.Bits() > 0 || o.counts != nil) {
		text.row("seed", fmt.Sprint(o.seed))
	}
	for _, register := range s.Circuit.Classical {
		text.row("bits", register.Name+" = "+sim.FormatBits(s.Bits[register.First:register.End()]))
	}
	if closing := len(s.Circuit.Readout); closing > 0 && o.counts == nil {
		text.row("readout", fmt.Sprintf("%d closing measurements are not applied; --shots N counts their outcomes", closing))
	}
	if s.Given != "" {
		text.row("given", fmt.Sprintf("%s, which has probability %.9g", source.Printable(s.Given), s.Chance))
	}
	for _, watch := range s.Watches {
		text.row("watch", fmt.Sprintf("%s = %v", source.Printable(watch.Text), watch.Reading))
	}
}

func (o stateOutput) valueRows(marginal debug.Marginal) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		name, more := marginal.Register.Name, marginal.Possible
		for value := range o.values(marginal) {
			if !yield([]string{name, value.Value.Label(marginal.Register), fmt.Sprintf("%.9f", value.P)}) {
				return
			}
			name, more = "", more-1
		}
		if more > 0 {
			yield([]string{"", humanize.Comma(int64(more)) + " more", ""})
		}
	}
}

func (o stateOutput) amplitudeRows(marginals []debug.Marginal) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		var cells []string
		for a := range o.amplitudes {
			cells = cells[:0]
			for _, marginal := range marginals {
				cells = append(cells, a.Basis.Slice(marginal.Register.Span).Label(marginal.Register))
			}
			amplitude := strings.ReplaceAll(fmt.Sprintf("%+.9f %+.9fi", real(a.Value), imag(a.Value)), "-0.000000000", "+0.000000000")
			if !yield(append(cells, amplitude, fmt.Sprintf("%.9f", a.P()))) {
				return
			}
		}
	}
}

func (o stateOutput) countRows() iter.Seq[[]string] {
	commonestFirst := func(a, b string) int { return cmp.Or(o.counts[b]-o.counts[a], cmp.Compare(a, b)) }
	outcomes := slices.SortedFunc(maps.Keys(o.counts), commonestFirst)
	return func(yield func([]string) bool) {
		for _, outcome := range outcomes {
			if !yield([]string{outcome, strconv.Itoa(o.counts[outcome])}) {
				return
			}
		}
	}
}
