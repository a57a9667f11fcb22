package export

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
)

// Definition writes a gate with parameters in version 3, on one line, given what builds its gates.
// Each of their angles must be a constant plus multiples of the parameters.
func Definition(name string, parameters, qubits int, build func(angles []float64, qubits []int) []circuits.Gate) string {
	wires := circuits.Span{Size: qubits}.Qubits()
	atZero, atOne := build(make([]float64, parameters), wires), make([][]circuits.Gate, parameters)
	for i := range atOne {
		angles := make([]float64, parameters)
		angles[i] = 1
		atOne[i] = build(angles, wires)
	}
	var body strings.Builder
	for g, gate := range atZero {
		var angles [4]string
		for a := range angles {
			slopes := make([]float64, parameters)
			for i := range slopes {
				slopes[i] = math.Round((atOne[i][g].Angles[a]-gate.Angles[a])*1024) / 1024
			}
			angles[a] = sumText(gate.Angles[a], slopes)
		}
		body.WriteString(gateText(gate, angles))
	}
	heading := name
	if parameters > 0 {
		heading += "(" + numbered("a", circuits.Span{Size: parameters}.Qubits()) + ")"
	}
	return fmt.Sprintf("gate %s {%s }\n", strings.TrimSpace(heading+" "+numbered("q", wires)), body.String())
}

func numbered(stem string, numbers []int) string {
	names := make([]string, len(numbers))
	for i, number := range numbers {
		names[i] = stem + strconv.Itoa(number)
	}
	return strings.Join(names, ", ")
}

func sumText(constant float64, slopes []float64) string {
	var terms []string
	for i, slope := range slopes {
		switch parameter := "a" + strconv.Itoa(i); slope {
		case 0:
		case 1:
			terms = append(terms, parameter)
		case -1:
			terms = append(terms, "-"+parameter)
		default:
			terms = append(terms, angleText(slope)+" * "+parameter)
		}
	}
	if constant != 0 || terms == nil {
		terms = append(terms, angleText(constant))
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

// gateText writes one gate of a definition. U is spelled out, since readers disagree on its phase.
func gateText(gate circuits.Gate, angles [4]string) string {
	modifiers := ""
	for _, control := range gate.Controls {
		if control.OnZero {
			modifiers += "negctrl @ "
		} else {
			modifiers += "ctrl @ "
		}
	}
	write := func(operation string, targets ...int) string {
		return " " + strings.TrimSpace(modifiers+operation+" "+numbered("q", append(controlQubits(gate.Controls), targets...))) + ";"
	}
	turn := func(kind circuits.Kind, angle string, targets ...int) string {
		if angle == angleText(0) {
			return ""
		}
		return write(standardNames[kind]+"("+angle+")", targets...)
	}
	switch gate.Kind {
	case circuits.U:
		return turn(circuits.P, angles[2], gate.Target) + turn(circuits.Ry, angles[0], gate.Target) +
			turn(circuits.P, angles[1], gate.Target) + turn(circuits.GlobalPhase, angles[3])
	case circuits.Rx, circuits.Ry, circuits.Rz, circuits.P, circuits.GlobalPhase:
		return turn(gate.Kind, angles[0], gate.Targets()...)
	}
	if gate.Adjoint {
		modifiers += "inv @ "
	}
	return write(standardNames[gate.Kind], gate.Targets()...)
}
