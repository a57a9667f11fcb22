package cli

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"maps"
	"math/cmplx"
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
	return cmp.Or(text.print(w), o.err())
}

func (o stateOutput) reportSummary(text *report) {
	s, d := o.Snapshot, o.document
	text.line("%s", d.Title)
	gates := humanize.Comma(s.Circuit.Gates()) + " gates"
	if s.Circuit.Unfinished() {
		gates += " or more"
	}
	text.row("position", fmt.Sprintf("%s of %s, in %s", humanize.Comma(s.Position), gates, strings.Join(blockNames(s), "/")))
	text.row("state", fmt.Sprintf("%d qubits, %s, %s non-zero amplitudes", s.Circuit.Qubits(), s.Engine, s.Count()))
	if s.Discarded > 0 {
		text.row("discarded", fmt.Sprintf("a probability of %.2g, as rounding noise", s.Discarded))
	}
	if last := s.Path[len(s.Path)-1]; last.IsGate() {
		text.row("next", s.Circuit.Describe(last.Node))
	}
	if d.Program != nil && d.Program.Rounding > 0 {
		text.row("rounding", fmt.Sprintf("returns are rounded by at most %.3g, which ε = %.4g includes", d.Program.Rounding, d.Program.Epsilon))
	}
	if d.QASM != nil && (s.Circuit.Bits() > 0 || o.counts != nil || d.QASM.Circuit.Unfinished()) {
		text.row("seed", fmt.Sprint(o.seed))
	}
	for _, register := range s.Circuit.Classical {
		text.row("bits", register.Name+" = "+sim.FormatBits(s.Bits[register.First:register.End()]))
	}
	for _, v := range s.Variables {
		if !v.IsRegister {
			text.row("variable", source.Printable(fmt.Sprintf("%s %s = %s", v.Type, v.Name, v.Value)))
		}
	}
	if closing := len(s.Circuit.Readout); closing > 0 && o.counts == nil {
		text.row("readout", fmt.Sprintf("%d closing measurements are not applied; --shots N counts their outcomes", closing))
	}
	if s.Given != "" {
		text.row("given", fmt.Sprintf("%s, which has probability %.9g", source.Printable(s.Given), s.Chance))
	}
	for _, watch := range s.Watches {
		if watch.Err != nil {
			text.row("watch", source.Printable(watch.Text)+" has no value here")
			continue
		}
		text.row("watch", fmt.Sprintf("%s = %v", source.Printable(watch.Text), watch.Reading))
	}
}

func (o stateOutput) valueRows(marginal debug.Marginal) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		name, more := marginal.Register.Name, marginal.Count()
		for value := range o.values(marginal) {
			if !yield([]string{name, value.Value.Label(marginal.Register), smallProbability(value.P)}) {
				return
			}
			name, more = "", more.Less(1)
		}
		if more.N > 0 {
			yield([]string{name, more.String() + " more", ""})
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
			if !yield(append(cells, amplitudeText(a.Value), smallProbability(a.P()))) {
				return
			}
		}
	}
}

// smallProbability writes nine decimals, or an exponent where those would all be 0.
func smallProbability(p float64) string {
	if p > 0 && p < 5e-10 {
		return fmt.Sprintf("%.5e", p)
	}
	return fmt.Sprintf("%.9f", p)
}

func amplitudeText(a complex128) string {
	if cmplx.Abs(a) < 1e-6 {
		return fmt.Sprintf("%+.5e %+.5ei", real(a)+0, imag(a)+0)
	}
	return strings.ReplaceAll(fmt.Sprintf("%+.9f %+.9fi", real(a), imag(a)), "-0.000000000", "+0.000000000")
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
