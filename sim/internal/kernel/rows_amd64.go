//go:build !purego

package kernel

// AddRows adds factors[k] times row k to v, for each k. The rows are as long as v, and lie one after another.
func AddRows(v, factors, rows []complex128) {
	if !hasAVX || len(v) == 0 || len(factors) == 0 {
		addRowsPortable(v, factors, rows)
		return
	}
	_ = rows[len(v)*len(factors)-1]
	addRowsAVX(&v[0], &factors[0], &rows[0], len(v), len(factors))
}

// RemovePart subtracts from v its part along a unit vector of the same length, and returns ⟨unit|v⟩.
func RemovePart(v, unit []complex128) (part complex128) {
	if !hasAVX || len(unit) == 0 {
		return removePartPortable(v, unit)
	}
	_ = v[len(unit)-1]
	removePartAVX(&v[0], &unit[0], len(unit), &part)
	return part
}
