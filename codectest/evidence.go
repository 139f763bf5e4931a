package codectest

import (
	"math/bits"
	"strings"

	"github.com/satcodec/satcodec"
)

// A testedFrame is a vector without its readings, which can be had again.
type testedFrame struct {
	typeName, reason string
	frame            []byte
	bitsSet          int

	content []byte // this and the fields are read when a diagnosis needs them
	fields  map[string]*satcodec.Field
}

func newTestedFrame(v *Vector) *testedFrame {
	x := &testedFrame{typeName: v.Type, reason: v.Reason, frame: v.Data}
	for _, b := range v.Data {
		x.bitsSet += bits.OnesCount8(b)
	}
	return x
}

func (x *testedFrame) smallerThan(other *testedFrame) bool {
	if len(x.frame) != len(other.frame) {
		return len(x.frame) < len(other.frame)
	}
	return x.bitsSet < other.bitsSet
}

// Evidence is a count of disagreements, and the smallest frame that shows one.
type evidence struct {
	count     int
	smallest  *testedFrame
	got, want string
}

func (e *evidence) add(x *testedFrame, got, want string) {
	e.count++
	if e.smallest == nil || x.smallerThan(e.smallest) {
		e.smallest = x
		e.got = got
		e.want = want
	}
}

// fault takes the number of vectors that could have shown it.
func (e *evidence) fault(cause Cause, scope string, total int) Fault {
	return Fault{Cause: cause, Scope: scope, Count: e.count, Total: total, Frame: e.smallest.frame, Reason: e.smallest.reason}
}

// A frameLog is a fault with whole frames of one scope. What it got is the decoder's words.
type frameLog struct {
	evidence
	cause Cause
	scope string
}

// frameFault takes the number of the scope's vectors, by their verdict.
func (l *frameLog) frameFault(vectors map[Verdict]int) Fault {
	total := vectors[Accept] + vectors[Reject] + vectors[Either]
	switch l.cause {
	case RefusesValid:
		total = vectors[Accept]
	case AcceptsDamage:
		total = vectors[Reject]
	}
	f := l.fault(l.cause, l.scope, total)
	f.Detail = l.got
	typeName := l.smallest.typeName
	if !strings.HasPrefix(l.scope, typeName) {
		f.Reason = typeName + ", " + f.Reason
	}
	return f
}

// scopeOf groups damaged vectors by their damage, and valid ones by their type.
func scopeOf(v *Vector) string {
	if v.Verdict == Reject || v.Case == Truncation || v.Case == Leftover || v.Case == Correctable {
		return string(v.Case)
	}
	return strings.TrimSpace(v.Type + " " + v.Variant)
}

// A typeLog is the evidence on the fields of one type.
type typeLog struct {
	name   string
	names  nameIndex
	fields []*fieldLog
	byKey  map[string]*fieldLog
	traces traces
}

// observationsKept is enough to tell one flag from hundreds of others.
const observationsKept = 32

// A fieldLog is the evidence on one field. Its arrays are indexed by [Comparison].
type fieldLog struct {
	key, alias string
	states     []satcodec.State
	reported   int
	compared   bool
	scaled     bool // its raw and calibrated numbers have differed
	wrong      [Raw + 1]evidence
	firstWrong [Raw + 1][]observation
	latest     []observation // right or wrong
	missing    evidence
}

func (f *fieldLog) fault(e *evidence, cause Cause, typeName string, total int) Fault {
	found := e.fault(cause, typeName, total)
	found.Field = f.key
	found.Alias = f.alias
	found.Got = e.got
	found.Want = e.want
	return found
}

// An observation is the number that a decoder gave for one field of a frame.
type observation struct {
	*testedFrame
	got float64
}
