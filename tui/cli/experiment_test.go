package cli

import (
	"math"
	"strings"
	"testing"
)

func TestExperimentErrorGivesFigure4(t *testing.T) {
	want := []errorRowJSON{
		{5, 63, 0.002455, 0.044444, 0.051497},
		{6, 127, 0.002455, 0.029921, 0.025146},
		{7, 255, 0.002455, 0.019608, 0.012422},
		{8, 511, 0.002455, 0.014481, 0.006174},
		{9, 1023, 0.002455, 0.010557, 0.003077},
		{10, 2047, 0.000552, 0.007230, 0.001536},
	}
	rows := runJSON[errorJSON](t, strings.Fields("experiment error bandit_h1 --seed 1")...).Rows
	if len(rows) != len(want) {
		t.Fatalf("%+v", rows)
	}
	for i, row := range rows {
		if row.N != want[i].N || row.Samples != want[i].Samples {
			t.Errorf("row %d is %+v", i, row)
		}
		within(t, "QPE", row.QPEMedian, want[i].QPEMedian, 1e-6)
		within(t, "bound", row.Bound, want[i].Bound, 1e-6)
		// A median of 1,000 errors has a standard error of about 4%.
		within(t, "Monte Carlo", row.MCMedian, want[i].MCMedian, 0.15*want[i].MCMedian)
	}
	requireText(t, "experiment error bandit_h1 --seed 1 --runs 10", "closed form", "10 runs", "seed 1", "2,047")
}

func TestExperimentScalingGivesFigure6(t *testing.T) {
	result := runJSON[scalingJSON](t, strings.Fields("experiment scaling bandit_search --policies 100,1600,3600 --seed 1")...)
	errors := 4 / math.Sqrt(1000) // four standard errors, for each unit of deviation
	for i, want := range []struct{ policies, success, iterations, iterationsDeviation, rotations, rotationsDeviation float64 }{
		{100, 1, 18.7, 10.2, 9.7, 8.0},
		{1600, 0.996, 57.1, 25.4, 75.5, 50.3},
		{3600, 0.992, 74.3, 31.5, 126.9, 81.8},
	} {
		row := result.Rows[i]
		near(t, "policies", float64(row.Policies), want.policies)
		within(t, "success rate", row.SuccessRate, want.success, 0.01)
		within(t, "iterations", row.MeanIterations, want.iterations, errors*want.iterationsDeviation)
		within(t, "rotations", row.MeanRotations, want.rotations, errors*want.rotationsDeviation)
	}
	within(t, "slope of rotations", result.Fit.Slope, 2.33, 0.2)
	within(t, "slope of iterations", result.IterationsFit.Slope, 1.12, 0.1)

	requireText(t, "experiment scaling bandit_search --policies 16,36 --runs 10", "closed form", "rotations ≈", "iterations ≈")
	requireText(t, "experiment scaling bandit_search --policies 16 --runs 10", "No line is fitted")
}
