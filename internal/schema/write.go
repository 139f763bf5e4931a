package schema

import (
	"bytes"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A writer turns a tree of nodes into the bytes of one stream. It evaluates no expression, and
// passes over the nodes that are nil.
type writer struct {
	data []byte
	bitPosition
	spent *int // bytes, in all streams
	// terminators are those that a made-up part leaves to whichever field comes next.
	terminators []patch
}

// writeFrame returns the frame of a tree.
func writeFrame(top *node) ([]byte, error) {
	return writeStream(top, top.least, new(int))
}

// writeStream returns the stream of a record, with zeros up to a least size.
func writeStream(n *node, least int, spent *int) ([]byte, error) {
	w := writer{spent: spent}
	if err := w.writeFields(n); err != nil {
		return nil, err
	}
	w.align(n.leftover)
	w.data = append(w.data, n.unread...)
	w.extend(8 * least)
	for _, p := range append(w.terminators, n.patches...) {
		if err := w.patch(p); err != nil {
			return nil, err
		}
	}
	return w.data, nil
}

func (w *writer) patch(p patch) error {
	leaf := *p.leaf
	w.bitPosition = p.start
	if p.kept != 0 {
		w.extend(w.at + leaf.content.Bits)
		leaf.bits = leaf.bits&^p.kept | p.start.read(w.data, leaf.content.Bits, leaf.order)&p.kept
	}
	return w.put(&leaf)
}

func (w *writer) writeFields(record *node) error {
	for i, n := range record.sequence() {
		f := record.content.Type.Sequence[i]
		if n == nil || !n.isList {
			if err := w.writeNode(n); err != nil {
				return within(err, f, none)
			}
			continue
		}
		for number, item := range n.items {
			if err := w.writeNode(item); err != nil {
				return within(err, f, number)
			}
		}
	}
	return nil
}

func (w *writer) writeNode(n *node) error {
	if n == nil || n.content == nil {
		return nil
	}
	if n.isRecord() && !n.content.IsSet() {
		return w.writeFields(n)
	}
	if !n.content.Packed || n.aligns {
		w.align(n.skipped)
	}
	err := w.put(n)
	if c := n.content; n.hold == free && c.StopsBefore && !c.isBounded() && !c.MayBeOpen {
		w.terminators = append(w.terminators, terminatorAt(w.at/8, c))
	}
	return err
}

func terminatorAt(offset int, c *Content) patch {
	plain := &Content{Kind: Bytes, Extent: Extent{ToEnd: true}}
	return patch{start: bitPosition{at: 8 * offset}, leaf: &node{content: plain, data: c.Terminator}}
}

// align fills up the present byte with the bits that decoding skips.
func (w *writer) align(skipped byte) {
	if w.at%8 != 0 {
		w.data[w.at/8] |= skipped
		w.at = 8 * len(w.data)
	}
}

// extend adds zeros until the data has so many bits.
func (w *writer) extend(bits int) {
	if missing := (bits+7)/8 - len(w.data); missing > 0 {
		w.data = append(w.data, make([]byte, missing)...)
	}
}

// put writes a number or a part, over whatever is there.
func (w *writer) put(n *node) error {
	c := n.content
	if c.Bits > 0 {
		w.extend(w.at + c.Bits)
		w.putNumber(n)
		return w.spend(c.Bits / 8)
	}
	part, err := w.part(n)
	if err != nil {
		return err
	}
	w.extend(w.at + 8*len(part))
	w.at += 8 * copy(w.data[w.at/8:], part)
	return w.spend(len(part))
}

func (w *writer) putNumber(n *node) {
	c := n.content
	order := c.Order
	if order == Chosen {
		order = n.order
	}
	if c.Kind != Bytes {
		w.write(w.data, c.Bits, order, n.bits)
		return
	}
	eachByteOfWide(c.Bits, order, func(i, width int) {
		w.write(w.data, width, order, uint64(n.data[i]))
	})
}

func (w *writer) spend(bytes int) error {
	const mostWritten = 4 * mostBytes // a part counts again in each stream around it
	*w.spent += bytes
	if *w.spent > mostWritten {
		return refusal("over "+strconv.Itoa(mostWritten)+" bytes to write", "no more in one frame")
	}
	return nil
}

// part returns the bytes of a part, with its terminator and its padding, and notes their number.
func (w *writer) part(n *node) ([]byte, error) {
	c := n.content
	total, isFixed := c.fixedSize()
	if !isFixed {
		total = n.least
	}
	part, err := w.content(n, total)
	if err != nil {
		return nil, err
	}
	padding := n.padding
	if !n.hasPadding || isFixed && len(part)+len(padding) != total {
		padding = c.usualPadding(len(part), total)
	}
	part = append(part, padding...)
	if n.hold == free && (isFixed || len(part) < total) {
		part = resized(part, total)
	}
	n.size = len(part)
	if isFixed && n.size != total {
		return nil, refusal(fault.Bytes(n.size), fault.Bytes(total))
	}
	return part, nil
}

func resized(b []byte, size int) []byte {
	return append(b[:min(len(b), size)], make([]byte, max(size-len(b), 0))...)
}

// content returns what a part holds, after its process, for a part of about so many bytes.
func (w *writer) content(n *node, total int) ([]byte, error) {
	c := n.content
	plain := bytes.Clone(n.data)
	if n.isRecord() {
		var err error
		plain, err = writeStream(n, 0, w.spent)
		if err != nil {
			return nil, err
		}
	}
	part, err := pack(n, plain)
	// A record fills its part: it gains zeros that it does not read, or loses them.
	fills := n.isRecord() && c.isBounded() && c.Terminator == nil && !c.Padded
	_, isFixed := c.fixedSize()
	for spare := trailingZeros(n.unread); fills && isFixed && err == nil && len(part) > total && spare > 0; spare-- {
		plain = plain[:len(plain)-1]
		part, err = pack(n, plain)
	}
	for fills && err == nil && len(part) < total {
		const mostGrowth = 2 // the bytes that a process makes of one, but for a run of zeros
		plain = append(plain, make([]byte, max((total-len(part))/mostGrowth, 1))...)
		part, err = pack(n, plain)
		if err == nil {
			err = w.spend(len(plain))
		}
	}
	if err != nil && n.hold == free {
		return make([]byte, max(total, 1)), nil // what was made up does not suit the process
	}
	return part, err
}

func trailingZeros(b []byte) int { return len(b) - sizeWithout(b, 0) }

// pack runs a node's process backwards. It keeps the bytes that were received if they still
// unpack to the content.
func pack(n *node, plain []byte) ([]byte, error) {
	p := n.content.Process
	if p == nil {
		return plain, nil
	}
	key, isConstant := p.constantKey()
	if !isConstant {
		key = n.key
	}
	if n.packed != nil {
		again, err := p.Routine.unpack(nil, n.packed, key)
		if err == nil && bytes.Equal(again, plain) {
			return bytes.Clone(n.packed), nil
		}
	}
	packed, err := p.Routine.pack(nil, plain, key)
	if err != nil {
		return nil, refusal(satcodec.Text(err.Error()).String(), "bytes that "+p.Routine.name+" can give")
	}
	if p.Routine.ignoresCase && bytes.Equal(n.packed, bytes.ToUpper(n.packed)) && n.packed != nil {
		return bytes.ToUpper(packed), nil
	}
	return packed, nil
}
