package schema

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Get implements [satcodec.Editable].
func (g *Message) Get(path string) (satcodec.Reading, error) {
	for r := range satcodec.Readings(g) {
		if r.Key() == path {
			return r, nil
		}
	}
	m, err := g.trace()
	if err != nil {
		return satcodec.Reading{}, err
	}
	at, err := m.locate(path)
	if err != nil {
		return satcodec.Reading{}, err
	}
	m.readings = m.readings[:0]
	m.emit(reading{label: at.field.label, value: at.value}, nil)
	if len(m.readings) == 0 {
		return satcodec.Reading{}, g.definition.layer.New(satcodec.ErrUnknown, printable(path), fault.None, at.value.kind.String(), "a field that has one value")
	}
	var found [1]satcodec.Reading
	g.definition.export(found[:], m.readings, m.data)
	found[0].Name = path
	return found[0], nil
}

func printable(path string) string { return shortened(satcodec.Text(path).String()) }

// locate finds a field by its path, or by the name of its reading, in a trace. The last field of a
// path may be absent.
func (m *machine) locate(path string) (cursor, error) {
	if n := m.nodesByName[path]; n != nil {
		at := cursor{value: m.fieldOf(n.record, n.field), field: n.field, node: n}
		if n.item != none {
			at.value = m.itemsOf(at.value)[n.item]
		}
		return at, nil
	}
	at := cursor{value: reference(Record, 0), node: m.top}
	for _, name := range strings.Split(strings.NewReplacer("[", ".", "]", "").Replace(path), ".") {
		from := at
		number, err := strconv.ParseInt(name, 10, 64)
		at = cursor{}
		switch {
		case from.value.kind == List && err == nil:
			at = m.advanceToItem(from, signed(number))
		case from.value.kind == Record:
			at = m.advance(from, m.stepTo(from.value, name))
		}
		if m.failed {
			return cursor{}, m.err()
		}
		if at.field == nil {
			return cursor{}, m.definition.layer.New(satcodec.ErrUnknown, printable(path), fault.None, fault.Quote(name), m.describeChoices(from.value))
		}
	}
	return at, nil
}

// describeChoices says what may follow a value in a path.
func (m *machine) describeChoices(v value) string {
	switch v.kind {
	case List:
		return "the number of one of " + fault.Count(int(v.size), "item") + ", from 0"
	case Record:
		var names []string
		for _, f := range m.records[v.index()].typ.fields {
			names = append(names, f.Name)
		}
		return listOfChoices(names)
	}
	return "no more, since this frame has " + v.kind.String() + " there"
}

// SetInt implements [satcodec.Editable].
func (g *Message) SetInt(path string, n int64) error {
	return g.set(path, func(*machine) value { return signed(n) })
}

// SetFloat implements [satcodec.Editable].
func (g *Message) SetFloat(path string, x float64) error {
	return g.set(path, func(*machine) value { return double(x) })
}

// SetText implements [satcodec.Editable].
func (g *Message) SetText(path, text string) error {
	return g.set(path, func(m *machine) value { return m.storeString(Text, text) })
}

// SetBytes implements [satcodec.Editable].
func (g *Message) SetBytes(path string, b []byte) error {
	return g.set(path, func(m *machine) value { return m.store(Bytes, b) })
}

// SetJSON implements [satcodec.Editable].
func (g *Message) SetJSON(path string, text []byte) error {
	isDone := false
	return g.edit(path, func(_ *settler, at cursor) (err error) {
		got := at.node
		if isDone {
			return nil
		}
		if got == nil || got.inInstance {
			return refusal("an instance", "a field of a sequence")
		}
		isDone = true
		f := *got.field
		if got.item != none {
			f.Repeat = Once
		}
		*got.slot, err = new(jsonReader).readField(&f, bytes.TrimSpace(text))
		if e := fault.As(err); e != nil {
			e.Field = printable(path) + strings.TrimPrefix(e.Field, f.Name)
			return err
		}
		return errAgain
	})
}

