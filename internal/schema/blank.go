package schema

import (
	"bytes"
	"cmp"
	"strings"
)

// A filler makes up the nodes that a tree lacks.
type filler struct {
	style
	made  int
	depth int
}

// A style is how much a made-up frame has of what is optional. The zero style leaves all blank.
type style struct {
	size   int // the bytes of a text or a payload whose size is open
	items  int // of a list of records whose count is open
	leaves int // and of a list of anything else
	// isLean makes conditions false where it can, which keeps headers short.
	isLean bool
}

// fill adds a record's fields that are always there and have no choice, and reports whether any
// was missing.
func (b *filler) fill(record *node) (added bool) {
	if b.depth == mostDepth {
		return false // decoding will say so
	}
	b.depth++
	nodes := record.sequence()
	for i, f := range record.content.Type.Sequence {
		if nodes[i] == nil && f.If == nil && (f.On == nil || f.Repeat != Once) && b.made < mostNodes {
			nodes[i] = b.field(f)
			added = true
		}
	}
	b.depth--
	return added
}

func (b *filler) field(f *Field) *node {
	if f.Repeat == Once {
		return b.content(f, f.Content)
	}
	count, isFixed := f.Count.smallConstant()
	switch {
	case isFixed:
	case f.Repeat == Until:
		count = 1
	case f.Class.Item.Types == nil:
		count = b.leaves
	default:
		count = b.items
	}
	list := &node{isList: true}
	b.resize(list, f, count)
	return list
}

// resize cuts a list, or adds items to it.
func (b *filler) resize(list *node, f *Field, count int) {
	list.items = list.items[:min(count, len(list.items))]
	for len(list.items) < count && b.made < mostNodes {
		b.made++
		list.items = append(list.items, b.content(f, f.Content))
	}
}

// shapedLike returns a new node of the shape that decoding found.
func (b *filler) shapedLike(got *node) *node {
	switch {
	case got.isAbsent():
		return &node{omitted: true}
	case got.isList:
		return b.field(got.field)
	}
	return b.content(got.field, got.content)
}

// content returns nil for no content, which is an item whose case has yet to be chosen.
func (b *filler) content(f *Field, c *Content) *node {
	if c == nil {
		return nil
	}
	n := &node{content: c}
	switch c.Kind {
	case Record:
		n = emptyRecord(c)
		b.made += len(n.items)
		b.fill(n)
	case Text:
		n.data = b.text(f, c)
	case Bytes:
		n.data = make([]byte, b.sizeOf(c))
	}
	b.made += 1 + len(n.data)/bytesPerStep
	if c.KeepsTerminator && n.isLeaf() && !c.isBounded() {
		n.data = append(n.data, c.Terminator...)
	}
	if f.Check != nil && f.Check.isConstant && n.isLeaf() {
		_ = n.setConstant(f.Check.oneOf[0]) // if it does not fit, the check fails
	}
	return n
}

// emptyRecord returns a record whose fields are all left out.
func emptyRecord(c *Content) *node {
	return &node{content: c, items: make([]*node, len(c.Type.fields))}
}

func (b *filler) sizeOf(c *Content) int {
	size, isFixed := c.fixedSize()
	switch {
	case c.Bits > 0:
		return (c.Bits + 7) / 8
	case isFixed:
		return size
	}
	if c.Most > 0 {
		return min(b.size, c.Most-len(c.Terminator))
	}
	return b.size
}

func (b *filler) text(f *Field, c *Content) []byte {
	size := b.sizeOf(c)
	words := " "
	if b.size > 0 {
		words = cmp.Or(strings.Map(capitalLetter, f.Name), "TEXT")
	}
	if c.Terminator != nil || c.Padded {
		size = min(size, b.size)
	}
	unit, _ := c.Charset.encode([]byte(words))
	text := bytes.Repeat(unit, size/max(len(unit), 1)+1)
	return text[:min(size, len(text))]
}

func capitalLetter(r rune) rune {
	switch {
	case r >= 'a' && r <= 'z':
		return r - 'a' + 'A'
	case r >= 'A' && r <= 'Z':
		return r
	}
	return -1
}

func (n *node) setConstant(e *Expr) error {
	switch e.literal.kind {
	case Text:
		return n.setText([]byte(e.text), nil)
	case Bytes:
		return n.setBytes([]byte(e.text))
	}
	return n.setNumber(e.literal)
}
