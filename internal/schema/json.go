package schema

import (
	"math"
	"strconv"

	"github.com/satcodec/satcodec/internal/lossless"
)

// The members of a message's JSON that are no fields. docs/json.md describes them.
const (
	typeKey     = "_type"
	valueKey    = "_value"
	wasKey      = "_was"
	skippedKey  = "_skipped"
	leftoverKey = "_leftover"
	restKey     = "_rest"
	paddingKey  = "_padding"
	packedKey   = "_packed"
	hexKey      = "hex" // of text that its encoding would not give back
)

// MarshalJSON returns the tree of the fields on the wire, with every bit of the frame.
func (g *Message) MarshalJSON() ([]byte, error) { return g.AppendJSON(nil) }

// AppendJSON is MarshalJSON onto the end of b.
func (g *Message) AppendJSON(b []byte) ([]byte, error) {
	if !g.hasFrame {
		return b, g.errEmpty()
	}
	m := g.definition.borrow()
	defer g.definition.machines.Put(m)
	m.parse(g.definition, g.frame(), true)
	if m.failed {
		return b, m.err()
	}
	return appendNode(b, m.top), nil
}

// An object is a JSON object that is being written.
type object struct {
	b       []byte
	members int
}

// key starts a member, and returns the text so far.
func (o *object) key(name string) []byte {
	separator := byte(',')
	if o.members == 0 {
		separator = '{'
	}
	o.members++
	return append(lossless.AppendString(append(o.b, separator), name), ':')
}

func (o *object) end() []byte {
	if o.members == 0 {
		o.b = append(o.b, '{')
	}
	return append(o.b, '}')
}

func appendNode(b []byte, n *node) []byte {
	switch {
	case n.isAbsent():
		return append(b, "null"...)
	case n.isList:
		return appendItems(b, n.items)
	}
	o := object{b: b}
	if n.field != nil && n.field.On != nil && (n.isRecord() || n.field.soleLeaf() == nil) {
		o.b = lossless.AppendString(o.key(typeKey), n.content.Name)
	}
	if n.isRecord() {
		o.addFields(n)
	}
	o.addUnread(n)
	switch {
	case n.isRecord():
	case o.members == 0:
		return appendLeaf(b, n)
	default:
		o.b = appendLeaf(o.key(valueKey), n)
	}
	return o.end()
}

// soleLeaf returns the content that a plain value stands for, or nil if there is not just one.
func (f *Field) soleLeaf() *Content {
	return soleContent(f, func(c *Content) bool { return c.Kind != Record })
}

func soleContent(f *Field, counts func(*Content) bool) (sole *Content) {
	for _, c := range f.contents() {
		if !counts(c) {
			continue
		}
		if sole != nil && sole.Name != c.Name {
			return nil
		}
		sole = c
	}
	return sole
}

func appendItems(b []byte, items []*node) []byte {
	b = append(b, '[')
	for i, item := range items {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendNode(b, item)
	}
	return append(b, ']')
}

func (o *object) addFields(record *node) {
	var measures []*node
	for _, n := range record.sequence() {
		o.b = appendNode(o.key(n.field.Name), n)
		if n.field.isMeasure && n.isNumber() {
			measures = append(measures, n)
		}
	}
	if measures == nil {
		return
	}
	was := object{b: o.key(wasKey)}
	for _, n := range measures {
		was.b = appendLeaf(was.key(n.field.Name), n)
	}
	o.b = was.end()
}

// addUnread adds the bits that the definition passes over.
func (o *object) addUnread(n *node) {
	if n.skipped != 0 || n.aligns && n.content.Packed {
		o.b = strconv.AppendUint(o.key(skippedKey), uint64(n.skipped), 10)
	}
	if n.leftover != 0 {
		o.b = strconv.AppendUint(o.key(leftoverKey), uint64(n.leftover), 10)
	}
	if len(n.unread) > 0 {
		o.b = lossless.AppendHex(o.key(restKey), n.unread)
	}
	if n.hasPadding {
		o.b = lossless.AppendHex(o.key(paddingKey), n.padding)
	}
	if len(n.packed) > 0 {
		o.b = lossless.AppendHex(o.key(packedKey), n.packed)
	}
}

func appendLeaf(b []byte, n *node) []byte {
	c := n.content
	switch c.Kind {
	case Text:
		return appendText(b, c.Charset, n.data)
	case Bytes:
		return lossless.AppendHex(b, n.data)
	case Bool:
		return strconv.AppendBool(b, n.bits != 0)
	case Float:
		return appendFloat(b, c, n.bits)
	}
	if c.Signed {
		return lossless.AppendInt(b, c.number(n.bits).int())
	}
	return lossless.AppendUint(b, n.bits)
}

func appendFloat(b []byte, c *Content, bits uint64) []byte {
	x := c.number(bits).float()
	switch {
	case c.Bits == 64:
		return lossless.AppendDouble(b, math.Float64frombits(bits))
	case isFinite(x):
		return lossless.AppendFloat(b, x, c.Bits)
	}
	return lossless.AppendNonFinite(b, uint32(bits))
}

func appendText(b []byte, charset *Charset, raw []byte) []byte {
	text, ok := charset.decode(raw)
	if ok && charset.spells(text, raw) {
		return lossless.AppendString(b, string(text))
	}
	o := object{b: b}
	o.b = lossless.AppendHex(o.key(hexKey), raw)
	return o.end()
}
