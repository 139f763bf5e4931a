package schema

import (
	"math"

	"github.com/satcodec/satcodec"
)

// parse reads a frame's sequence. Its record is the machine's first.
func (m *machine) parse(d *Definition, frame []byte, tracing bool) {
	m.reset(d, frame, tracing)
	if tracing {
		m.top = &node{content: d.root}
		m.node = m.top
		m.streams[0].node = m.top
	}
	m.steering = true
	m.readRecord(d.root, 0)
	m.steering = false
	m.keepUnread(0)
}

// decode reads a frame, and works out its readings.
func (m *machine) decode(d *Definition, frame []byte, tracing bool) {
	m.parse(d, frame, tracing)
	if !m.failed {
		m.collectReadings()
	}
}

func (m *machine) readRecord(c *Content, stream int) value {
	index, ok := m.newRecord(c, stream)
	if !ok || !m.descend() {
		return value{}
	}
	outerStream := m.stream
	m.record, m.stream, m.field, m.item = index, stream, nil, none
	if c.Type.Fault != nil {
		m.fail(failure{cause: unsupported, kind: c.Type.Fault.Kind})
	}
	if c.Type.Order != nil {
		m.records[index].order = m.chooseOrder(c.Type.Order)
	}
	m.readSequence(c.Type.Sequence, m.records[index].slots)
	r := &m.records[index]
	m.record, m.stream, m.field, m.item, m.node = r.holder, outerStream, r.field, r.item, r.node
	m.depth--
	return reference(Record, index)
}

func (m *machine) readSequence(fields []*Field, slots int) {
	m.charge(1 + len(fields))
	for i := 0; i < len(fields) && !m.failed; i++ {
		f := fields[i]
		if f.run != nil && !m.tracing && m.readRun(f.run, slots+f.slot) {
			i += len(f.run.numbers) - 1
			continue
		}
		m.field = f
		var v value
		if f.isSimple && !m.tracing {
			v = m.readContent(f.Content)
		} else {
			v = m.readField(f)
		}
		m.values[slots+f.slot] = v
	}
}

// newRecord adds a record with its parameters, as the content of the present field.
func (m *machine) newRecord(c *Content, stream int) (index int, ok bool) {
	t := c.Type
	// A slot more than it needs bounds the number of empty records.
	slots, ok := m.allocate(len(t.fields) + 1)
	if !ok {
		return 0, false
	}
	parent := m.record
	if c.Arguments != nil || m.field != nil && m.field.Parent != nil {
		parent = m.passArguments(c, slots)
	}
	index = len(m.records)
	root, order := m.inherited(t, index)
	m.records = append(m.records, record{})
	r := &m.records[index]
	r.typ, r.slots, r.stream = t, slots, stream
	r.parent, r.root, r.order = parent, root, order
	r.holder, r.field, r.item, r.node = m.record, m.field, m.item, m.node
	if m.node != nil {
		m.node.isRead, m.node.index = true, index
		m.node.items = make([]*node, len(t.fields))
		m.countNodes(len(t.fields))
	}
	return index, !m.failed
}

// passArguments gives a new record its parameters, and returns its parent.
func (m *machine) passArguments(c *Content, slots int) (parent int) {
	for i, argument := range c.Arguments {
		v := m.evaluate(argument)
		m.values[slots+c.Type.Parameters[i].slot] = v
	}
	if m.field.Parent == nil {
		return m.record
	}
	return recordIn(m.evaluate(m.field.Parent))
}

func recordIn(v value) int {
	if v.kind != Record {
		return none
	}
	return v.index()
}

// inherited returns the root and the byte order of a new record. Both pass on only within a file.
func (m *machine) inherited(t *Type, index int) (root int, order Order) {
	if m.record != none {
		holder := &m.records[m.record]
		if holder.typ.Top == t.Top {
			return holder.root, holder.order
		}
	}
	if t == t.Top {
		return index, BigEndian
	}
	return none, BigEndian
}

func (m *machine) chooseOrder(choice *OrderChoice) Order {
	on := m.evaluate(choice.On)
	for _, c := range choice.Cases {
		if c.Key == nil || m.equal(on, m.evaluate(c.Key)) {
			return c.Order
		}
	}
	m.mismatch(on, "a value that gives a byte order")
	return BigEndian
}

func (m *machine) readField(f *Field) value {
	if (f.If != nil || m.tracing) && !m.isPresent(f) {
		return value{}
	}
	return m.readItems(f)
}

// isPresent tests a field's condition. In a trace, it gives the field a node.
func (m *machine) isPresent(f *Field) bool {
	if m.tracing {
		m.node = m.newNode()
		m.records[m.record].node.items[f.slot] = m.node
	}
	present := f.If == nil || m.isTrue(f.If)
	if m.tracing && !m.failed {
		m.node.omitted = !present
	}
	return present
}

func (m *machine) readInstance(f *Field) value {
	if (f.If != nil || m.tracing) && !m.isPresent(f) {
		return value{}
	}
	if f.Value != nil {
		return m.evaluate(f.Value)
	}
	if f.Stream != nil {
		v := m.evaluate(f.Stream)
		if v.kind != Stream {
			m.mismatch(v, "a stream")
			return value{}
		}
		m.stream = v.index()
	}
	return m.readAtPosition(f)
}

