package scenarios

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const csvScenario = `[mdp]
horizon = 4
table = "table.csv"
`

// shuttle pays 0.25 × 2 + 0.75 × 4 on the way out and -1.5 on the way back.
const shuttle = `state,action,next,p,reward
a,go,b,0.25,2
a,go,b,0.75,4
b,go,a,1,-1.5
`

var (
	germanShuttle = edit(shuttle, ",", ";", ".", ",")
	// flaggedShuttle ends on the way back.
	flaggedShuttle = edit(shuttle, "reward", "reward,done", ",2\n", ",2,0\n", ",4\n", ",4,FALSE\n", "-1.5", "-1.5,True")
)

// withColumn adds a last column to shuttle.
func withColumn(heading, cell string) string {
	return edit(shuttle, "reward\n", "reward,"+heading+"\n", "\n", ","+cell+"\n")
}

var goodSheets = []goodFile{
	{"clean", shuttle, 4},
	{"tabs", edit(shuttle, ",", "\t"), 4},
	{"semicolons and decimal commas", germanShuttle, 4},
	{"saved by a spreadsheet", "\ufeff" + edit("My shuttle, v2;;;;\n;;;;\n"+germanShuttle+";;;;\n\n", "\n", "\r\n"), 4},
	{"Excel's delimiter line", "sep=;\n" + germanShuttle, 4},
	{"empty rows and comments", edit(shuttle, "\n", "\n\n,,,,\n# so far\n"), 4},
	{"a delimiter ends each row", edit(shuttle, "\n", ",\n"), 4},
	{"quotes and spaces", edit(shuttle, "go", ` "go, ""now""" `, "0.25", `"0,25"`), 4},
	{"other names, case and order", "Reward,IdStateTo,Probability,idaction,ID State From\n2,b,.25,go,a\n4,b,.75,go,a\n-1.5,a,1,go,b", 4},
	{"fractions and percentages", edit(shuttle, "0.25", "1/4", "0.75", "75%"), 4},
	{"a column of percentages", edit(shuttle, ",p,", ",p (%),", "0.25", "25", "0.75", "75", ",1,", ",100,"), 4},
	{"empty cells are defaults", edit(shuttle, "1,-1.5", ","), 7},
	{"pandas' index", ",state,action,next,p,reward\n0,a,go,b,1,3\n1,b,go,a,1,-1", 4},
	{"a column of notes", withColumn("note", "7"), 4},
	{"no p", "s,a,s',r\nx,go,y,1\ny,go,x,2", 6},
	{"one state, under a title", "Two arms,,\naction,p,reward\nleft,1,0\nright,1,1", 2},
	{"letter case tells states apart", edit(shuttle, "b", "A"), 4},
	{"reals for names", edit(shuttle, "a,go,b", "0.0,go,1", "b,go,a", "1.0,go,0"), 4},
	{"the lowest number starts", "state,action,next,reward\n10,go,10,5\n9,go,9,1", 4},
	{"the first name starts", "state,action,next,reward\nz,go,z,5\n9,go,9,1", 20},
	{"an outcome ends the episode", flaggedShuttle, 2},
	{"every name begins with #", "action,reward\n#1,1\n#2,1", 4},
	{"a state's name begins with #", "state,action,next,reward\na,go,#1,1\n#1,go,a,1", 4},
	{"points show that a comma sets off thousands", edit(shuttle, "-1.5", `"1,250"`), 2507},
	{"commas show that a point sets off thousands", edit(germanShuttle, "-1,5", "1.250"), 2507},
	{"commas show that a comma sets off decimals", edit(germanShuttle, "-1,5", "1,250"), 9.5},
}

func TestSheets(t *testing.T) {
	for _, test := range goodSheets {
		t.Run(test.name, func(t *testing.T) {
			scenario, err := parseWithTable(csvScenario, test.text)
			wantValue(t, scenario, err, test.value)
		})
	}
}

