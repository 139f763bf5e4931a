package schema

import "github.com/satcodec/satcodec"

// IsMeasure reports whether the field at a path from the top is a size or a count, which encoding
// works out if it is left out. The path passes through lists as if they were their items.
func (d *Definition) IsMeasure(path []string) bool {
	var f *Field
	t := d.root.Type
	for _, name := range path {
		if t == nil || t.byName[name] == nil {
			return false
		}
		f = t.byName[name]
		t = nil
		if f.Content != nil {
			t = f.Content.Type
		}
	}
	return f != nil && f.isMeasure
}

// Has reports whether a message of this package has the field at a path from the top.
func Has(message satcodec.Message, path []string) bool {
	m, err := message.(*Message).trace()
	if err != nil {
		return false
	}
	at := cursor{value: reference(Record, 0)}
	for _, name := range path {
		if at.value.kind != Record {
			return false
		}
		at = m.advance(at, m.stepTo(at.value, name))
	}
	return at.value.exists()
}

// stepTo returns the step to a record's field of a name.
func (m *machine) stepTo(record value, name string) *step {
	return &step{fields: fieldsNamed([]*Type{m.records[record.index()].typ}, name)}
}