func (m *machine) readAtPosition(f *Field) value {
	before := m.streams[m.stream]
	position := before.position()
	if f.Position != nil {
		position = m.measure(f.Position)
	}
	if position < 0 {
		m.mismatch(signed(int64(position)), "a position of 0 or more")
	}
	if m.failed {
		return value{}
	}
	m.streams[m.stream].bitPosition = bitPosition{at: 8*position + f.AtBit}
	m.choice.inLists++ // what an instance chooses is not the frame's type
	m.instances++
	v := m.readItems(f)
	m.instances--
	m.choice.inLists--
	before.interrupted = true
	m.streams[m.stream] = before
	return v
}

func (m *machine) readItems(f *Field) value {
	if f.Repeat == Once {
		return m.readItem(f)
	}
	m.choice.inLists++
	list := m.readList(f)
	m.choice.inLists--
	return list
}

// readItem reads a field that does not repeat, or one item of a field that does.
func (m *machine) readItem(f *Field) value {
	c := f.Content
	if c == nil {
		c = m.choose(f)
		if c == nil {
			return value{}
		}
	}
	if m.node != nil {
		m.node.content = c
	}
	offset := m.streams[m.stream].frameOffset()
	var v value
	if f.On != nil && c.Kind == Record {
		v = m.readChosenRecord(c)
	} else {
		v = m.readContent(c)
	}
	if f.Check != nil && !m.failed {
		if f.Repeat == Once {
			m.values[m.records[m.record].slots+f.slot] = v // the check may use it by name
		}
		m.check(f.Check, c, v, offset)
	}
	return v
}

// choose returns the content of a field's case, or nil if none fits.
func (m *machine) choose(f *Field) *Content {
	chosen := m.caseFor(f, m.evaluate(f.On))
	if m.failed {
		return nil
	}
	if m.node != nil {
		m.node.chosen = chosen
		m.node.unmatched = chosen == noCase
	}
	if chosen == noCase && f.owner.Abstract != nil {
		m.fail(failure{cause: noChoice, kind: satcodec.ErrUnknown})
	}
	if chosen == noCase {
		return nil
	}
	m.checkedBits += f.Cases[chosen].Evidence
	return f.Cases[chosen].Content
}

func (m *machine) caseFor(f *Field, on value) int {
	if on.kind == overflow && on.size == 0 {
		m.mismatch(on, "a value to choose by")
	}
	if f.caseOf != nil && on.isSmall() {
		chosen, found := f.caseOf[on.int()]
		if found {
			return chosen
		}
		return f.otherwise
	}
	for i, c := range f.Cases {
		if c.Key != nil && m.matches(on, c.Key) {
			return i
		}
	}
	return f.otherwise
}

// matches reports whether a value equals that of an expression.
func (m *machine) matches(v value, e *Expr) bool {
	if v.isString() && e.isConstant() {
		m.charge(1)
		return v.kind == e.literal.kind && string(m.bytesOf(v)) == e.text
	}
	return m.equal(v, m.evaluate(e))
}

// readChosenRecord also keeps track of the frame's type. Of two choices that lie equally
// deep, the later one gives it, since a header comes before the body.
func (m *machine) readChosenRecord(c *Content) value {
	way := &m.choice
	way.level++
	if way.inLists == 0 && way.level >= way.deepest {
		way.innermost, way.deepest = c.Type, way.level
	}
	v := m.readContent(c)
	way.level--
	return v
}

func (m *machine) readContent(c *Content) value {
	switch {
	case c.Bits > 0:
		return m.readNumber(c)
	case c.Kind == Record && !c.IsSet():
		return m.readRecord(c, m.stream)
	}
	return m.readPart(c)
}

func (m *machine) readNumber(c *Content) value {
	order := c.Order
	if order == Chosen {
		order = m.records[m.record].order
	}
	s := &m.streams[m.stream]
	if s.at%8 != 0 && (!c.Packed || s.interrupted && !c.Strict) {
		m.align(c)
	}
	if !m.has(s, c.Bits) {
		return value{}
	}
	start := s.bitPosition
	var bits uint64
	switch {
	case !c.Packed:
		bits = wholeNumber(m.data[s.start+s.at/8:][:c.Bits/8], order)
		s.at += c.Bits
	case c.Kind == Bytes:
		return m.readWide(s, c)
	default:
		s.interrupted = false
		bits = s.read(m.data[s.start:], c.Bits, order)
	}
	if m.node != nil {
		m.node.bits, m.node.order = bits, order
		m.notePlace(start, c.Bits)
	}
	return c.number(bits)
}

// number returns the value of the bits on the wire.
func (c *Content) number(bits uint64) value {
	switch {
	case c.Kind == Float && c.Bits == 32:
		v := double(float64(math.Float32frombits(uint32(bits))))
		v.encoding = satcodec.Float
		return v
	case c.Kind == Float:
		return double(math.Float64frombits(bits))
	case c.Signed:
		unused := 64 - c.Bits
		return signed(int64(bits<<unused) >> unused)
	}
	return value{kind: c.Kind, encoding: satcodec.Unsigned, bits: bits}
}

// readWide reads a packed field of over 64 bits, as the bytes of its number.
func (m *machine) readWide(s *stream, c *Content) value {
	start := s.bitPosition
	s.interrupted = false
	number := make([]byte, (c.Bits+7)/8)
	eachByteOfWide(c.Bits, c.Order, func(i, width int) {
		number[i] = byte(s.read(m.data[s.start:], width, c.Order))
	})
	m.charge(len(number))
	if m.node != nil {
		m.node.data, m.node.order = number, c.Order
		m.notePlace(start, c.Bits)
	}
	return m.store(Bytes, number)
}