func TestASheetInUTF16(t *testing.T) {
	saved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(edit(shuttle, ",", "\t", "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	scenario, err := parseWithTable(csvScenario, saved)
	wantValue(t, scenario, err, 4)
}

func TestASheetTakesStartAndTerminalFromItsScenario(t *testing.T) {
	scenario, err := parseWithTable(csvScenario+"start = 'b'\nterminal = 'goal'", edit(shuttle, "b,0.75", "goal,0.75"))
	wantValue(t, scenario, err, 2+0.25*2)
}

var badSheets = []badFile{
	{"\n", 1, "the file is empty"},
	{"0,0,1,1,5\n", 1, "no header was found"},
	{"Title\nstate,action,next,p,reward\n", 2, "no rows below its header"},
	{edit(shuttle, "0.75,4", "0.75"), 3, "ragged: the header has 5 cells, and it has 4"},
	{edit(shuttle, "0.75", "0,75"), 3, "it has 6; a comma in a name or a number needs quotes"},
	{edit(shuttle, "\n", ",\n", "0.75,4\n", "0.75,4,5\n"), 3, "has no heading"},
	{"state,action,p,reward\na,go,1,2", 1, `the header has no "next" column`},
	{"state,action,next,p\na,go,a,1", 1, `the header has no "reward" column`},
	{"state,action,next,reward\na,go,a,1\na,go,a,2", 3, `no "p" column, and this is a second row`},
	{edit(shuttle, "reward", "rewrad"), 1, `did you mean "reward"?`},
	{withColumn("prob", "1"), 1, `"p" and "prob" both mean "p"`},
	{withColumn("stepCost", "1"), 1, `"stepCost" may change the MDP`},
	{"b,stay,b,1,0\n" + shuttle, 1, "stands above the header"},
	{edit(shuttle, "b,go", `"b,go`), 4, "this quote is not closed"},
	{edit(shuttle, "b,go", ",go"), 4, `this row's "state" is empty`},
	{edit(shuttle, "b,go", strings.Repeat("b", 201)+",go"), 4, "name is too long"},
	{edit(shuttle, "b,0.75", "c\x1b[2J,0.75"), 3, `state "c\\x1b[2J" has no rows`},
	{shuttle + "B,stay,b,1,0", 5, `no row leads to state "B"`},
	{"state,action,next,reward\n#a,stay,a,5\na,go,a,1", 2, "may be commented out"},
	{"action,reward\nleft,1\n# right,9", 3, "may be commented out"},
	{"action,p,reward\nleft,1,", 1, "every reward is empty"},
	{edit(shuttle, "0.75", "0.7"), 2, "sum to 0.95, not 1"},
	{edit(shuttle, "0.75", "75"), 3, "p must be a probability"},
	{edit(shuttle, "0.75", "04-Mar"), 3, "turned a fraction into a date"},
	{edit(shuttle, "-1.5", "NaN"), 4, "reward must be a number"},
	{edit(shuttle, "-1.5", "1e200"), 4, "from -1e100 to 1e100"},
	{edit(flaggedShuttle, "True", "2"), 4, "terminated must be true or false"},
	{"action,reward\nleft,\"1,250\"", 2, `"1,250" is ambiguous`},
	{"action;reward\nleft;1.250", 2, `"1.250" is ambiguous`},
	{"action\treward\nleft\t1,250", 2, `"1,250" is ambiguous`},
}

func TestSheetErrors(t *testing.T) {
	for _, test := range badSheets {
		wantTableError(t, csvScenario, test.text, "table.csv", test.line, test.cause)
	}
	wantTableError(t, csvScenario, readTestdata(t, "toolbox.npz"), "f", 3, "table.csv: this is a zip archive")
	wantTableError(t, csvScenario+"arrays = 'x.npz'", shuttle, "f", 4, "not both")

	tooLong := "action,reward\n" + strings.Repeat("a,1\n", maxCells/5+1)
	wantTableError(t, csvScenario, tooLong, "table.csv", maxCells/5+2, fmt.Sprint("the limit is ", maxCells))
}
