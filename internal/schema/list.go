package schema

// readList reads a field that repeats.
func (m *machine) readList(f *Field) value {
	count := 0
	if f.Repeat == Counted {
		count = max(m.measure(f.Count), 0) // Kaitai takes a negative count as none
	}
	if m.failed {
		return value{}
	}
	hasPlainItems := f.Content != nil && f.Content.Bits > 0 && f.Check == nil
	if hasPlainItems && f.Repeat == Counted && count <= mostTrusted && !m.tracing {
		return m.readNumbers(f.Content, count)
	}
	listNode := m.node
	if listNode != nil {
		listNode.isList, listNode.size = true, count
	}
	list := listBuilder{value: value{kind: List}, expected: count}
	slot := m.records[m.record].slots + f.slot
	for i := 0; m.hasItem(f, i, count); i++ {
		m.item = i
		before := m.streams[m.stream].at
		if listNode != nil {
			m.node = m.newNode()
			listNode.items = append(listNode.items, m.node)
		}
		item := m.readItem(f)
		m.add(&list, item)
		if !f.isInstance {
			m.values[slot] = list.value // a later item may look at the earlier ones
		}
		if m.isLast(f, item, before) {
			break
		}
	}
	m.item, m.node = none, listNode
	return list.value
}

// mostTrusted is the most items that get their room before they have been read.
const mostTrusted = 256

// readNumbers is a quicker way to the commonest list.
func (m *machine) readNumbers(c *Content, count int) value {
	start, ok := m.allocate(count)
	m.charge(count)
	for m.item = 0; ok && m.item < count && !m.failed; m.item++ {
		v := m.readNumber(c)
		m.values[start+m.item] = v
	}
	m.item = none
	if m.failed {
		return value{}
	}
	return span(List, start, count)
}

func (m *machine) hasItem(f *Field, i, count int) bool {
	m.charge(1)
	switch {
	case m.failed:
		return false
	case f.Repeat == Counted:
		return i < count
	case f.Repeat == ToEnd:
		return !m.streams[m.stream].isAtEnd()
	}
	return true
}

// isLast reports whether an item ends its list. Before it, the stream was at the bit before.
func (m *machine) isLast(f *Field, item value, before int) bool {
	switch {
	case m.failed:
		return true
	case f.Repeat == ToEnd && m.streams[m.stream].at == before:
		m.fail(failure{found: "an item of no bytes", want: "some, since it repeats to the end"})
		return true
	case f.Repeat != Until:
		return false
	}
	m.current = item
	last := m.isTrue(f.Last)
	if m.node != nil && !m.failed {
		m.node.steers, m.node.current = true, item
		m.node.isTested, m.node.isLast = true, last
	}
	return last
}

// A listBuilder is a list that grows. Its items lie side by side among the machine's values.
type listBuilder struct {
	value
	room     int
	expected int // the count that the frame states, which may be a lie
}

func (m *machine) add(list *listBuilder, item value) {
	const firstRoom = 4
	size := int(list.size)
	if size == list.room {
		list.room = max(2*size, firstRoom)
		if size < list.expected {
			list.room = min(max(list.room, mostTrusted), list.expected)
		}
		start, ok := m.allocate(list.room)
		if !ok {
			return
		}
		copy(m.values[start:], m.itemsOf(list.value))
		list.bits = uint64(start)
	}
	m.values[list.index()+size] = item
	list.size++
}
