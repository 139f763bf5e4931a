package main

import (
	"fmt"
	"strings"
)

// emitMessage writes the methods that are alike in every message. variants are
// the types that the message's interface fields may hold.
func emitMessage(p *printer, name string, variants []string) {
	list := ""
	for _, v := range variants {
		list += ", (*" + v + ")(nil)"
	}
	p.line(`// Format returns [Format].
func (%s) Format() satcodec.Format { return Format }

// MarshalBinary returns the message's encoding.
func (m %[1]s) MarshalBinary() ([]byte, error) { return m.AppendBinary(nil) }

// MarshalJSON writes the message without loss.
func (m %[1]s) MarshalJSON() ([]byte, error) { return lossless.Append(nil, &m), nil }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *%[1]s) UnmarshalJSON(data []byte) error { return lossless.Unmarshal(data, m%s) }
`, name, list)
}

// emitFramed makes a record a whole message: a constant prefix and the record,
// inside the framing of the package's openFrame, closeFrame and frameBody.
// hasReadings says that the type has an AppendReadings of its own.
func emitFramed(p *printer, r *record, prefixBytes []string, hasReadings bool) {
	prefix := `""`
	if len(prefixBytes) > 0 {
		prefix = fmt.Sprintf(`"\x%s"`, strings.Join(prefixBytes, `\x`))
	}
	p.line(`// Type returns %q.
func (%[1]s) Type() string { return %[1]q }

// Fields lists the message's fields.
func (%[1]s) Fields() []satcodec.Field { return layout.Place(nil, %s[:], headerSize+%d, 0) }

// AppendBinary appends the whole frame.
func (m %[1]s) AppendBinary(b []byte) ([]byte, error) {
out, err := m.encode(openFrame(b, %[4]s))
return closeFrame(b, out, fault.Shift(err, headerSize+%[3]d))
}

// UnmarshalBinary decodes a whole frame of this type.
func (m *%[1]s) UnmarshalBinary(b []byte) error {
body, err := frameBody(b, %[1]q, %[4]s, %[5]s)
if err == nil {
m.decode(body)
}
return err
}
`, r.name, r.tableName(), len(prefixBytes), prefix, r.sizeName())
	if !hasReadings {
		p.line(`// AppendReadings appends the message's readings.
func (m %s) AppendReadings(dst []satcodec.Reading) []satcodec.Reading { return m.appendReadings(dst) }
`, r.name)
	}
	emitMessage(p, r.name, nil)
}
