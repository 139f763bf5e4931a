package schema

import "slices"

// none stands for no record, no stream and no item.
const none = -1

// A machine holds all that is known of one frame. It is reused for the next.
type machine struct {
	definition *Definition

	data      []byte // the frame, and then all text and bytes that come from it
	frameSize int
	values    []value
	records   []record
	streams   []stream
	readings  []reading

	scope
	depth, steps int
	checkedBits  int // that agreed with constants

	choice choice
	naming

	failed  bool
	failure failure

	tracer
}

// A scope is the place in the frame that the machine has come to.
type scope struct {
	record  int
	stream  int // that is being read
	field   *Field
	item    int
	current value
	node    *node // of the field or the item, in a trace
}

// A record is one occurrence of a type.
type record struct {
	typ   *Type
	slots int // where its values begin

	stream, parent, root int
	order                Order

	// The record is an item of this field of the record holder.
	holder int
	field  *Field
	item   int

	node *node
}

// A choice is the way that a frame has taken through the choices of its definition.
type choice struct {
	innermost *Type
	deepest   int // the number of choices around innermost
	level     int // and around the field that is being read
	inLists   int
}

func (m *machine) reset(d *Definition, frame []byte, tracing bool) {
	m.definition, m.frameSize = d, len(frame)
	m.data = append(slices.Grow(m.data[:0], len(frame)+wordSize), frame...)
	m.values, m.records, m.readings = m.values[:0], m.records[:0], m.readings[:0]
	m.streams = append(m.streams[:0], stream{size: len(frame), isInFrame: true})
	m.path, m.numbers, m.given = m.path[:0], m.numbers[:0], m.given[:0]
	m.samples = nil
	m.scope = scope{record: none, item: none}
	m.choice = choice{innermost: d.root.Type}
	m.depth, m.steps, m.checkedBits, m.failed = 0, 0, 0, false
	m.tracer = tracer{tracing: tracing}
}

// allocate returns the place of so many new values, which are absent.
func (m *machine) allocate(count int) (start int, ok bool) {
	start = len(m.values)
	if start+count > mostValues {
		m.exceed(mostValues, "values")
		return 0, false
	}
	m.values = append(m.values, make([]value, count)...)
	return start, true
}

func (m *machine) bytesOf(v value) []byte { return m.data[v.index():][:v.size] }

func (m *machine) itemsOf(list value) []value { return m.values[list.index():][:list.size] }

// since returns what has been appended to the machine's data since it had so many bytes.
func (m *machine) since(kind Kind, start int) value {
	m.chargeBytes(len(m.data) - start)
	if len(m.data) > mostBytes {
		m.data = m.data[:start]
		m.exceed(mostBytes, "bytes")
		return value{}
	}
	return span(kind, start, len(m.data)-start)
}

func (m *machine) store(kind Kind, b []byte) value {
	start := len(m.data)
	m.data = append(m.data, b...)
	return m.since(kind, start)
}

func (m *machine) storeString(kind Kind, s string) value {
	start := len(m.data)
	m.data = append(m.data, s...)
	return m.since(kind, start)
}

func (m *machine) evaluate(e *Expr) value {
	m.charge(e.cost)
	if m.failed {
		return value{}
	}
	return e.run(m)
}

// isTrue evaluates a condition. As in Python, one that has no value is false.
func (m *machine) isTrue(e *Expr) bool { return m.truth(m.evaluate(e)) }

func (m *machine) truth(v value) bool {
	if v.kind != Bool && v.kind != null {
		m.mismatch(v, "a boolean")
	}
	return v.bits != 0 && !m.failed
}

// measure evaluates a size, a count or a position. One that no frame could meet is cut down to
// one that is still too large.
func (m *machine) measure(e *Expr) int {
	v := m.evaluate(e)
	switch {
	case v.kind != Integer:
		m.mismatch(v, "an integer")
		return 0
	case v.isNegative():
		return int(max(v.int(), -beyondAnyFrame))
	}
	return int(min(v.bits, beyondAnyFrame))
}

// fieldOf returns a field of a record, and works it out first if it is an instance.
func (m *machine) fieldOf(index int, f *Field) value {
	slot := m.records[index].slots + f.slot
	if f.isInstance && m.values[slot].kind <= pending {
		m.resolve(index, f, slot)
	}
	if m.tracing && m.steering {
		m.noteSteering(index, f)
	}
	return m.values[slot]
}

// resolve works out an instance.
func (m *machine) resolve(index int, f *Field, slot int) {
	if m.values[slot].kind == pending {
		m.fail(failure{cause: unfit, found: f.Name + ", which depends on itself", want: "a value"})
		return
	}
	if !m.descend() {
		return
	}
	record, stream, field, item, current, node := m.record, m.stream, m.field, m.item, m.current, m.node
	m.record, m.stream, m.field, m.item = index, m.records[index].stream, f, none
	m.values[slot].kind = pending
	v := m.readInstance(f)
	switch {
	case m.failed:
		v = value{}
	case v.kind == absent:
		v.kind = null
	}
	m.values[slot] = v
	m.record, m.stream, m.field, m.item, m.current, m.node = record, stream, field, item, current, node
	m.depth--
}
