//go:build !amd64 || purego

package kernel

// AddRows is documented in rows_amd64.go.
func AddRows(v, factors, rows []complex128) { addRowsPortable(v, factors, rows) }

// RemovePart is documented in rows_amd64.go.
func RemovePart(v, unit []complex128) complex128 { return removePartPortable(v, unit) }
