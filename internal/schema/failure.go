package schema

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A cause is the reason that a frame does not fit.
type cause uint8

const (
	unfit   cause = iota // any other
	missing              // an expression names a field or an item that the frame lacks
	overLimit
	unsupported
	noChoice
	tooLong
	tooShort
	noTerminator
	failedCheck
	badText
	notANumber
	zeroDivisor
)

// A failure is why and where the machine stopped. Most frames fail most definitions, so it is
// put into words only on request.
type failure struct {
	cause cause
	kind  satcodec.Kind // if zero, ErrSyntax
	scope
	offset int // in the frame

	found, want string
	value       value // what was found, if found is empty
	expr        *Expr // the operand that had that value
	lacking     *node // the field that is missing, in a trace

	// A stream that is too short has so many bytes left, needs so many, and would need this size.
	have, need, end int
}

// fail stops the machine. The first failure holds.
func (m *machine) fail(f failure) {
	if m.failed {
		return
	}
	m.failed = true
	m.failure = f
	m.failure.scope = m.scope
	m.failure.offset = m.streams[m.stream].frameOffset()
}

// failAt is fail for a field that has been read, and began at an offset of the frame.
func (m *machine) failAt(offset int, f failure) {
	if !m.failed {
		m.fail(f)
		m.failure.offset = offset
	}
}

func (m *machine) mismatch(found value, want string) {
	m.fail(failure{value: found, want: want})
}

// forgive goes on after a failure, unless it was a limit, and reports whether it does.
func (m *machine) forgive() bool {
	m.failed = m.failure.cause == overLimit
	return !m.failed
}

// err puts the failure into words, and returns nil if there is none.
func (m *machine) err() error {
	if !m.failed {
		return nil
	}
	f := &m.failure
	found, want := cmp.Or(f.found, m.spell(f.value)), f.want
	switch f.cause {
	case tooShort:
		found = fault.Bytes(f.have)
		want = cmp.Or(want, strconv.Itoa(f.need))
	case failedCheck:
		want = f.field.Check.describe()
	case unsupported:
		cause := m.records[f.record].typ.Fault
		found, want = cause.Found+" ("+cause.Layer+")", cause.Want
	case noChoice:
		found, want = f.field.owner.Abstract(m.data[:m.frameSize]), "one that the definition describes"
		return m.definition.layer.New(f.kind, "", fault.None, found, want)
	case missing:
		found = "a use of " + found + ", which this frame lacks"
	}
	kind := cmp.Or(f.kind, satcodec.ErrSyntax)
	return m.definition.layer.New(kind, m.pathOf(f.record, f.field, f.item), f.offset, found, want)
}

// listOfChoices joins the first few of some words with "or".
func listOfChoices(words []string) string {
	const mostListed = 20
	if len(words) > mostListed {
		return strings.Join(words[:mostListed], " or ") + " or " + fault.Count(len(words)-mostListed, "other")
	}
	return strings.Join(words, " or ")
}

// pathOf spells the place of a field of a record, as in eps.cells[2].voltage.
func (m *machine) pathOf(index int, f *Field, item int) string {
	if index == none || f == nil {
		return ""
	}
	r := &m.records[index]
	return shortened(joinPath(m.pathOf(r.holder, r.field, r.item), f, item))
}

func joinPath(outer string, f *Field, item int) string {
	path := f.Name
	if outer != "" {
		path = outer + "." + path
	}
	if item != none {
		path += "[" + strconv.Itoa(item) + "]"
	}
	return path
}

// shortened keeps both ends of a path that a recursive type has made too long to read.
func shortened(path string) string {
	const endSize = 150
	if len(path) <= 2*endSize {
		return path
	}
	return strings.ToValidUTF8(path[:endSize], "") + "…" + strings.ToValidUTF8(path[len(path)-endSize:], "")
}
