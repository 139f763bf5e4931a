package schema

import (
	"bytes"
	"encoding/hex"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
)

// A reading is a value that has been found for the caller, but not yet put into its shape.
type reading struct {
	value value // bytes are in hex already
	label int32 // among the definition's
	// nameEnd is where a name that depends on the frame ends in the machine's data, or is 0. A NUL
	// stands before the name.
	nameEnd int32
}

// A label is what is known of a reading before there is a frame.
type label struct {
	name    string
	unit    satcodec.Unit
	enum    *Enum
	meaning *Meaning
	isPlain bool // it has neither
	recurs  bool
	named   *namedReading // nil where the definition names none
}

func (d *Definition) addLabel(l label) int32 {
	l.isPlain = l.enum == nil && l.meaning == nil
	d.labels = append(d.labels, l)
	return int32(len(d.labels) - 1)
}

func (d *Definition) addLabelsOf(f *Field) {
	l := label{name: f.title(), unit: f.Unit, enum: f.enum, meaning: f.Meaning, recurs: f.Recurs}
	f.label = d.addLabel(l)
	const mostLabelled = 64
	count, isFixed := f.Count.smallConstant()
	if isFixed && count <= mostLabelled && f.Contexts == nil && f.Class.Item.Types == nil {
		for i := range count {
			item := l
			item.name += "[" + strconv.Itoa(i) + "]"
			f.itemLabels = append(f.itemLabels, d.addLabel(item))
		}
	}
	for i := range f.Contexts {
		l.meaning = f.Contexts[i].Meaning
		f.Contexts[i].label = d.addLabel(l)
	}
}

// sampleMark stands between a name in the machine's data and the number of its sample.
const sampleMark = "\x01"

// nameIn returns the reading's name, given the data of the machine that found it.
func (r *reading) nameIn(d *Definition, data string) string {
	if r.nameEnd == 0 {
		return d.labels[r.label].name
	}
	name := data[:r.nameEnd]
	return name[strings.LastIndexByte(name, 0)+1:]
}

// nameOfReading is nameIn for the machine itself.
func (m *machine) nameOfReading(r *reading) []byte {
	if r.nameEnd == 0 {
		return []byte(m.definition.labels[r.label].name)
	}
	name := m.data[:r.nameEnd]
	return name[bytes.LastIndexByte(name, 0)+1:]
}

// A naming is the machine's state while it finds the readings.
type naming struct {
	path      []byte         // the name so far, where it depends on the frame
	numbers   []int          // of the items that a named reading has come through
	way       []value        // to the record of the last group of named readings
	flatLists int            // around the present field
	samples   map[string]int // how often each name that recurs has come
	given     []bool         // by name, for the names that several readings have
}

// collectReadings works out all the readings, since a failure in one refuses the frame.
func (m *machine) collectReadings() {
	if m.definition.named == nil {
		m.collectFields(0)
	} else {
		m.collectNamed()
	}
}

// collectFields gives every leaf and computed value of a record under its path.
func (m *machine) collectFields(index int) {
	t := m.records[index].typ
	if !m.descend() {
		return
	}
	m.charge(len(t.fields))
	for _, f := range t.fields[len(t.Parameters):] {
		if m.failed {
			break
		}
		if !f.Unnamed {
			m.collectField(index, f)
		}
	}
	m.depth--
}

// collectField gives an instance that fails a reading with no value, since nobody asked for it.
func (m *machine) collectField(index int, f *Field) {
	v := m.fieldOf(index, f)
	if m.failed && m.forgive() && m.failure.cause != missing {
		v = value{kind: overflow}
	}
	if !v.exists() {
		return
	}
	if f.Flat {
		m.collectFlat(v)
		return
	}
	r := reading{label: m.labelOf(index, f), value: v}
	isAtTop := len(m.path) == 0
	hasFixedName := isAtTop && !f.Recurs && m.flatLists == 0 && m.samples == nil
	if hasFixedName && v.kind != Record && v.kind != List {
		m.emit(r, m.nodeOf(index, f))
		return
	}
	if hasFixedName && v.kind == List && f.itemLabels != nil && !m.tracing {
		for i, item := range m.itemsOf(v) {
			m.emit(reading{label: f.itemLabels[i], value: item}, nil)
		}
		return
	}
	outer := len(m.path)
	if !isAtTop {
		m.path = append(m.path, '.')
	}
	m.path = append(m.path, f.title()...)
	m.collectValue(r, m.nodeOf(index, f), f.Value == nil)
	m.path = m.path[:outer]
}

func (m *machine) collectFlat(v value) {
	if v.kind == Record {
		m.collectFields(v.index())
	}
	if v.kind != List {
		return
	}
	m.flatLists++
	for i := 0; i < int(v.size) && !m.failed; i++ {
		m.collectFlat(m.itemsOf(v)[i])
	}
	m.flatLists--
}

// appendSample adds to the machine's data the number of the sample that its path has come to, if
// that is a later one or lies in a list.
func (m *machine) appendSample() {
	if m.samples == nil {
		m.samples = map[string]int{}
		m.charge(len(m.readings))
		for i := range m.readings {
			m.samples[string(m.nameOfReading(&m.readings[i]))]++
		}
	}
	m.samples[string(m.path)]++
	if sample := m.samples[string(m.path)]; sample > 1 || m.flatLists > 0 {
		m.data = strconv.AppendInt(append(m.data, sampleMark...), int64(sample), 10)
	}
}

