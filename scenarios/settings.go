package scenarios

import (
	"cmp"
	"errors"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/scenarios/internal/document"
)

// readSettings reads the [qpe] section. What it leaves out stays zero, which
// [algo.Settings] takes for the default.
func readSettings(qpe document.Fields) (settings algo.Settings, err error) {
	if qpe["phase_qubits"] != nil && cmp.Or(qpe["epsilon"], qpe["delta"]) != nil {
		return settings, qpe["phase_qubits"].KeyValue().Errorf("phase_qubits takes the place of epsilon and delta: give it or them, not both")
	}
	settings.Epsilon, err = qpe["epsilon"].RealWhere(0, "above 0", func(x float64) bool { return x > 0 })
	if err != nil {
		return settings, err
	}
	settings.Delta, err = qpe["delta"].RealWhere(0, "above 0 and below 1", func(x float64) bool { return x > 0 && x < 1 })
	if err != nil {
		return settings, err
	}
	settings.PhaseQubits, err = qpe["phase_qubits"].Whole(0, 1, algo.MaxPhaseQubits)
	if err != nil {
		return settings, err
	}
	if bounds := qpe["bounds"]; bounds != nil {
		settings.Bounds, err = readBounds(bounds)
		if err != nil {
			return settings, err
		}
	}
	if adder := qpe["adder"]; adder != nil {
		settings.FourierAdder = adder.Is("fourier")
		if !settings.FourierAdder && !adder.Is("ripple") {
			return settings, adder.MustBe(`"ripple" or "fourier"`)
		}
	}
	return settings, nil
}

func readBounds(value *document.Value) (*[2]float64, error) {
	var bounds [2]float64
	switch count := len(value.Children); {
	case value.Kind != document.List:
		return nil, value.MustBe("[low, high]")
	case count > len(bounds):
		return nil, value.Errorf("bounds must be [low, high], not %d numbers; a decimal needs a point, not a comma", count)
	case count < len(bounds):
		return nil, value.Errorf("bounds must be two numbers, [low, high]")
	}
	for i, item := range value.Children {
		var err error
		bounds[i], err = item.Real()
		if err != nil {
			return nil, err
		}
	}
	if bounds[0] >= bounds[1] {
		return nil, value.Errorf("bounds must be [low, high], and %g is not below %g", bounds[0], bounds[1])
	}
	return &bounds, nil
}

// settingAtFault returns the value to change so that problem compiles. Where
// the settings are the defaults, that is the MDP.
func settingAtFault(err error, problem algo.Problem, qpe document.Fields, mdpSection *document.Value) *document.Value {
	switch {
	case errors.Is(err, algo.ErrBounds):
		return cmp.Or(qpe["bounds"], mdpSection)
	case !errors.Is(err, algo.ErrPrecision):
		return mdpSection
	case qpe["delta"] != nil:
		problem.Settings.Delta = 0
		if _, err := problem.Compile(); err == nil {
			return qpe["delta"]
		}
	}
	return cmp.Or(qpe["phase_qubits"], qpe["epsilon"], qpe["bounds"], mdpSection)
}
