package tally

import (
	"math"
	"slices"
)

// A wire's level is the last layer that uses it. A block maps the levels before it to those after it, and that map is
// linear in the max-plus algebra. So raising all the levels alike commutes with it, and it has a matrix.

// unreached is the level of a wire that no path leads to. It stays negative whatever is added to it.
const unreached = math.MinInt64 / 2

// timing is what has been learnt of a block's map.
type timing struct {
	index int
	// before and after are the levels around its last run.
	before, after []int64
	// runs and work count the times that its steps have been run, and what that took in all.
	runs, work int64
	matrix     matrix
}

// matrix lists for each wire the longest paths that end on it.
type matrix [][]path

type path struct {
	from   int
	layers int64
}

// Depth returns the number of layers in a block.
func (b *Book) Depth(block *Block) int64 {
	levels := make([]int64, block.width)
	b.run(block, levels)
	return slices.Max(append(levels, 0))
}

// run moves the levels past a block, in the cheapest way that is known.
func (b *Book) run(block *Block, levels []int64) {
	if block.width == 0 || b.Err() != nil {
		return
	}
	b.work += int64(block.width)
	if rise, alike := riseFrom(block.before, levels); alike {
		raise(levels, block.after, rise)
		return
	}
	// A matrix costs a run for each wire, so it is made once as many have been spent without it.
	width := int64(block.width)
	if block.matrix == nil && block.runs > width && block.work/block.runs > width*width {
		block.matrix = b.matrixOf(block.width, func(levels []int64) { b.repeat(block, levels) })
	}
	before, workBefore := slices.Clone(levels), b.work
	if block.matrix != nil {
		b.apply(block.matrix, before, levels)
	} else {
		b.repeat(block, levels)
	}
	block.runs, block.work = block.runs+1, block.work+b.work-workBefore
	block.before, block.after = before, append(block.after[:0], levels...)
}

// repeat runs a block's turns until one raises all the levels alike, as every later one then does.
// If none soon does, it squares the matrix of a turn.
func (b *Book) repeat(block *Block, levels []int64) {
	if block.times == 1 {
		b.turn(block, levels)
		return
	}
	left, before := block.times, make([]int64, block.width)
	for patience := 2*block.width + 8; left > 0 && patience > 0 && b.err == nil; patience-- {
		copy(before, levels)
		b.turn(block, levels)
		left--
		if rise, alike := riseFrom(before, levels); alike {
			raise(levels, levels, rise*left)
			return
		}
	}
	if left == 0 {
		return
	}
	power := b.matrixOf(block.width, func(levels []int64) { b.turn(block, levels) })
	for ; left > 0 && b.Err() == nil; left /= 2 {
		if left%2 == 1 {
			b.apply(power, slices.Clone(levels), levels)
		}
		if half := power; left > 1 {
			power = b.matrixOf(block.width, func(levels []int64) {
				b.apply(half, levels, before)
				b.apply(half, before, levels)
			})
			b.spend(-half.bytes())
		}
	}
	b.spend(-power.bytes())
}

func (b *Book) turn(block *Block, levels []int64) {
	var inner []int64
	for _, step := range block.steps {
		b.work += int64(len(step.Wires))
		if step.Block == nil {
			place(step.Wires, levels)
			continue
		}
		inner = inner[:0]
		for _, wire := range step.Wires {
			inner = append(inner, levels[wire])
		}
		b.run(step.Block, inner)
		for i, wire := range step.Wires {
			levels[wire] = inner[i]
		}
	}
}

// place puts a gate in the first layer after all that use its wires.
func place(wires []int, levels []int64) {
	level := int64(unreached)
	for _, wire := range wires {
		level = max(level, levels[wire])
	}
	level = raised(level, 1)
	for _, wire := range wires {
		levels[wire] = level
	}
}

// riseFrom reports whether all the levels are equally far above some earlier ones, and how far.
func riseFrom(before, levels []int64) (rise int64, alike bool) {
	first := slices.IndexFunc(levels, func(level int64) bool { return level >= 0 })
	if before == nil || first < 0 || before[first] < 0 {
		return 0, false
	}
	rise = levels[first] - before[first]
	for wire, level := range levels {
		if level != raised(before[wire], rise) {
			return 0, false
		}
	}
	return rise, true
}

func raised(level, rise int64) int64 {
	if level < 0 {
		return unreached
	}
	return level + rise
}

func raise(levels, from []int64, rise int64) {
	for wire, level := range from {
		levels[wire] = raised(level, rise)
	}
}

// matrixOf finds the matrix of a map by following the paths from each wire alone.
func (b *Book) matrixOf(width int, run func(levels []int64)) matrix {
	m, levels := make(matrix, width), make([]int64, width)
	for from := 0; from < width && b.Err() == nil; from++ {
		for wire := range levels {
			levels[wire] = unreached
		}
		levels[from] = 0
		run(levels)
		for wire, level := range levels {
			if level >= 0 {
				m[wire] = append(m[wire], path{from, level})
				b.spend(pathBytes)
			}
		}
	}
	return m
}

// pathBytes allows for the spare room of a growing list.
const pathBytes = 32

func (m matrix) bytes() (bytes int) {
	for _, paths := range m {
		bytes += pathBytes * len(paths)
	}
	return bytes
}

func (b *Book) apply(m matrix, before, after []int64) {
	for wire, paths := range m {
		level := int64(unreached)
		for _, p := range paths {
			level = max(level, before[p.from]+p.layers)
		}
		after[wire] = raised(level, 0)
		b.work += int64(len(paths))
	}
}
