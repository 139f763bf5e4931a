package xtce

import (
	"github.com/satcodec/satcodec/internal/schema"
)

// fill gives a field the content of a type, and returns its bits. It leaves the content nil for a type
// that is not supported. entry may state an array's size.
func (b *builder) fill(l *level, f *schema.Field, t *dataType, entry *element, position int) (bits int) {
	b.count(entry)
	switch {
	case b.err != nil:
		return unknown
	case t.lacks != "":
		l.unsupported(t.line[0], t.lacks)
		return unknown
	case t.kind == "Aggregate":
		return b.fillAggregate(l, f, t, position)
	case t.kind == "Array":
		return b.fillArray(l, f, t, entry)
	}
	content := *t.content
	f.Content, f.Unit, f.Enum, f.Meaning = &content, t.unit, t.enum, t.meaning
	if content.Bits > 0 {
		b.addContexts(l, f, t)
		return t.bits
	}
	content.Extent = b.extent(l, t)
	if t.hasLeadingSize() {
		b.putBehindSize(l, f, t)
	} else if !content.IsSet() {
		b.takeRest(l, f, t)
	}
	return t.bits
}

func (b *builder) fillAggregate(l *level, f *schema.Field, t *dataType, position int) (bits int) {
	inner := b.newLevel(printable(t.line[0].name()), t.line[0].source, l, position)
	inner.members = map[string]*element{}
	for _, m := range t.members {
		p := b.namedValue(inner, m.element, m.element, printable(m.name()), m.of, sum(position, bits))
		if p.field == nil {
			l.typ.Fault = inner.typ.Fault
			return unknown
		}
		inner.typ.Sequence = append(inner.typ.Sequence, p.field)
		inner.remember(p)
		inner.members[m.name()] = m.element
		bits = sum(bits, p.bits)
	}
	f.Content = recordOf(inner)
	return bits
}

// fillArray lays out several dimensions as one list, with the last index running fastest.
func (b *builder) fillArray(l *level, f *schema.Field, t *dataType, entry *element) (bits int) {
	dimensions := entry.child("DimensionList").all()
	if dimensions == nil {
		dimensions = t.child("DimensionList").all()
	}
	if dimensions == nil {
		l.unsupported(t.line[0], "an array with no size")
		return unknown
	}
	bits = b.fill(l, f, t.item, &element{source: entry.source}, unknown)
	if f.Content == nil {
		return unknown
	}
	count, fixed := b.dimension(l, dimensions[0])
	for _, dimension := range dimensions[1:] {
		next, nextFixed := b.dimension(l, dimension)
		count = schema.New(schema.Multiply, count, next)
		fixed = product(fixed, nextFixed)
	}
	if fixed != unknown {
		count = schema.Int(int64(fixed))
	}
	return b.repeat(l, f, count, fixed, bits)
}

func (b *builder) dimension(l *level, e *element) (count *schema.Expr, fixed int) {
	if e.tag == "Size" { // of XTCE 1.1
		return b.integerValue(l, e, 0)
	}
	first := e.child("StartingIndex").child("FixedValue")
	if first == nil {
		l.unsupported(e, "an array whose first index varies")
		return schema.Int(0), unknown
	}
	return b.integerValue(l, e.child("EndingIndex"), 1-b.integer(first, first.content()))
}

// addContexts gives no value to a field whose calibration depends on what the packet does not have.
func (b *builder) addContexts(l *level, f *schema.Field, t *dataType) {
	for _, context := range t.encoding.child("ContextCalibratorList").all() {
		condition, _, isKnown := b.match(l, context.child("ContextMatch"))
		if !isKnown {
			f.Meaning = &schema.Meaning{Uncalibrated: true}
			return
		}
		f.Contexts = append(f.Contexts, schema.Context{When: condition, Meaning: b.calibration(t, context.child("Calibrator"))})
	}
}

// extent says where a text or some bytes end, as far as their encoding does.
func (b *builder) extent(l *level, t *dataType) (e schema.Extent) {
	sizing := t.sizing()
	if end := sizing.child("TerminationChar"); end != nil {
		var err error
		e.Terminator, err = parseHex(end.content())
		if err != nil || len(e.Terminator) == 0 {
			b.refuse(end, quote(end.content()), "bytes in hex")
		}
	}
	if most := sizing.attribute("maxSizeInBits"); most != "" {
		e.Most = b.integer(sizing, most) / 8
	}
	ref := sizing.child("DynamicValue").child("ParameterInstanceRef", "ArgumentInstanceRef")
	switch {
	case t.bits != unknown:
		e.Size = schema.Int(int64(t.bits / 8))
	case ref != nil && ref.attribute("parameterRef") != ignoredParameter:
		e.Size = b.dynamicValue(l, sizing, 8, 0)
		if e.Size == nil {
			e.Size, e.InBits = b.dynamicValue(l, sizing, 1, 0), true
		}
	}
	// A text that is shorter than its fixed size is filled with NULs.
	e.Padded = t.content.Kind == schema.Text && t.bits != unknown && t.content.Charset.UnitSize() == 1
	return e
}

// sizeName is the field that has the size of the value after it.
const sizeName = "size"

// putBehindSize makes a field a record of a size and a value. It keeps its extent, if it has one.
func (b *builder) putBehindSize(l *level, f *schema.Field, t *dataType) {
	bits := b.integer(t.encoding, t.leadingBits())
	if bits < 1 || bits > 64 {
		b.refuse(t.encoding, "a leading size of no usable width", "1 to 64 bits")
	}
	inner := b.newLevel(printable(t.line[0].name()), f.Source, l, unknown)
	size := &schema.Field{Name: sizeName, Source: f.Source, Unnamed: true, Content: rawBits(bits)}
	value := *f
	value.Name = valueName
	record := recordOf(inner)
	record.Strict = true
	if f.Content.Size != nil {
		record.Extent = schema.Extent{Size: f.Content.Size, InBits: f.Content.InBits, Most: f.Content.Most}
	}
	value.Content.Extent = schema.Extent{Size: schema.New(schema.Self).At(f.Source).Member(sizeName), Most: max(f.Content.Most-bits/8, 0)}
	inner.typ.Sequence = []*schema.Field{size, &value}
	*f = schema.Field{Name: f.Name, Source: f.Source, Flat: true, Content: record}
}

// valueName is the field that follows its size.
const valueName = "value"

// takeRest lets a value with no size of its own run to the end. In a command, fields of a fixed
// size may follow it.
func (b *builder) takeRest(l *level, f *schema.Field, t *dataType) {
	f.Content.ToEnd = true
	if b.command != nil && l.outer == nil && t.content.Kind == schema.Bytes {
		b.command.open = f
	}
}
