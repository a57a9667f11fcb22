//go:build !amd64 || purego

package kernel

// These are documented where they choose between the two paths, in dispatch_amd64.go.
var (
	Mix   = mixPortable
	Scale = scalePortable
	Dot   = dotPortable
	Blend = blendPortable
	Tally = tallyPortable
)

var avx2, avx512 = &Set{Name: "AVX2"}, &Set{Name: "AVX-512"}
