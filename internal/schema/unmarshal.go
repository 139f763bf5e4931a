package schema

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/jsonscan"
	"github.com/satcodec/satcodec/internal/lossless"
)

// UnmarshalJSON reads what MarshalJSON writes, and encodes it. What is left out is worked out
// from the rest, or else is blank. A message from [Definition.New] must come out as its type.
func (g *Message) UnmarshalJSON(data []byte) error {
	d := g.definition
	s, err := d.encodeJSON(data, nil)
	if !g.hasFrame && (err != nil || s.typeName() != g.typeName) {
		for route := range d.routesToType(g.typeName) {
			steered, failure := d.encodeJSON(data, route)
			if failure == nil && steered.typeName() == g.typeName {
				s, err = steered, nil
				break
			}
		}
	}
	if err != nil {
		return err
	}
	if !g.hasFrame && s.typeName() != g.typeName {
		return d.layer.Unfit("type", fault.None, fault.Quote(g.typeName), s.typeName()+", which the message's fields choose")
	}
	g.take(s.m)
	return nil
}

func (s *settler) typeName() string { return s.m.choice.innermost.Name }

func (d *Definition) encodeJSON(data []byte, route []turn) (*settler, error) {
	top, err := new(jsonReader).readContent(nil, d.root, bytes.TrimSpace(data))
	if err != nil {
		return nil, d.claim(err)
	}
	s := d.newSettler(top)
	s.follow(route)
	return s, s.settle()
}

// A jsonReader turns JSON into nodes, which are held.
type jsonReader struct{ nodes int }

// A member is one of a JSON object's, with the text of its value.
type member struct {
	key  string
	text []byte
}

func isObject(text []byte) bool { return bytes.HasPrefix(text, []byte("{")) }

func badJSON(found, want string) error { return fault.Layer("").Syntax("", fault.None, found, want) }

func membersOf(text []byte) (members []member, err error) {
	s := jsonscan.New(text)
	seen := map[string]bool{}
	err = s.Object(func(name []byte) error {
		key := string(name)
		if seen[key] {
			return badJSON("the key "+fault.Quote(key)+" twice", "each once")
		}
		seen[key] = true
		text, err := s.Skip()
		members = append(members, member{key: key, text: text})
		return err
	})
	return members, cmp.Or(err, s.End())
}

func find(members []member, key string) []byte {
	i := slices.IndexFunc(members, func(m member) bool { return m.key == key })
	if i < 0 {
		return nil
	}
	return members[i].text
}

// readField reads a field, with all its items. The error has the field in its path.
func (r *jsonReader) readField(f *Field, text []byte) (*node, error) {
	if f.Repeat == Once || string(text) == "null" {
		n, err := r.readItem(f, text)
		return n, within(err, f, none)
	}
	if !bytes.HasPrefix(text, []byte("[")) {
		return nil, within(badJSON(fault.Quote(text), "an array"), f, none)
	}
	list := &node{isList: true, hold: held}
	s := jsonscan.New(text)
	err := s.Array(func() error {
		text, err := s.Skip()
		if err != nil {
			return err
		}
		item, err := r.readItem(f, text)
		list.items = append(list.items, item)
		return within(err, f, len(list.items)-1)
	})
	return list, cmp.Or(err, s.End())
}

func (r *jsonReader) readItem(f *Field, text []byte) (*node, error) {
	r.nodes++
	if r.nodes > 2*mostNodes {
		return nil, refusal("over "+strconv.Itoa(mostNodes)+" fields and items", "no more in one frame")
	}
	if string(text) == "null" {
		return &node{omitted: true, hold: held}, nil
	}
	c, err := contentFor(f, text)
	if err != nil {
		return nil, err
	}
	return r.readContent(f, c, text)
}

// contentFor finds the case that some JSON is of. It need not say so if only one case can be meant.
func contentFor(f *Field, text []byte) (*Content, error) {
	if f.On == nil {
		return f.Content, nil
	}
	c, name := f.soleLeaf(), []byte(nil)
	if isObject(text) {
		members, err := membersOf(text)
		if err != nil {
			return nil, err
		}
		name = find(members, typeKey)
		if find(members, valueKey) == nil {
			c = cmp.Or(soleContent(f, func(c *Content) bool { return c.Kind == Record }), soleContent(f, func(*Content) bool { return true }))
		}
	}
	var names []string
	for _, one := range f.contents() {
		quoted := lossless.AppendString(nil, one.Name)
		if bytes.Equal(name, quoted) {
			return one, nil
		}
		names = append(names, string(quoted))
	}
	if c != nil && name == nil {
		return c, nil
	}
	slices.Sort(names)
	found := "no " + typeKey
	if name != nil {
		found = "the " + typeKey + " " + satcodec.Text(name).String()
	}
	return nil, badJSON(found, listOfChoices(slices.Compact(names)))
}

