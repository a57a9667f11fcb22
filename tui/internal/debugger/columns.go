package debugger

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// partQubits is how many qubits of a wide register make a column, where the whole does not fit.
const partQubits = 8

// labelColumn is a register, or a part of a wide one, in the rows in sight.
type labelColumn struct {
	marginal *debug.Marginal
	circuits.Span
	heading string
	// labels has one for each row, or a single one if the rows are alike.
	labels []string
	width  int
}

func (c labelColumn) differs() bool        { return len(c.labels) > 1 }
func (c labelColumn) label(row int) string { return c.labels[min(row, len(c.labels)-1)] }
func (c labelColumn) isPart() bool         { return c.Span != c.marginal.Register.Span }

// labelTable names the rows in sight.
type labelTable struct {
	columns []labelColumn
	// alike has the columns left out since all rows agree in them, and cut says that some others did not fit.
	alike []labelColumn
	cut   bool
}

// newLabelTable has every register if they all fit, and otherwise only those in which the rows differ.
func newLabelTable(v view, rows []debug.Amplitude, width, between int) (table labelTable) {
	if len(rows) == 0 {
		return table
	}
	all := columnsOf(v, rows, width-between)
	if widthOf(all, between) <= width {
		return labelTable{columns: all}
	}
	for _, column := range all {
		if column.differs() {
			table.columns = append(table.columns, column)
		} else {
			table.alike = append(table.alike, column)
		}
	}
	if widthOf(table.columns, between) > width {
		table.columns, table.cut = telling(v, table.columns, width-1-between, between), true
	}
	return table
}

func widthOf(columns []labelColumn, between int) (width int) {
	for _, column := range columns {
		width += column.width + between
	}
	return width
}

// columnsOf returns a column for each register. One of plain qubits that is wider than room comes in parts, the highest first.
func columnsOf(v view, rows []debug.Amplitude, room int) (columns []labelColumn) {
	differing := make(sim.Bits, (v.Circuit.Qubits()+63)/64)
	for _, row := range rows {
		for i := range min(len(row.Basis), len(differing)) {
			differing[i] |= row.Basis[i] ^ rows[0].Basis[i]
		}
	}
	for i := range v.Marginals {
		marginal := &v.Marginals[i]
		register, each := marginal.Register, marginal.Register.Size
		if register.IsPlain() && each > max(room, partQubits) {
			each = partQubits
		}
		for end := register.Size; end > 0; end = (end - 1) / each * each {
			low := (end - 1) / each * each
			column := labelColumn{marginal: marginal, Span: circuits.Span{First: register.First + low, Size: end - low}}
			column.fill(rows, differing)
			column.width = min(column.width, max(room, 1))
			columns = append(columns, column)
		}
	}
	return columns
}

// fill names the column and its rows, given the qubits in which those differ.
func (c *labelColumn) fill(rows []debug.Amplitude, differing sim.Bits) {
	c.heading = c.marginal.Register.Name
	if c.isPart() {
		c.heading = partName(c.marginal.Register, c.Span)
	}
	isAlike := !slices.ContainsFunc(differing.Slice(c.Span), func(word uint64) bool { return word != 0 })
	if isAlike && c.marginal.Content(nil) != debug.Either {
		rows = rows[:1]
	}
	c.width = canvas.Width(c.heading)
	for _, row := range rows {
		var label string
		if value := row.Basis.Slice(c.Span); c.isPart() {
			label = value.Format(c.Size)
		} else {
			label = contentLabel(c.marginal.Register, value, c.marginal.ContentIn(row.Basis))
		}
		c.labels, c.width = append(c.labels, label), max(c.width, canvas.Width(label))
	}
	if !slices.ContainsFunc(c.labels, func(label string) bool { return label != c.labels[0] }) {
		c.labels = c.labels[:1]
	}
}

func partName(register circuits.Register, part circuits.Span) string {
	return fmt.Sprintf("%s[%d:%d]", register.Name, part.End()-1-register.First, part.First-register.First)
}

