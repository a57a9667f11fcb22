package scenarios

import "math"

// The limits keep loading, compiling and one dynamic program within a few
// seconds and a few hundred megabytes. docs/scenarios.md and docs/tables.md
// list them.
const (
	// maxFileBytes bounds the parsed tree, which can be a hundred times larger.
	maxFileBytes = 4 << 20
	// maxTextBytes bounds a CSV file, and leaves room for an indented Gymnasium table.
	maxTextBytes = 16 << 20
	// maxJSONValues bounds a Gymnasium table's parsed tree, and maxCells the cells
	// of a CSV file. An outcome is five of either.
	maxJSONValues = 2_000_000
	maxCells      = 2_000_000
	// maxArrayNumbers bounds each array that is unpacked. maxArchiveBytes holds two
	// such arrays of float64 with no compression.
	maxArrayNumbers = 10_000_000
	maxArchiveBytes = 160 << 20
	// maxArrayOutcomes bounds the probabilities above 0, each of which takes far
	// more memory in a table than in an array.
	maxArrayOutcomes = 1_000_000
	// maxHorizon bounds the registers, of which each step has three.
	maxHorizon = 100_000
	// maxStates and maxActions bound the labels of a register. A grid's cells
	// are its states.
	maxStates  = 100_000
	maxActions = 10_000
	// maxTableSteps bounds outcomes × horizon, the work of a dynamic program.
	// Every state has an outcome, so it bounds states × horizon too.
	maxTableSteps = 20_000_000
	// maxRewardSteps bounds distinct rewards × horizon. Choosing the unit of the
	// return register visits them all, up to 50 times.
	maxRewardSteps = 2_000_000
	// maxPolicyEntries bounds the probabilities in a list of policies, where "*"
	// lets one line fill in every state.
	maxPolicyEntries = 2_000_000
	// maxMixedPolicies keeps a policy's index exact in a float64.
	maxMixedPolicies = min(1<<53, math.MaxInt)
	// maxPatience bounds the idle iterations at the end of each run.
	maxPatience = 1_000_000
	// maxReward keeps returns and their squares finite.
	maxReward = 1e100
)
