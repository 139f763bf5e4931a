package schema

import (
	"bytes"
	"fmt"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A node is a field or an item as it lies on the wire. A tree of them has every bit of a frame.
// A nil node is a field that was left out, and has yet to be filled in.
type node struct {
	// A node has a content, or is a list, or is absent for one of two reasons.
	content   *Content
	isList    bool
	omitted   bool // its condition is false
	unmatched bool // no case fits

	items []*node // of a list, or by slot the fields of a record
	bits  uint64  // of a number
	data  []byte  // of text or bytes, in the field's own encoding

	// These are the bits that the definition never reads.
	aligns     bool // bits were skipped to reach a whole byte before it
	skipped    byte
	leftover   byte   // the bits after a record's last field, in the same byte
	unread     []byte // and the bytes from there to the end of its stream
	padding    []byte // after a part's content, with the terminator, unless it is the usual one
	hasPadding bool
	packed     []byte // a process's input, if packing the content would give other bytes

	// These follow from other fields, and are learnt by decoding.
	order  Order
	key    processKey
	hasKey bool

	size    int // of a part in bytes, or of a list as its count states it
	least   int // bytes that a part or the frame is padded to
	patches []patch
	hold    hold

	trace
}

// A hold says who may change a node.
type hold uint8

const (
	free    hold = iota // it was made up
	derived             // it is a size or a count that nobody has edited
	held
)

// A patch is a field that is written over a record's stream, at a position of its own.
type patch struct {
	start bitPosition
	leaf  *node
	kept  uint64 // the bits of a number that stay as the stream has them
}

func (n *node) isAbsent() bool { return n.omitted || n.unmatched }

// isDecided is false of a node whose condition or choice failed.
func (n *node) isDecided() bool { return n != nil && (n.content != nil || n.isList || n.isAbsent()) }

func (n *node) isRecord() bool { return n.content != nil && n.content.Kind == Record }

func (n *node) isLeaf() bool { return n.content != nil && n.content.Kind != Record }

// isNumber reports whether the node's value is in bits, and not in data.
func (n *node) isNumber() bool {
	return n.isLeaf() && n.content.Kind != Text && n.content.Kind != Bytes
}

// sequence returns the nodes of a record's fields on the wire, in their order.
func (n *node) sequence() []*node {
	if n.items == nil {
		return nil
	}
	t := n.content.Type
	return n.items[len(t.Parameters):][:len(t.Sequence)]
}

func (n *node) hasShapeOf(other *node) bool {
	if n.content != nil && other.content != nil {
		return n.content.Name == other.content.Name
	}
	return n.isList && other.isList || n.isAbsent() && other.isAbsent()
}

func (n *node) hasValueOf(other *node) bool {
	return n.bits == other.bits && bytes.Equal(n.data, other.data)
}

// walk visits a node and all below it, instances included.
func (n *node) walk(visit func(*node)) {
	if n == nil {
		return
	}
	visit(n)
	for _, item := range n.items {
		item.walk(visit)
	}
}

// spell writes a leaf's value for an error.
func (n *node) spell() string {
	if n.isNumber() {
		return spellScalar(n.content.number(n.bits))
	}
	return spellString(n.content.Kind, n.data)
}

// refusal is the error for a value that cannot be encoded. The caller adds the field and the layer.
func refusal(found, want string) error { return fault.Layer("").Unfit("", fault.None, found, want) }

// within puts a field before the path of an error.
func within(err error, f *Field, item int) error {
	e := fault.As(err)
	if e == nil {
		return err
	}
	path := joinPath("", f, item)
	if e.Field != "" {
		path += "." + e.Field
	}
	e.Field = shortened(path)
	return err
}

func (n *node) setNumber(v value) error {
	c := n.content
	switch {
	case !n.isNumber() || !v.isNumber():
		return refusal(spellScalar(v), c.Kind.String())
	case c.Kind == Float:
		return n.setFloat(v.float())
	case v.kind == Float:
		return n.setWhole(v.float())
	}
	high := ^uint64(0) >> (64 - c.Bits)
	var low int64
	if c.Signed {
		high /= 2
		low = -int64(high) - 1
	}
	if v.isNegative() && v.int() < low || !v.isNegative() && v.bits > high {
		return refusal(spellScalar(v), fmt.Sprintf("%d to %d", low, high))
	}
	n.bits = v.bits << (64 - c.Bits) >> (64 - c.Bits)
	return nil
}

func (n *node) setWhole(x float64) error {
	if !isFinite(x) || x != math.Trunc(x) {
		return refusal(spellScalar(double(x)), "a whole number")
	}
	return n.setNumber(truncate(x))
}

func (n *node) setFloat(x float64) error {
	switch {
	case n.content.Bits == 64:
		n.bits = math.Float64bits(x)
	case isFinite(x) && math.IsInf(float64(float32(x)), 0):
		return refusal(spellScalar(double(x)), "a 32-bit float")
	default:
		n.bits = uint64(math.Float32bits(float32(x)))
	}
	return nil
}

// setText takes UTF-8. For an integer, that is the name of one of the enum's values.
func (n *node) setText(text []byte, enum *Enum) error {
	c := n.content
	if c.Kind == Integer && enum != nil {
		raw, found := enum.Value(string(text))
		if !found {
			return refusal(fault.Quote(text), enum.describe())
		}
		return n.setNumber(c.rawState(raw))
	}
	if c.Kind != Text {
		return refusal(fault.Quote(text), c.Kind.String())
	}
	raw, ok := c.Charset.encode(text)
	if !ok {
		return refusal(fault.Quote(text), "text in "+c.Charset.name)
	}
	return n.setData(raw)
}

// rawState returns the value of an enum's state, which for 64 unsigned bits may look negative.
func (c *Content) rawState(raw int64) value {
	if c.Bits == 64 && !c.Signed {
		return unsigned(uint64(raw))
	}
	return signed(raw)
}

func (e *Enum) describe() string {
	names := make([]string, len(e.States))
	for i, s := range e.States {
		names[i] = satcodec.Text(s.Name).String()
	}
	return listOfChoices(names)
}

func (n *node) setBytes(b []byte) error {
	if n.content.Kind != Bytes {
		return refusal(spellString(Bytes, b), n.content.Kind.String())
	}
	return n.setData(b)
}

// setData refuses a size that is sure not to fit.
func (n *node) setData(data []byte) error {
	c := n.content
	size, isFixed := c.fixedSize()
	mayBeShorter := c.Terminator != nil || c.Padded
	switch {
	case c.Bits > 0:
		if len(data) != (c.Bits+7)/8 || c.Bits%8 != 0 && data[0]>>(c.Bits%8) != 0 {
			return refusal(spellString(Bytes, data), fmt.Sprintf("%d bits in %s", c.Bits, fault.Bytes((c.Bits+7)/8)))
		}
	case !isFixed || c.Process != nil && !c.Process.Routine.isBytewise:
	case len(data) > size && mayBeShorter:
		return refusal(fault.Bytes(len(data)), "at most "+fault.Bytes(size))
	case len(data) != size && !mayBeShorter:
		return refusal(fault.Bytes(len(data)), fault.Bytes(size))
	}
	n.data = bytes.Clone(data)
	return nil
}
