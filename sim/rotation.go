package sim

import "math"

// The two sides of a state, by whether the oracle marks them.
const (
	unmarked = iota
	marked
)

// rotation is Q^k for one ψ = cos α·b + sin α·g, where b and g are the unit
// vectors along its unmarked and marked parts. For v = c_b·b + c_g·g + rest,
//
//	Q^k v = (c_b cos 2kα − c_g sin 2kα)·b + (c_b sin 2kα + c_g cos 2kα)·g + (−O)^k·rest
type rotation struct {
	// keep is what (−O)^k multiplies each side by.
	keep     [2]float64
	inverse  [2]float64 // 1 over the length of each side of ψ, or 0 if it has none
	sin, cos float64
}

// newRotation is given the squared length of each side of ψ, at any scale.
func newRotation(weights [2]float64, power int64) rotation {
	r := rotation{keep: [2]float64{unmarked: float64(1 - 2*(power&1)), marked: 1}}
	alpha := math.Atan2(math.Sqrt(weights[marked]), math.Sqrt(weights[unmarked]))
	r.sin, r.cos = math.Sincos(2 * float64(power) * alpha)
	for side, weight := range weights {
		if weight > 1e-200 {
			r.inverse[side] = 1 / math.Sqrt(weight)
		}
	}
	return r
}

// additions is given ⟨ψ|v⟩ over each side. On each side, Q^k v is keep·v plus
// the result times ψ.
func (r *rotation) additions(overlaps [2]complex128) [2]complex128 {
	b, g := times(overlaps[unmarked], r.inverse[unmarked]), times(overlaps[marked], r.inverse[marked])
	return [2]complex128{
		unmarked: times(times(b, r.cos-r.keep[unmarked])-times(g, r.sin), r.inverse[unmarked]),
		marked:   times(times(b, r.sin)+times(g, r.cos-r.keep[marked]), r.inverse[marked]),
	}
}

func times(a complex128, x float64) complex128 { return complex(real(a)*x, imag(a)*x) }
