package schema

import "bytes"

// A tracer is the machine's state while it builds a tree of nodes.
type tracer struct {
	tracing  bool
	steering bool // the fields that are asked for decide what is read

	top           *node
	nodesByName   map[string]*node // of their readings
	nodes, copied int              // and the bytes that they hold
	instances     int              // that are being read from a position
}

// A trace is what decoding knew when it came to a node.
type trace struct {
	scope
	position   int // of the stream before it, in bits
	inInstance bool

	chosen           int // the case
	isSized          bool
	isRead           bool
	start            bitPosition // in its stream
	width            int         // in bits
	index            int         // of a record in the machine
	isTested, isLast bool

	steers bool // what is read depends on its value
	radix  int  // of the digits that a text was taken to be
	label  int32
	name   string // of its reading, if the definition names one

	// slot is where the node stands in the tree that is being encoded, once the two are compared.
	slot **node
}

// twin returns the same field in the tree that is being encoded, or nil.
func (n *node) twin() *node {
	if n.slot == nil {
		return nil
	}
	return *n.slot
}

func (m *machine) newNode() *node {
	m.countNodes(1)
	n := &node{trace: trace{scope: m.scope, position: m.streams[m.stream].at, chosen: noCase}}
	n.node = n
	n.inInstance = m.instances > 0 || m.field.isInstance
	return n
}

func (m *machine) countNodes(n int) {
	const stepsPerNode = 4
	m.charge(n * stepsPerNode)
	m.nodes += n
	if m.nodes > 2*mostNodes { // each has a slot too
		m.exceed(mostNodes, "fields and items to list")
	}
}

// nodeOf returns the node of a record's field, or nil if there is no trace of it.
func (m *machine) nodeOf(index int, f *Field) *node {
	holder := m.records[index].node
	if holder == nil || holder.items == nil {
		return nil
	}
	return holder.items[f.slot]
}

func (m *machine) copyOf(v value) []byte {
	m.chargeBytes(int(v.size))
	m.copied += int(v.size)
	if m.copied > mostBytes {
		m.exceed(mostBytes, "bytes")
		return nil
	}
	return bytes.Clone(m.bytesOf(v))
}

func (m *machine) noteSteering(index int, f *Field) {
	if n := m.nodeOf(index, f); n != nil {
		n.steers = true
	}
}

func (m *machine) noteDigits(text *Expr, radix int) {
	if text.fields == nil {
		return
	}
	if n := m.nodeFor(text); n != nil {
		n.radix = radix
	}
}

// nodeFor returns the node that an expression names, or nil.
func (m *machine) nodeFor(e *Expr) *node {
	switch {
	case e.Op == Current:
		return m.node
	case e.fields != nil:
		index, f := m.findField(m.evaluate(e.Operands[0]), e.fields)
		if f != nil {
			return m.nodeOf(index, f)
		}
	case e.Op == Item:
		return m.nodeFor(e.Operands[0]).itemAt(m.evaluate(e.Operands[1]))
	}
	return nil
}

func (n *node) itemAt(number value) *node {
	if n == nil || !n.isList {
		return nil
	}
	i, found := itemIndex(number, len(n.items))
	if !found {
		return nil
	}
	return n.items[i]
}

func (m *machine) notePlace(start bitPosition, width int) {
	m.node.start, m.node.width, m.node.isRead = start, width, true
}

// notePart records a part that starts at a bit of the stream. Of the bytes that it takes, the
// first so many are its content, before any process.
func (m *machine) notePart(c *Content, at, size, taken int, content value) {
	n := m.node
	m.notePlace(bitPosition{at: at}, 8*taken)
	start := m.streams[m.stream].start + at/8
	fixedSize, _ := c.fixedSize()
	padding := span(Bytes, start+size, taken-size)
	if !bytes.Equal(m.bytesOf(padding), c.usualPadding(size, fixedSize)) {
		n.padding, n.hasPadding = m.copyOf(padding), true
	}
	if c.Kind != Record {
		n.data = m.copyOf(content)
	}
	if c.Process != nil {
		input := span(Bytes, start, size)
		again, err := c.Process.Routine.pack(nil, m.bytesOf(content), n.key)
		if err != nil || c.Process.Routine.mayChange || !bytes.Equal(again, m.bytesOf(input)) {
			n.packed = m.copyOf(input)
		}
	}
}

// keepUnread records what is left of a stream when its record has been read.
func (m *machine) keepUnread(index int) {
	s := &m.streams[index]
	if s.node == nil {
		return
	}
	s.node.leftover = s.leftover(m.data[s.start:])
	s.node.unread = m.copyOf(span(Bytes, s.start+s.position(), s.size-s.position()))
}

// holdAll turns the nodes of a frame into a tree to edit.
func (n *node) holdAll() {
	n.walk(func(n *node) {
		n.hold = held
		if n.field != nil && n.field.isMeasure && n.isNumber() {
			n.hold = derived
		}
	})
}
