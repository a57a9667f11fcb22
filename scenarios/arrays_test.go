package scenarios

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"
)

const arraysScenario = `[mdp]
horizon = 4
arrays = "table.npz"
`

// array returns the bytes of a .npy file.
func array(shape string, elements ...float64) []byte {
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%s), }\n", shape)
	data := binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header)))
	data = append(data, header...)
	for _, x := range elements {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
	}
	return data
}

// namedArrays has the .npy files of an archive.
type namedArrays map[string][]byte

func (a namedArrays) zip(t testing.TB) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range a {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: name + ".npy"})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := entry.Write(content); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

// swapP and swapR have one action, which swaps two states.
var (
	swapP = array("1, 2, 2", 0, 1, 1, 0)
	swapR = array("2, 1", 1, 2)
)

func TestArraysThatNumpyWrote(t *testing.T) {
	for _, test := range []struct {
		name, file, keys string
		value            float64
	}{
		{"a reward for each state", "by_state.npz", "", 37.114},
		{"an action withheld, and a discount", "withheld.npz", "", 7.95965625},
		{"the scenario's discount wins", "withheld.npz", "discount = 0", 4.5},
		{"another start", "quantecon.npz", "start = 2", 2.264},
	} {
		t.Run(test.name, func(t *testing.T) {
			scenario, err := parseWithTable(arraysScenario+test.keys, readTestdata(t, test.file))
			wantValue(t, scenario, err, test.value)
		})
	}
}

func TestTheScenarioSettlesWhatArraysLeaveOpen(t *testing.T) {
	file := namedArrays{
		"P":        array("1, 2, 2", math.NaN(), math.NaN(), 1, 0),
		"R":        swapR,
		"start":    array("", 1),
		"terminal": array("1,", 0),
	}
	scenario, err := parseWithTable(arraysScenario+"start = 1\nterminal = 0", file.zip(t))
	wantValue(t, scenario, err, 2)
}

var badArrays = []struct {
	file  namedArrays
	cause string
}{
	{namedArrays{"arr_0": swapP}, `needs the arrays P and R, or Q and R, and holds "arr_0"`},
	{namedArrays{"P": swapP, "Q": swapP, "R": swapR}, "keep one R, and one P or Q"},
	{namedArrays{"Q": swapP, "R": swapR, "s_indices": swapR}, "state-action pairs"},
	{namedArrays{"P": swapR, "R": swapR}, "array P has the shape (2, 1), which fits no convention"},
	{namedArrays{"Q": swapP, "R": swapR}, "name it P"},
	{namedArrays{"P": array("2, 1, 2", 0, 1, 1, 0), "R": swapR}, "name it Q"},
	{namedArrays{"P": swapP, "R": array("1, 2", 1, 2)}, "save its transpose"},
	{namedArrays{"Q": array("2, 1, 2", 0, 1, 1, 0), "R": array("2,", 1, 2)}, "it must be S×A = (2, 1)"},
	{namedArrays{"P": array("9, 99999, 99999"), "R": swapR}, "array P is too large"},
	{namedArrays{"P": array("1, 2, 2", 1, 1, 0, 0), "R": swapR}, "the columns of P sum to 1"},
	{namedArrays{"P": array("1, 2, 2", 0, 1, 0.5, 0), "R": swapR}, `P[0, 1]: the probabilities of action "0" in state "1" sum to 0.5`},
	{namedArrays{"P": array("1, 2, 2", 0, 1, 0, 0), "R": swapR}, "P[0, 1]: every probability of action 0 in state 1 is 0"},
	{namedArrays{"P": array("1, 2, 2", 0, 1, math.NaN(), 1), "R": swapR}, "P[0, 1, 0]: a probability must be from 0 to 1, not NaN"},
	{namedArrays{"P": array("1, 2, 2", 0, 1, -1, 2), "R": swapR}, "P[0, 1, 0]: a probability must be from 0 to 1, not -1"},
	{namedArrays{"P": swapP, "R": array("2, 1", 1, math.NaN())}, "R[1, 0]: a reward must be"},
	{namedArrays{"P": swapP, "R": array("2, 1", 1, math.Inf(-1))}, "R[1]: every reward is -inf"},
	{namedArrays{"P": swapP, "R": swapR, "gamma": array("", 2)}, "array gamma is 2"},
	{namedArrays{"P": swapP, "R": swapR, "beta": swapR}, "a discount is one number"},
	{namedArrays{"P": swapP, "R": swapR, "is_terminal": swapR}, "may change the MDP"},
	{namedArrays{"P": swapP, "R": swapR, "mu0": swapR}, "may say where episodes begin"},
}

func TestArrayErrors(t *testing.T) {
	for _, test := range badArrays {
		wantTableError(t, arraysScenario, test.file.zip(t), "f", 3, test.cause)
	}
	wantTableError(t, arraysScenario, readTestdata(t, "pickled.npz"), "f", 3, "table.npz: array P holds pickled Python objects")

	const states = 1001
	dense := namedArrays{
		"P": array("1, 1001, 1001", slices.Repeat([]float64{1.0 / states}, states*states)...),
		"R": array("1001,", make([]float64, states)...),
	}
	wantTableError(t, arraysScenario, dense.zip(t), "f", 3, "too many probabilities above 0")
}