// set gives a value to a leaf, or to a computed value by way of the fields that it comes from.
func (g *Message) set(path string, valueIn func(*machine) value) error {
	isDone := false
	return g.edit(path, func(s *settler, at cursor) error {
		target, got := valueIn(s.m), at.node
		switch {
		case isDone:
			return nil
		case got == nil || !at.value.exists() || got.isList || got.isRecord():
			return refusal(at.value.kind.String(), "a field that has one value")
		case got.field.Value != nil:
			return s.approach(got, at.value, target)
		}
		isDone = true
		if target.kind == Float && got.isNumber() && got.name != "" {
			var err error
			target, err = g.definition.labels[got.label].meaning.rawOf(got.content, target.float())
			if err != nil {
				return err
			}
		}
		return s.overwrite(got, target)
	})
}

// edit settles the message's tree, and makes a change each time that it has, until there is none.
func (g *Message) edit(path string, change func(*settler, cursor) error) error {
	m, err := g.trace()
	if err != nil {
		return err
	}
	m.top.holdAll()
	s := g.definition.newSettler(m.top)
	s.goal = func(matched bool) error {
		if !matched {
			return nil
		}
		at, err := s.m.locate(path)
		if err == nil {
			err = change(s, at)
		}
		if e := fault.As(err); e != nil && e.Field == "" {
			e.Field = printable(path)
		}
		if s.hasPatched {
			return s.rebase()
		}
		return err
	}
	if err := s.settle(); err != nil {
		return err
	}
	return g.UnmarshalBinary(s.frame)
}

// overwrite sets a leaf.
func (s *settler) overwrite(got *node, v value) (err error) {
	leaf := got.twin()
	if got.inInstance {
		leaf = got
	}
	switch v.kind {
	case Text:
		err = leaf.setText(s.m.bytesOf(v), got.field.enum)
	case Bytes:
		err = leaf.setBytes(s.m.bytesOf(v))
	default:
		err = leaf.setNumber(v)
	}
	if err != nil {
		return err
	}
	leaf.hold = held
	if got.inInstance {
		return s.overwriteInstance(got)
	}
	return errAgain
}

// overwriteInstance writes a leaf over the fields that share its bytes. It must keep its size.
func (s *settler) overwriteInstance(got *node) error {
	w := writer{spent: new(int)}
	if err := w.put(got); err != nil {
		return err
	}
	if w.at != got.width {
		return refusal(fault.Bytes(w.at/8), fault.Bytes(got.width/8)+", since it shares them with other fields")
	}
	s.mayExtend = true
	s.patch(got.stream, patch{start: got.start, leaf: got})
	return errAgain
}

// approach takes a step towards a computed value.
func (s *settler) approach(got *node, current, target value) error {
	if enum := got.field.enum; enum != nil && target.kind == Text {
		raw, found := enum.Value(string(s.m.bytesOf(target)))
		if !found {
			return refusal(s.m.spell(target), enum.describe())
		}
		target = signed(raw)
	}
	const precision = 1e-6 // about that of a 32-bit float
	isNear := current.kind == Float && target.isNumber() && math.Abs(current.float()-target.float()) <= precision*math.Abs(target.float())
	if isNear || s.m.equal(current, target) {
		return nil
	}
	if current.isNumber() != target.isNumber() {
		return refusal(s.m.spell(target), current.kind.String())
	}
	s.reach, s.mayExtend = held, true
	changed := s.solve(got, got.field.Value, target)
	s.reach, s.mayExtend = free, false
	if changed {
		return errAgain
	}
	if s.misfit != "" {
		return refusal(s.m.spell(target), "another value, since "+s.misfit)
	}
	return refusal(s.m.spell(target), "a value that its fields are found to give, such as "+s.m.spell(current))
}

// rebase takes the fields that a patch was written over as they now are. The type must stay.
func (s *settler) rebase() error {
	before := s.typeName()
	s.hasPatched, s.mayExtend = false, false
	if err := s.writeAndDecode(); err != nil {
		return err
	}
	if s.m.failed {
		return asRefusal(s.m.err())
	}
	if s.typeName() != before {
		return refusal("a value that makes the frame a "+s.typeName(), "one that leaves it a "+before)
	}
	s.want = s.m.top
	s.want.holdAll()
	return errAgain
}
