package engine

import "math"

// The two sides of a state, by whether the oracle marks them.
const (
	Unmarked = iota
	Marked
)

// Rotation is Q^k for one ψ = cos α·b + sin α·g, where b and g are the unit
// vectors along its unmarked and marked parts. For v = c_b·b + c_g·g + rest,
//
//	Q^k v = (c_b cos 2kα − c_g sin 2kα)·b + (c_b sin 2kα + c_g cos 2kα)·g + (−O)^k·rest
type Rotation struct {
	// Keep is what (−O)^k multiplies each side by.
	Keep     [2]float64
	inverse  [2]float64 // 1 over the length of each side of ψ, or 0 if it has none
	sin, cos float64
}

// NewRotation is given the squared length of each side of ψ, at any scale.
func NewRotation(weights [2]float64, power int64) Rotation {
	r := Rotation{Keep: [2]float64{Unmarked: float64(1 - 2*(power&1)), Marked: 1}}
	alpha := math.Atan2(math.Sqrt(weights[Marked]), math.Sqrt(weights[Unmarked]))
	r.sin, r.cos = math.Sincos(2 * float64(power) * alpha)
	for side, weight := range weights {
		if weight > 1e-200 {
			r.inverse[side] = 1 / math.Sqrt(weight)
		}
	}
	return r
}

// Additions is given ⟨ψ|v⟩ over each side. On each side, Q^k v is Keep·v plus
// the result times ψ.
func (r *Rotation) Additions(overlaps [2]complex128) [2]complex128 {
	b, g := Times(overlaps[Unmarked], r.inverse[Unmarked]), Times(overlaps[Marked], r.inverse[Marked])
	return [2]complex128{
		Unmarked: Times(Times(b, r.cos-r.Keep[Unmarked])-Times(g, r.sin), r.inverse[Unmarked]),
		Marked:   Times(Times(b, r.sin)+Times(g, r.cos-r.Keep[Marked]), r.inverse[Marked]),
	}
}
