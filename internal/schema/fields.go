package schema

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
)

// Fields implements [satcodec.Message]. It lists the fields that lie in the frame as they are. A
// field has the name of its reading, or else its path.
func (g *Message) Fields() (fields []satcodec.Field) {
	m, err := g.trace()
	if err != nil {
		return nil
	}
	leaves := m.leaves()
	isSteering := make([]bool, 8*g.frameSize) // by bit
	for _, n := range leaves {
		f, inFrame := m.fieldAt(n)
		if !inFrame {
			continue
		}
		fields = append(fields, f)
		for bit := f.Offset; f.Sync && bit < f.Offset+f.Bits; bit++ {
			isSteering[bit] = true
		}
	}
	// An instance may read the same bytes as another field.
	for i := range fields {
		f := &fields[i]
		f.Sync = f.Sync || slices.Contains(isSteering[f.Offset:][:f.Bits], true)
	}
	return fields
}

// leaves returns the leaves of a trace. An item of a list that steers does so too.
func (m *machine) leaves() (leaves []*node) {
	m.top.walk(func(n *node) {
		if n.isList && n.steers {
			for _, item := range n.items {
				item.steers = true
			}
		}
		if n.isLeaf() && n.isRead {
			leaves = append(leaves, n)
		}
	})
	return leaves
}

func (m *machine) nameOf(n *node) string {
	return cmp.Or(n.name, m.pathOf(n.record, n.field, n.item))
}

// fieldAt describes a leaf, and reports whether its bits lie in the frame as they are.
func (m *machine) fieldAt(n *node) (f satcodec.Field, inFrame bool) {
	c, s := n.content, &m.streams[n.stream]
	f = satcodec.Field{
		Name: m.nameOf(n), Offset: 8*s.start + n.start.at, Bits: n.width,
		Unit: n.field.Unit, Sync: n.steers, Spare: n.field.Unnamed,
	}
	switch c.Kind {
	case Text:
		f.Encoding, f.Bits = satcodec.Characters, 8*len(n.data)
	case Bytes:
		f.Encoding, f.Bits = satcodec.Opaque, 8*len(n.data)
	default:
		f.Encoding, f.LittleEndian = c.number(0).encoding, n.order == LittleEndian
	}
	if name, number, isNumbered := strings.Cut(n.name, "#"); isNumbered {
		if sample, err := strconv.Atoi(number); err == nil {
			f.Name, f.Sample = name, sample
		}
	}
	if meaning := m.definition.labels[n.label].meaning; meaning != nil && n.name != "" {
		f.Equation, f.Uncalibrated = meaning.Equation, meaning.Uncalibrated
	}
	if c.Kind == Integer && n.field.enum != nil {
		f.States = n.field.enum.States
	}
	isWhole := n.isNumber() && n.start.isInOrder(n.order) || n.start.at%8 == 0 && c.Bits%8 == 0
	return f, s.isInFrame && c.Process == nil && isWhole
}

// Indirect returns the numbers that Fields cannot place, since the frame has them as digits,
// behind a process or in bits that are not side by side, with their bits. Their offsets are 0.
func (g *Message) Indirect() (fields []satcodec.Field, bits []uint64) {
	m, err := g.trace()
	if err != nil {
		return nil, nil
	}
	for _, n := range m.indirectLeaves() {
		f, _ := m.fieldAt(n)
		f.Offset = 0
		number := n.bits
		if n.radix > 0 {
			f = satcodec.Field{Name: f.Name + "." + integerMethod, Bits: n.digitBits(), Encoding: satcodec.Unsigned}
			if parsed, ok := parseInteger(n.data, n.radix); ok {
				number = parsed.Uint64() << (64 - f.Bits) >> (64 - f.Bits)
			}
		}
		fields = append(fields, f)
		bits = append(bits, number)
	}
	return fields, bits
}

func (m *machine) indirectLeaves() []*node {
	return slices.DeleteFunc(m.leaves(), func(n *node) bool {
		isDigits := n.radix > 0 && n.content.Kind == Text && n.content.Charset.codec == nil
		isPacked := n.isNumber() && (!m.streams[n.stream].isInFrame || !n.start.isInOrder(n.order))
		return n.steers || n.inInstance || !isDigits && !isPacked
	})
}

// digitBits returns the width of the numbers that a text has room for.
func (n *node) digitBits() int {
	const usual, most = 16, 32
	if !n.content.isBounded() {
		return usual
	}
	return min(int(float64(len(n.data))*math.Log2(float64(n.radix))), most)
}

// SetIndirect changes the numbers that Indirect returns, all at once.
func (g *Message) SetIndirect(bits []uint64) error {
	_, before := g.Indirect()
	m, err := g.trace()
	if err != nil || slices.Equal(bits, before) {
		return err
	}
	m.top.holdAll()
	for i, n := range m.indirectLeaves() {
		switch {
		case i >= len(bits) || bits[i] == before[i]:
		case n.radix == 0:
			n.bits = bits[i]
		case n.content.isBounded():
			n.data = []byte(numerals(unsigned(bits[i]), n.radix, len(n.data))[1])
		default:
			n.data = []byte(numerals(unsigned(bits[i]), n.radix, 0)[0])
		}
	}
	s := g.definition.newSettler(m.top)
	if err := s.settle(); err != nil {
		return err
	}
	g.take(s.m)
	return nil
}
