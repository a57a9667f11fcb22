package plan

import "github.com/Qtui/qtui/sim/internal/kernel"

// prices gives the time that a pass takes for an amplitude, by its number of targets less 1 and its kind of matrix.
// The unit is a multiply-add at the processor's peak.
type prices [mostTargets][kernel.Complex + 1]float64

var (
	// alone is what the kernels take. The cheap ones wait for the cache.
	alone = prices{
		{kernel.Exchange: 5, kernel.Real: 5.5, kernel.Complex: 7.5},
		{kernel.Exchange: 2.5, kernel.Turns: 9, kernel.Real: 10, kernel.ComplexTurns: 12.5, kernel.Complex: 14},
	}
	// paired counts on an op with one target being paired with another, which halves the price of the two.
	paired = prices{
		{kernel.Exchange: 5, kernel.Real: 5, kernel.Complex: 7},
		{kernel.Exchange: 3, kernel.Turns: 10, kernel.Real: 10, kernel.ComplexTurns: 14, kernel.Complex: 14},
	}
)

// diagonalCost is the price of a diagonal op, which shares one pass with the others around it.
const diagonalCost = 1

// The prices of a pass that multiplies by one phase, and by a table of them.
const scalingCost, tableCost = 5, 10

func (p *prices) of(o *op) (cost float64) {
	if o.targets == 0 {
		return diagonalCost * float64(o.matrices()) * o.share()
	}
	phase := o.phase()
	for value := range o.matrices() {
		m := o.matrixWithout(phase, value)
		cost += p[count(o.targets)-1][kernel.FormOf(o.size(), m).Kind]
	}
	return cost * o.share()
}

func (o *op) cost() float64 {
	if o.knownCost == 0 {
		o.knownCost = paired.of(o)
	}
	return o.knownCost
}
