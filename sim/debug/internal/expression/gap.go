package expression

import "math"

// Gauge says in numbers how a test stands, so that a search can tell a near miss from a far one.
type Gauge struct {
	// Value is the side of a comparison that was found, and Wanted the side that it is held against.
	// Of a && b it is the first that fails, or else the first, and of a || b the nearer to holding.
	// A test with no comparison has its truth, against 1.
	Value, Wanted float64
	// Gap is 0 for a test that holds, and otherwise the sum of what its comparisons miss by.
	Gap float64
}

// Gauge returns how a test stands. One with no value has an infinite gap.
func (e *Expression) Gauge(world World) Gauge {
	noValue := Gauge{Gap: math.Inf(1)}
	here, err := e.withVariables(world)
	if err != nil {
		return noValue
	}
	s := &scope{World: world}
	gauge := here.root.gauged(s)
	if s.err != nil {
		return noValue
	}
	return gauge
}

func (t term) gauged(s *scope) Gauge {
	if t.gauge != nil {
		return t.gauge(s)
	}
	truth := t.eval(s)
	return Gauge{Value: truth, Wanted: 1, Gap: 1 - truth}
}

// gaugeOf returns the gauge of a test that compares one term with another.
func gaugeOf(test, found, wanted term) func(*scope) Gauge {
	return func(s *scope) Gauge {
		g := Gauge{Value: found.eval(s), Wanted: wanted.eval(s)}
		if test.eval(s) == 0 {
			g.Gap = max(math.Abs(g.Value-g.Wanted), math.SmallestNonzeroFloat64)
		}
		return g
	}
}

// gaugeOfBoth returns the gauge of a && b. Where a fails, b need not have a value.
func gaugeOfBoth(a, b term) func(*scope) Gauge {
	return func(s *scope) Gauge {
		first, own := a.gauged(s), &scope{World: s.World}
		second := b.gauged(own)
		switch {
		case first.Gap > 0 && own.err == nil:
			first.Gap += second.Gap
		case first.Gap == 0 && own.err != nil:
			s.err = own.err
		case first.Gap == 0 && second.Gap > 0:
			return second
		}
		return first
	}
}

// gaugeOfEither returns the gauge of a || b. Where a holds, b need not have a value.
func gaugeOfEither(a, b term) func(*scope) Gauge {
	return func(s *scope) Gauge {
		first := a.gauged(s)
		if first.Gap == 0 {
			return first
		}
		if second := b.gauged(s); second.Gap < first.Gap {
			return second
		}
		return first
	}
}
