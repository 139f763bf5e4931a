package codectest

import (
	"math"
	"math/bits"
)

// mostTracedVectors bounds the memory of a long run. It lies above any default suite.
const mostTracedVectors = 1 << 16

// A rowSet has a bit for each row, which is a vector's number within its type.
type rowSet []uint64

const rowsPerWord = 64

// set makes room for a row, and adds it if in is true.
func (s *rowSet) set(row int, in bool) {
	for len(*s) <= row/rowsPerWord {
		*s = append(*s, 0)
	}
	if in {
		(*s)[row/rowsPerWord] |= 1 << (row % rowsPerWord)
	}
}

// A trace records in which vectors a value changed.
//
// The vectors move one field at a time. So a decoder's value that is some function of
// one field, whatever its unit, sign or byte order, changes only when that field does.
type trace struct {
	present rowSet // it had a value here and in the vector before
	changed rowSet
	last    Value
	lastRow int
}

// add reports whether the value changed.
func (t *trace) add(row int, v Value) bool {
	if math.IsNaN(v.number) {
		// Without its number, it equals itself.
		v.number = 0
		v.isNumber = false
	}
	present := t.lastRow == row-1
	changed := present && v != t.last
	t.present.set(row, present)
	t.changed.set(row, changed)
	t.last = v
	t.lastRow = row
	return changed
}

// traces are those of one type's vectors.
type traces struct {
	rows         int
	theirs, ours map[string]*trace
	quiet        rowSet // the vectors in which few of our fields changed
}

func traceOf(all map[string]*trace, name string) *trace {
	if all[name] == nil {
		all[name] = &trace{lastRow: -1}
	}
	return all[name]
}

func (t *traces) add(v *Vector, values Values) {
	if t.rows == 0 {
		t.theirs = map[string]*trace{}
		t.ours = map[string]*trace{}
	}
	if t.rows == mostTracedVectors {
		return
	}
	t.rows++
	changes := 0
	for i := range v.Readings {
		r := &v.Readings[i]
		value := Value{number: r.Raw.Float64(), isNumber: true, text: r.Text}
		if traceOf(t.ours, r.Key()).add(t.rows, value) {
			changes++
		}
	}
	// One field goes back as the next is set, and a reading may be derived from them.
	const fewChanges = 3
	t.quiet.set(t.rows, changes <= fewChanges)
	for name, value := range values {
		hasRoom := t.theirs[name] != nil || len(t.theirs) < mostNames
		if value.exists() && hasRoom {
			traceOf(t.theirs, name).add(t.rows, value)
		}
	}
}

// An overlap counts vectors in which one of their values and one of ours were both present.
type overlap struct {
	shared            int // all of them
	oursChanged       int
	onlyTheirsChanged int
	bothChanged       int
	bothChangedAlone  int // and hardly any other field did
}

func (t *traces) overlapOf(theirs, ours *trace) (o overlap) {
	for i := range min(len(theirs.present), len(ours.present)) {
		shared := theirs.present[i] & ours.present[i]
		theirChanges := shared & theirs.changed[i]
		ourChanges := shared & ours.changed[i]
		o.shared += bits.OnesCount64(shared)
		o.oursChanged += bits.OnesCount64(ourChanges)
		o.onlyTheirsChanged += bits.OnesCount64(theirChanges &^ ourChanges)
		o.bothChanged += bits.OnesCount64(theirChanges & ourChanges)
		o.bothChangedAlone += bits.OnesCount64(theirChanges & ourChanges & t.quiet[i])
	}
	return o
}

// presence returns in how many vectors a value could be seen to change.
func (t *trace) presence() (n int) {
	for _, word := range t.present {
		n += bits.OnesCount64(word)
	}
	return n
}

// follows reports whether their value changes only with our field, and is seen to.
func (o overlap) follows() bool {
	const fewestChanges = 2 // away from a value, and back
	return o.onlyTheirsChanged == 0 && o.bothChanged >= fewestChanges && o.bothChangedAlone > 0
}

// compare is positive if o is the closer: it has more changes in common, or else misses fewer.
func (o overlap) compare(other overlap) int {
	if o.bothChanged != other.bothChanged {
		return o.bothChanged - other.bothChanged
	}
	return other.oursChanged - o.oursChanged
}
