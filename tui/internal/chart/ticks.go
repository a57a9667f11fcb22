package chart

import (
	"math"
	"strconv"
)

// roundTicks returns at most about count round values between low and high.
func roundTicks(low, high float64, count int) []float64 {
	rough := (high - low) / float64(max(count, 1))
	if !(rough > 1e-13*max(math.Abs(low), math.Abs(high))) || math.IsInf(rough, 0) {
		return nil
	}
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough*(1-1e-9) {
			step *= factor
			break
		}
	}
	var ticks []float64
	for i := math.Ceil(low/step - 1e-9); i*step <= high+1e-9*step; i++ {
		ticks = append(ticks, i*step)
	}
	return ticks
}

// Number writes an axis value as briefly as eight digits allow.
func Number(value float64) string { return strconv.FormatFloat(value+0, 'g', 8, 64) }
