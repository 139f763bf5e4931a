package schema

import (
	"bytes"
	"encoding/hex"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// readPart reads text, bytes, or a record that has a stream of its own.
func (m *machine) readPart(c *Content) value {
	size, taken := m.findPart(c)
	if c.Most > 0 && taken > c.Most {
		m.fail(failure{cause: tooLong, kind: satcodec.ErrLength, found: fault.Bytes(taken), want: "at most " + strconv.Itoa(c.Most)})
	}
	if m.failed {
		return value{}
	}
	s := &m.streams[m.stream]
	at, offset := s.at, s.frameOffset()
	inner := stream{start: s.start + at/8, size: size, isInFrame: s.isInFrame, origin: offset}
	part := span(Bytes, inner.start, size)
	if c.Process != nil {
		part = m.unpack(c.Process, part, at+8*taken)
		if m.failed {
			return value{}
		}
		inner = stream{start: part.index(), size: int(part.size), origin: offset}
	}
	s = &m.streams[m.stream]
	s.at = at + 8*taken
	if m.node != nil {
		m.notePart(c, at, size, taken, part)
	}
	switch c.Kind {
	case Text:
		return m.readText(c.Charset, part, offset)
	case Record:
		inner.node = m.node
		m.streams = append(m.streams, inner)
		index := len(m.streams) - 1
		v := m.readRecord(c, index)
		m.keepUnread(index)
		return v
	}
	return part
}

// findPart returns the size of the next part's content, and how many bytes the part takes with
// its terminator and its padding.
func (m *machine) findPart(c *Content) (size, taken int) {
	if c.Size != nil {
		taken = m.sizeOfPart(c)
	}
	s := m.align(c)
	if m.failed || c.Size != nil && !m.has(s, 8*taken) {
		return 0, 0
	}
	rest := m.data[s.start:][:s.size][min(s.at/8, s.size):]
	if c.Size != nil {
		rest = rest[:taken]
	}
	end := -1
	if c.Terminator != nil {
		end = findTerminator(rest, c.Terminator)
		m.chargeBytes(len(rest) / bytesPerStep) // a search is that much faster than a copy
	}
	switch {
	case end >= 0:
		return c.endAt(end, len(rest))
	case !c.isBounded() && !c.MayBeOpen:
		m.fail(failure{cause: noTerminator, kind: satcodec.ErrLength, found: "the end", want: "the terminator " + hex.EncodeToString(c.Terminator)})
	case c.Padded:
		m.chargeBytes(len(rest))
		return sizeWithout(rest, c.Padding), len(rest)
	}
	return len(rest), len(rest)
}

func (m *machine) sizeOfPart(c *Content) int {
	size, isFixed := c.fixedSize()
	if !isFixed {
		size = m.measure(c.Size)
	}
	if c.InBits && size%8 != 0 {
		m.fail(failure{kind: satcodec.ErrUnknown, found: "a size of " + strconv.Itoa(size) + " bits", want: "whole bytes"})
	}
	size /= c.sizeUnit()
	if m.node != nil && !m.failed {
		m.node.size, m.node.isSized = size, true
	}
	if size < 0 {
		m.fail(failure{kind: satcodec.ErrLength, found: "a size of " + strconv.Itoa(size), want: "0 or more"})
	}
	return size
}

// sizeUnit is what a byte counts as in the extent's size.
func (e *Extent) sizeUnit() int {
	if e.InBits {
		return 8
	}
	return 1
}

// endAt is findPart for a terminator that was found at end, among so many bytes.
func (e *Extent) endAt(end, available int) (size, taken int) {
	size, taken = end, end+len(e.Terminator)
	if e.KeepsTerminator {
		size = taken
	}
	switch {
	case e.isBounded():
		return size, available
	case e.StopsBefore:
		return size, end
	}
	return size, taken
}

func sizeWithout(b []byte, padding byte) int {
	size := len(b)
	for size > 0 && b[size-1] == padding {
		size--
	}
	return size
}

// usualPadding returns what follows content of some size if nothing else is known: its terminator,
// and padding up to a total size.
func (e *Extent) usualPadding(size, total int) []byte {
	var padding []byte
	if !e.KeepsTerminator {
		padding = e.Terminator
	}
	room := max(total-size, 0)
	switch {
	case !e.isBounded() && !e.StopsBefore:
		return padding
	case !e.isBounded() || e.Terminator == nil && !e.Padded:
		return nil
	case len(padding) > room:
		padding = nil
	}
	return append(bytes.Clone(padding), bytes.Repeat([]byte{e.Padding}, room-len(padding))...)
}

// unpack undoes a process. Its arguments see the stream at the bit end, after the part.
func (m *machine) unpack(p *Process, part value, end int) value {
	before := m.streams[m.stream].at
	m.streams[m.stream].at = end
	key := m.keyOf(p)
	m.streams[m.stream].at = before
	if m.failed {
		return value{}
	}
	if m.node != nil {
		m.node.key, m.node.hasKey = key.clone(), true
	}
	m.charge(int(part.size))
	start := len(m.data)
	data, err := p.Routine.unpack(m.data, m.bytesOf(part), key)
	if err != nil {
		m.fail(failure{found: satcodec.Text(err.Error()).String(), want: "bytes that " + p.Routine.name + " can undo"})
		return value{}
	}
	m.data = data
	return m.since(Bytes, start)
}

func (m *machine) keyOf(p *Process) (key processKey) {
	for i, argument := range p.Arguments {
		v := m.evaluate(argument)
		switch {
		case v.kind == Integer:
			key.numbers[i] = v.bits
		case v.kind == Bytes && v.size > 0 && p.Routine.takesBytes:
			key.bytes = m.bytesOf(v)
		default:
			m.mismatch(v, "an argument for "+p.Routine.name)
		}
	}
	return key
}

// readText turns bytes into text, which the machine holds as UTF-8.
func (m *machine) readText(charset *Charset, part value, offset int) value {
	raw := m.bytesOf(part)
	m.chargeBytes(len(raw))
	if charset.isUTF8(raw) {
		part.kind = Text
		return part
	}
	m.charge(len(raw))
	text, ok := charset.decode(raw)
	if !ok {
		m.failAt(offset, failure{cause: badText, value: part, want: "text in " + charset.name})
		return value{}
	}
	return m.store(Text, text)
}
