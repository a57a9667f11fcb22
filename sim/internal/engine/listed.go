package engine

import (
	"iter"
	"math/bits"
	"slices"
)

// This file serves the engines that can list their amplitudes.

const (
	// MostBatched bounds a batch of gates.
	MostBatched = 1024
	// MostReducedQubits bounds a reduced state, whose spectrum then takes seconds.
	MostReducedQubits = 10
)

// SampleListed is [Questions.Sample], given each possible basis state with its probability.
func SampleListed(listed iter.Seq2[Bits, float64], draws []float64, visit func(basis Bits, shots int)) {
	total := 0.0
	var last Bits
	for basis, p := range listed {
		total += p
		last = append(last[:0], basis...)
		if len(draws) == 0 {
			return
		}
		if draws[0] < total {
			taken, _ := slices.BinarySearch(draws, total)
			visit(basis, taken)
			draws = draws[taken:]
		}
	}
	if len(draws) > 0 { // the probabilities sum to a hair under 1
		visit(last, len(draws))
	}
}

// VisitTable is [Questions.Joint], given the table of the values from first on.
func VisitTable(table []float64, first uint64, visit func(value uint64, p float64)) {
	for offset, p := range table {
		if p > Negligible {
			visit(first+uint64(offset), p)
		}
	}
}

// OnesOf returns P(1) for each bit of a table's index, by halving the table.
func OnesOf(table []float64) []float64 {
	ones := make([]float64, bits.Len(uint(len(table)))-1)
	folded := slices.Clone(table)
	for bit := len(ones) - 1; bit >= 0; bit-- {
		for i, p := range folded[1<<bit : 2<<bit] {
			ones[bit] += p
			folded[i] += p
		}
	}
	return ones
}