// telling picks the columns that fit, those nearest to the next gate first. Any that
// tells apart two rows that would look the same goes before those that do not.
func telling(v view, columns []labelColumn, width, between int) (picked []labelColumn) {
	target := v.Circuit.Qubits()
	if gate, ok := v.nextGate(); ok && len(gate.Targets()) > 0 {
		target = gate.Target
	}
	distance := func(c labelColumn) int { return max(c.First-target, target-c.End()+1, 0) }
	slices.SortStableFunc(columns, func(a, b labelColumn) int { return cmp.Or(distance(a)-distance(b), b.First-a.First) })
	// twins has, for each row, the first that looks the same so far.
	twins := make([]int, len(columns[0].labels))
	var spare []labelColumn
	for _, column := range columns {
		if column.width+between > width && len(picked) > 0 {
			continue
		}
		if finer := column.split(twins); slices.Equal(finer, twins) {
			spare = append(spare, column)
		} else {
			twins, picked, width = finer, append(picked, column), width-column.width-between
		}
	}
	for _, column := range spare {
		if column.width+between <= width {
			picked, width = append(picked, column), width-column.width-between
		}
	}
	slices.SortFunc(picked, func(a, b labelColumn) int {
		return cmp.Or(a.marginal.Register.First-b.marginal.Register.First, b.First-a.First)
	})
	return picked
}

// split returns each row's first twin once the column is shown too.
func (c labelColumn) split(twins []int) []int {
	finer := make([]int, len(twins))
	for row, first := range twins {
		for twins[first] != twins[row] || c.labels[first] != c.labels[row] {
			first++
		}
		finer[row] = first
	}
	return finer
}

// summary says what the columns that are left out hold, in about as many cells as it is given.
func (t labelTable) summary(cells int) canvas.Line {
	line := canvas.Line{{Style: canvas.Muted, Text: "in these rows: "}}
	for rest := t.alike; len(rest) > 0 && cells > 0; {
		count := 1
		for count < len(rest) && rest[count-1].runsInto(rest[count]) {
			count++
		}
		first, last := rest[0], rest[count-1]
		name, value := first.heading, first.labels[0]
		switch {
		case count > 1 && first.isPart():
			name, value = partName(first.marginal.Register, circuits.Span{First: last.First, Size: first.End() - last.First}), "0"
		case count > 1:
			name += "…" + last.heading
		}
		line = append(line, canvas.Span{Style: canvas.Muted, Text: name + "=" + value + " "})
		rest, cells = rest[count:], cells-len(name)-2
	}
	return line
}

// runsInto reports whether a column and the next can be summed up as one: they are neighbours, and both unwritten or all zeros.
func (c labelColumn) runsInto(next labelColumn) bool {
	if c.isPart() {
		return c.marginal == next.marginal && c.First == next.End() && !strings.Contains(c.labels[0]+next.labels[0], "1")
	}
	return c.End() == next.First && c.labels[0] == unwrittenMark && next.labels[0] == unwrittenMark
}

// bitsColumn writes whole basis states, or as many of their low qubits as fit.
func bitsColumn(v view, rows []debug.Amplitude, width int) labelColumn {
	heading := canvas.Fitting(width, canvas.Styled(canvas.Muted, "qubit 0 on the right"), canvas.Styled(canvas.Muted, "…q0"))[0].Text
	column := labelColumn{width: max(min(v.Circuit.Qubits(), width), canvas.Width(heading))}
	column.heading = fmt.Sprintf("%*s", column.width, heading)
	for _, row := range rows {
		bits := row.Basis.Format(min(v.Circuit.Qubits(), column.width))
		if len(bits) < v.Circuit.Qubits() {
			bits = "…" + bits[1:]
		}
		column.labels = append(column.labels, fmt.Sprintf("%*s", column.width, bits))
	}
	return column
}