// collectValue gives the readings of a value whose name is the machine's path. opens says
// whether those within a record are wanted.
func (m *machine) collectValue(r reading, n *node, opens bool) {
	switch r.value.kind {
	case List:
		m.collectItems(r, n, opens)
	case Record:
		if opens && !m.repeatsHolder(r.value.index()) {
			m.collectFields(r.value.index())
		}
	default:
		m.data = append(m.data, 0)
		m.store(Text, m.path)
		if m.flatLists > 0 || m.samples != nil || m.definition.labels[r.label].recurs {
			m.appendSample()
		}
		r.nameEnd = int32(len(m.data))
		m.emit(r, n)
	}
}

func (m *machine) collectItems(r reading, n *node, opens bool) {
	list, outer := r.value, len(m.path)
	m.charge(int(list.size))
	for i := 0; i < int(list.size) && !m.failed; i++ {
		m.path = append(m.path[:outer], '[')
		m.path = strconv.AppendInt(m.path, int64(i), 10)
		m.path = append(m.path, ']')
		r.value = m.itemsOf(list)[i]
		m.collectValue(r, n.itemAt(signed(int64(i))), opens)
	}
	m.path = m.path[:outer]
}

// repeatsHolder reports whether a record is an instance that reads a fixed position, and lies
// within the same instance. Its readings would then go on for ever.
func (m *machine) repeatsHolder(index int) bool {
	r := &m.records[index]
	if !r.field.isInstance || !r.field.Position.isConstant() {
		return false
	}
	for outer := r.holder; outer != none; outer = m.records[outer].holder {
		if m.records[outer].field == r.field && m.records[outer].stream == r.stream {
			return true
		}
	}
	return false
}

// emit adds a reading, if it has a value that can be one.
func (m *machine) emit(r reading, n *node) {
	switch r.value.kind {
	case Bytes:
		start := len(m.data)
		m.data = hex.AppendEncode(m.data, m.bytesOf(r.value))
		r.value = m.since(Bytes, start)
	case overflow:
		r.value = value{kind: overflow}
	case Integer, Float, Bool, Text:
	default:
		return
	}
	if len(m.readings) == mostValues {
		m.exceed(mostValues, "readings")
	}
	if m.failed {
		return
	}
	if n != nil {
		m.noteName(n, r)
	}
	if named := m.definition.labels[r.label].named; named != nil && named.isShared && m.replaces(r, named.nameID) {
		return
	}
	m.readings = append(m.readings, r)
}

// noteName gives a node the name of its reading, and takes it from any node that had it before.
func (m *machine) noteName(n *node, r reading) {
	name := strings.Replace(string(m.nameOfReading(&r)), sampleMark, "#", 1)
	if m.nodesByName == nil {
		m.nodesByName = map[string]*node{}
	}
	if earlier := m.nodesByName[name]; earlier != nil && earlier.name == name {
		earlier.name = ""
	}
	m.nodesByName[name] = n
	n.name = name
	n.label = r.label
}

// export fills in some readings for the caller. data is that of the machine which found them.
func (d *Definition) export(all []satcodec.Reading, found []reading, data []byte) {
	var text string // all the names and texts share one copy
	for i := 0; i < len(all); i++ {
		i += exportIntegers(all[i:], found[i:], d.labels)
		if i == len(all) {
			return
		}
		r := &found[i]
		if text == "" && (r.nameEnd != 0 || r.value.isString()) {
			text = string(data)
		}
		label := &d.labels[r.label]
		out := &all[i]
		resetReading(out, label.name, label.unit)
		if r.nameEnd != 0 {
			out.Name, out.Sample = splitSample(r.nameIn(d, text))
		}
		exportValue(out, r.value, label.enum, text)
		if label.meaning != nil {
			label.meaning.apply(out)
		}
	}
}

func splitSample(key string) (name string, sample int) {
	name, number, isNumbered := strings.Cut(key, sampleMark)
	if isNumbered {
		sample, _ = strconv.Atoi(number)
	}
	return name, sample
}

// exportIntegers is export for the usual readings. It stops at any other, and returns how many it has done.
func exportIntegers(all []satcodec.Reading, found []reading, labels []label) int {
	for i := range found[:len(all)] {
		r, out := &found[i], &all[i]
		label := &labels[r.label]
		if r.value.kind != Integer || r.nameEnd != 0 || !label.isPlain {
			return i
		}
		resetReading(out, label.name, label.unit)
		out.Raw.Encoding, out.Raw.Bits = r.value.encoding, r.value.bits
		out.Value = r.value.whole()
	}
	return len(all)
}

// resetReading takes a third of the time of assigning the struct, which is copied through the stack.
func resetReading(r *satcodec.Reading, name string, unit satcodec.Unit) {
	r.Name, r.Alias, r.Unit, r.Text = name, "", unit, ""
	r.Sample, r.Time, r.Stale = 0, time.Time{}, false
}

func exportValue(out *satcodec.Reading, v value, enum *Enum, data string) {
	out.Raw, out.Value = satcodec.Raw{}, math.NaN()
	if !v.isNumber() {
		out.Text = data[v.index():][:v.size]
		return
	}
	out.Raw = v.raw()
	if isFinite(v.float()) {
		out.Value = v.float()
	}
	if enum != nil {
		out.Text = enum.names[v.int()]
	}
}
