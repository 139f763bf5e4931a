package xtce

import (
	"cmp"
	"encoding/xml"
	"math/big"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/internal/schema"
)

// A fixedField is a FixedValueEntry that lies in the first bits of a command, where a space packet has its header.
type fixedField struct {
	field          *schema.Field
	position, bits int
	value          uint64
}

// fixedValue reads a FixedValueEntry. The value is nil after a fault.
func (b *builder) fixedValue(entry *element) (value *big.Int, bits int) {
	digits := strings.TrimSpace(entry.attribute("binaryValue"))
	value, ok := parseInteger("0x" + digits)
	bits = b.integer(entry, cmp.Or(entry.attribute("sizeInBits"), strconv.Itoa(4*len(digits))))
	if !ok || bits < 1 || value.BitLen() > bits {
		b.refuse(entry, quote(digits), "hex of up to 98 digits that fits sizeInBits")
		return nil, 0
	}
	return value, bits
}

// fixedEntry is bits that are always the same.
func (b *builder) fixedEntry(l *level, entry *element, position int) piece {
	value, bits := b.fixedValue(entry)
	if value == nil {
		return piece{}
	}
	f := &schema.Field{Name: l.uniqueName(cmp.Or(printable(entry.name()), "fixed")), Source: entry.source, Unnamed: true, Content: rawBits(bits)}
	b.hasAPID = b.hasAPID || position == apidAt && bits == apidBits || position == 0 && bits == apidAt+apidBits && isCommandStart(value.Uint64())
	constant := schema.BigInt(value).At(entry.source)
	if f.Content.Kind == schema.Bytes {
		constant = constant.AsBytes((bits + 7) / 8)
	}
	f.Check = schema.OneOf(constant)
	if b.isFixedInHeader(entry, position) && position+bits <= headerBits {
		b.command.header = append(b.command.header, fixedField{field: f, position: position, bits: bits, value: value.Uint64()})
	}
	return piece{field: f, bits: bits}
}

func (b *builder) isFixedInHeader(entry *element, position int) bool {
	isPlain := entry.tag == "FixedValueEntry" && entry.child("IncludeCondition", "RepeatEntry") == nil
	return b.command != nil && isPlain && position != unknown && position < headerBits
}

// splitAtHeader cuts a fixed entry where a packet's sequence count and its length start and end, so that
// those are fields of their own. It returns any other entry as it is.
func (b *builder) splitAtHeader(l *level, entry *element) (parts []*element) {
	position, _, isKnown := b.locate(l, entry)
	if !isKnown || !b.isFixedInHeader(entry, position) {
		return []*element{entry}
	}
	value, bits := b.fixedValue(entry)
	rest := entry
	for _, cut := range []int{countAt, lengthAt, headerBits} {
		if cut <= position || cut-position >= bits {
			continue
		}
		after := bits - (cut - position)
		head := new(big.Int).Rsh(value, uint(after))
		value.Sub(value, new(big.Int).Lsh(head, uint(after)))
		parts = append(parts, rest.withFixedValue(head, cut-position))
		rest = rest.withFixedValue(value, after)
		rest.children = nil // only the first part has the location
		position, bits = cut, after
	}
	return append(parts, rest)
}

func (e *element) withFixedValue(value *big.Int, bits int) *element {
	part := *e
	part.attributes = []xml.Attr{
		{Name: xml.Name{Local: "name"}, Value: e.name()},
		{Name: xml.Name{Local: "binaryValue"}, Value: value.Text(16)},
		{Name: xml.Name{Local: "sizeInBits"}, Value: strconv.Itoa(bits)},
	}
	return &part
}

// openHeader lets a packet's sequence count and its length be anything in a command that is
// decoded, if they are fixed zeros. Yamcs fills those in later.
func (c *command) openHeader() {
	start, isFixed := c.fixedBitsAt(0, versionAndTypeBits)
	if !c.hasAPID && (!isFixed || start != commandVersionAndType) {
		return
	}
	c.openZeros(countAt, countBits)
	c.lacksLength = c.openZeros(lengthAt, lengthBits)
}

// fixedBitsAt returns some bits of the header, and reports whether all of them are fixed.
func (c *command) fixedBitsAt(position, bits int) (value uint64, isFixed bool) {
	ones := func(n int) uint64 { return 1<<n - 1 }
	var header, fixed uint64
	for _, f := range c.header {
		after := headerBits - f.position - f.bits
		header |= f.value << after
		fixed |= ones(f.bits) << after
	}
	after := headerBits - position - bits
	return header >> after & ones(bits), fixed>>after&ones(bits) == ones(bits)
}

// openZeros takes the checks off some bits if they are fixed zeros, and reports whether they are.
func (c *command) openZeros(position, bits int) bool {
	if value, isFixed := c.fixedBitsAt(position, bits); !isFixed || value != 0 {
		return false
	}
	for _, f := range c.header {
		if position <= f.position && f.position < position+bits {
			f.field.Check = nil
		}
	}
	return true
}