func (r *jsonReader) readContent(f *Field, c *Content, text []byte) (*node, error) {
	n := &node{content: c, hold: held}
	if c.Kind == Record {
		n.items = make([]*node, len(c.Type.fields))
		r.nodes += len(n.items)
	} else if !isObject(text) {
		return n, n.setJSON(text, f.enum)
	}
	members, err := membersOf(text)
	if err != nil {
		return nil, err
	}
	if n.isLeaf() && find(members, valueKey) == nil {
		return n, n.setJSON(text, f.enum)
	}
	for _, m := range members {
		if err := r.readMember(f, n, m); err != nil {
			return nil, err
		}
	}
	return n, releaseMeasures(n, find(members, wasKey))
}

func (r *jsonReader) readMember(f *Field, n *node, m member) (err error) {
	c := n.content
	hasStream := n.isRecord() && (f == nil || c.IsSet())
	switch {
	case n.isRecord() && c.Type.byName[m.key] != nil:
		return r.readRecordField(n, c.Type.byName[m.key], m.text)
	case m.key == typeKey && f != nil && f.On != nil, m.key == wasKey && n.isRecord():
	case m.key == valueKey && n.isLeaf():
		err = n.setJSON(m.text, f.enum)
	case m.key == skippedKey:
		n.aligns = true
		err = lossless.Unmarshal(m.text, &n.skipped)
	case m.key == leftoverKey && hasStream:
		err = lossless.Unmarshal(m.text, &n.leftover)
	case m.key == restKey && hasStream:
		err = lossless.Unmarshal(m.text, &n.unread)
	case m.key == paddingKey && c.IsSet():
		n.hasPadding = true
		err = lossless.Unmarshal(m.text, &n.padding)
	case m.key == packedKey && c.Process != nil:
		err = lossless.Unmarshal(m.text, &n.packed)
	default:
		err = fault.Layer("").New(satcodec.ErrUnknown, "", fault.None, "the key "+fault.Quote(m.key), "a field of "+c.Name)
	}
	return err
}

func (r *jsonReader) readRecordField(record *node, f *Field, text []byte) (err error) {
	if !f.isOnWire() {
		return within(refusal("a value for an instance", "only the fields that it comes from"), f, none)
	}
	record.items[f.slot], err = r.readField(f, text)
	return err
}

// releaseMeasures lets the sizes and counts that still have their old values be worked out again.
func releaseMeasures(record *node, was []byte) error {
	if was == nil {
		return nil
	}
	members, err := membersOf(was)
	for _, m := range members {
		f := record.content.Type.byName[m.key]
		if f == nil || record.items[f.slot] == nil || !record.items[f.slot].isNumber() {
			continue
		}
		now := record.items[f.slot]
		old := node{content: now.content}
		if old.setJSON(m.text, f.enum) == nil && old.hasValueOf(now) {
			now.hold = derived
		}
	}
	return err
}

// setJSON gives a leaf its value.
func (n *node) setJSON(text []byte, enum *Enum) error {
	switch n.content.Kind {
	case Float:
		return n.setJSONFloat(text)
	case Text:
		return n.setJSONText(text)
	case Bytes:
		var b []byte
		return cmp.Or(lossless.Unmarshal(text, &b), n.setData(b))
	}
	word := string(text)
	isString := lossless.Unmarshal(text, &word) == nil && text[0] == '"'
	_, isNumber := parseDecimal(word)
	if isString && enum != nil && !isNumber {
		if enum.isShared(word) {
			return refusal(fault.Quote(word)+", which is the name of several values", "a number")
		}
		if _, isName := enum.Value(word); isName {
			return n.setText([]byte(word), enum)
		}
	}
	if word == "true" || word == "false" {
		return n.setNumber(boolean(word == "true"))
	}
	return n.setDecimal(word, enum)
}

// isShared reports whether several values have a name.
func (e *Enum) isShared(name string) bool {
	first, _ := e.Value(name)
	return slices.ContainsFunc(e.States, func(s satcodec.State) bool { return s.Name == name && s.Raw != first })
}

func parseDecimal(word string) (whole *big.Int, ok bool) {
	const longest = 100
	if len(word) > longest {
		return nil, false
	}
	return new(big.Int).SetString(word, 10)
}

func (n *node) setDecimal(word string, enum *Enum) error {
	if whole, ok := parseDecimal(word); ok {
		return n.setNumber(fromBig(whole))
	}
	// Tools that hold every number as a double write 5 as 5.0.
	const exactUpTo = 1 << 53
	x, err := strconv.ParseFloat(word, 64)
	switch {
	case err == nil && math.Abs(x) < exactUpTo:
		return n.setWhole(x)
	case enum != nil:
		return refusal(fault.Quote(word), "a number or "+enum.describe())
	}
	return badJSON(fault.Quote(word), "a whole number")
}

func (n *node) setJSONFloat(text []byte) (err error) {
	if n.content.Bits == 32 {
		var x float32
		err = lossless.Unmarshal(text, &x)
		n.bits = uint64(math.Float32bits(x))
		return err
	}
	var x float64
	err = lossless.Unmarshal(text, &x)
	n.bits = math.Float64bits(x)
	return err
}

func (n *node) setJSONText(text []byte) error {
	var content satcodec.Text
	if err := lossless.Unmarshal(text, &content); err != nil {
		return err
	}
	if isObject(text) {
		return n.setData(content)
	}
	return n.setText(content, nil)
}
