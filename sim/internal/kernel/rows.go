package kernel

//go:generate go run -C generate ./rows -out ../rows_avx_amd64.s -stubs ../rows_avx_amd64.go -pkg kernel

func addRowsPortable(v, factors, rows []complex128) {
	for k, factor := range factors {
		if factor == 0 {
			continue
		}
		for i, entry := range rows[k*len(v):][:len(v)] {
			v[i] += factor * entry
		}
	}
}

func removePartPortable(v, unit []complex128) complex128 {
	part := dotPortable(unit, v)
	for i, entry := range unit {
		v[i] -= part * entry
	}
	return part
}
