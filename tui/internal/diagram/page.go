package diagram

// page is what is in sight while the cursor is at some pieces of a stretch.
type page struct {
	stretch *stretch
	// first and end bound those pieces.
	first, end int
	// left is the x in the stretch of the first cell shown. It may lie in the stretch before.
	left  int
	wires []wire
}

// pageOf returns the page of a piece. Pages are found from the stretch's start: each has as many pieces as fit.
func (l *layout) pageOf(at place) page {
	p := page{stretch: l.stretch(at.stretch)}
	pieces := p.stretch.pieces
	if len(pieces) == 0 {
		p.wires = l.wiresFor(l.choice(), nil)
		return p
	}
	for p.end <= at.piece {
		p.first = p.end
		p.end, p.left = l.fitAcross(p.stretch, p.first)
	}
	across := pieces[:p.end]
	var chosen choice
	for p.end = p.first; p.end <= at.piece; {
		p.first = p.end
		chosen = l.choice()
		p.end += chosen.fitDown(across[p.first:])
	}
	p.wires = l.wiresFor(chosen, across[p.first:p.end])
	return p
}

// fitAcross returns the end of the pieces, from one on, whose columns fit side by side, and where to start showing them.
func (l *layout) fitAcross(s *stretch, first int) (end, left int) {
	isFirst, isLast := s.index == 0, s.index == l.last()
	margin := l.span / 8 // what is seen of the pages before and after
	if isFirst && isLast && s.width <= l.span {
		margin = 0
	}
	from, to := s.width, 0
	for end = first; end < len(s.pieces); end++ {
		c := s.columns[s.pieces[end].column]
		if end > first && max(to, c.x+c.width)-min(from, c.x) > l.span-2*margin {
			break
		}
		from, to = min(from, c.x), max(to, c.x+c.width)
	}
	left = from - min(margin, max(l.span-(to-from), 0))
	if isLast && !l.circuit.Unfinished() {
		left = min(left, s.width-l.span)
	}
	if isFirst {
		left = max(left, 0)
	}
	return end, left
}

// inSight returns the columns of a page, with x counted from its left edge. They may come from several stretches,
// and the first and the last may be cut.
func (l *layout) inSight(p page) (columns []column) {
	const mostStretches = 4
	index, x := p.stretch.index, -p.left
	for ; x > 0 && index > max(p.stretch.index-mostStretches, 0); index-- {
		x -= l.stretch(index - 1).width
	}
	for ; x < l.span && index <= min(l.last(), p.stretch.index+mostStretches); index++ {
		s := l.stretch(index)
		for _, c := range s.columns {
			c.x += x
			if c.x+c.width > 0 && c.x < l.span {
				columns = append(columns, c)
			}
		}
		x += s.width
	}
	return columns
}
