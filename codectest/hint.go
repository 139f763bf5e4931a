package codectest

import (
	"fmt"
	"slices"
)

// A tailoring is the choices that a layer leaves to each mission, and that no frame shows.
// A correct decoder fails on vectors that were made with other choices than its own.
type tailoring struct {
	assumed       string   // what the vectors are, in words
	flags, option string   // what states the choices, in the command and in Go
	moves         []string // the fields whose place or size depends on them
}

// withNoData is the variant that is too short for a decoder that expects a longer header.
const withNoData = "with no data"

// hint returns advice if other choices would explain some fault of the trial's report.
func (t *trial) hint() string {
	choices := t.subject.tailoring
	if choices == nil || !slices.ContainsFunc(t.report.Faults, t.mayBeTailoring) {
		return ""
	}
	return fmt.Sprintf("A correct decoder fails like this if its mission differs from the vectors.\n"+
		"These are %s.\nState the mission's own with %s (%s in Go).", choices.assumed, choices.flags, choices.option)
}

// mayBeTailoring looks at the first type of the vectors, since the choices bear on every frame
// of that. A decoder may just not know the others.
func (t *trial) mayBeTailoring(f Fault) bool {
	switch f.Cause {
	case RefusesValid, Panics, Crashes:
		isFirstType := f.Scope == t.firstType || f.Scope == t.firstType+" "+withNoData
		return isFirstType && isUsual(f)
	case AcceptsDamage:
		// Data of the right size would show that the decoder knows of the check word.
		dataUnknown := slices.Contains(t.report.Unreported, t.firstType+" Data")
		return f.Scope == string(WrongChecksum) && isUsual(f) && dataUnknown
	case BitOffset, Width, Scale, WrongValue:
		return f.Scope == t.firstType && slices.Contains(t.subject.tailoring.moves, f.Field) && isUsual(f)
	}
	return false
}

// isUsual reports whether most frames show a fault. A few may pass by chance, such as one of all zeros.
func isUsual(f Fault) bool { return 2*f.Count > f.Total }
