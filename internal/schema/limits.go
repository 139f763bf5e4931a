package schema

import (
	"strconv"

	"github.com/satcodec/satcodec"
)

// The limits on one frame. docs/limits.md states them.
const (
	mostValues = 1 << 21 // fields and items
	mostBytes  = 1 << 24 // of the frame, and of all that is unpacked or computed from it
	mostSteps  = 1 << 24 // fields read and operations done
	mostDepth  = 200     // of records and instances within one another

	// A tree of nodes takes more memory for each field, so JSON and edits have a lower limit.
	mostNodes = 1 << 18
	// beyondAnyFrame stands for any larger size or count.
	beyondAnyFrame = 1 << 27
	// bytesPerStep is how many bytes can be copied or compared in about the time of a step.
	bytesPerStep = 8
)

// The limits on encoding one message, which may take several passes.
const (
	mostPasses     = 5000
	mostTotalSteps = 1 << 26
)

func (m *machine) charge(steps int) {
	m.steps += steps
	if m.steps > mostSteps {
		m.exceed(mostSteps, "steps")
	}
}

func (m *machine) chargeBytes(n int) { m.charge(n / bytesPerStep) }

// descend reports whether there is room for one more level. If so, the caller lowers depth again.
func (m *machine) descend() bool {
	if m.depth == mostDepth {
		m.exceed(mostDepth, "levels of nesting")
		return false
	}
	m.depth++
	return true
}

func (m *machine) exceed(limit int, what string) {
	m.fail(failure{cause: overLimit, kind: satcodec.ErrRange, found: "over " + strconv.Itoa(limit) + " " + what, want: "no more in one frame"})
}
