package main

import (
	"encoding/hex"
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
	p.line(`// Format returns %[3]q.
func (%[1]s) Format() satcodec.Format { return %[3]q }

// MarshalBinary returns the message's encoding.
func (m %[1]s) MarshalBinary() ([]byte, error) { return m.AppendBinary(nil) }

// AppendJSON appends the message as JSON, without loss.
func (m *%[1]s) AppendJSON(b []byte) ([]byte, error) { return layout.AppendJSON(b, m) }

// MarshalJSON writes the message without loss.
func (m %[1]s) MarshalJSON() ([]byte, error) { return m.AppendJSON(nil) }

// UnmarshalJSON reads what MarshalJSON writes.
func (m *%[1]s) UnmarshalJSON(data []byte) error { return layout.UnmarshalJSON(data, m%[2]s) }
`, name, list, p.format)
}

// A framed is a record that is a whole message.
type framed struct {
	*record
	framing string // the name of a layout.Framing
	prefix  []byte
}

// emitFramed makes a record a whole message: its header, a constant prefix and
// its fields, inside a framing.
func (s *source) emitFramed(p *printer, d *decl, r *record) error {
	arguments := d.directives["framed"]
	f := framed{record: r, framing: arguments[0]}
	if !s.hasVariable(f.framing) {
		return s.errorf(d.spec, "%s: the package has no variable %s: want one of the type layout.Framing", d.name, f.framing)
	}
	var err error
	if f.prefix, err = hex.DecodeString(strings.Join(arguments[1:], "")); err != nil {
		return s.errorf(d.spec, "%s: want pairs of hex digits after the framing", d.name)
	}
	p.line("// Type returns %q.\nfunc (%[1]s) Type() string { return %[1]q }\n", r.name)
	f.emitFields(p)
	f.emitAppendBinary(p)
	f.emitUnmarshalBinary(p)
	s.emitTaken(p, d, r.series)
	if !s.hasMember(d, "AppendReadings") {
		p.line("// AppendReadings appends the message's readings.")
		p.line("func (m %s) AppendReadings(dst []satcodec.Reading) []satcodec.Reading { return m.appendReadings(dst) }\n", r.name)
	}
	return nil
}

// These statements pass on an error of a part, given where that part starts.
const (
	appendFailure = "if err != nil {\nreturn b, layout.Shift(err, %s)\n}"
	decodeFailure = "if err != nil {\nreturn layout.Shift(err, %s)\n}"
)

func (f framed) emitFields(p *printer) {
	p.line("// Fields lists the message's fields.\nfunc (m %s) Fields() []satcodec.Field {", f.name)
	offset := fmt.Sprintf("%s.Offset()+%d", f.framing, len(f.prefix))
	offset += f.emitHeaderSizes(p)
	if f.series != nil {
		f.series.emitFields(p, f.record, offset)
		return
	}
	p.line("fields := layout.Place(nil, %s[:], %s, 0)", f.tableName(), offset)
	if rest := f.rest(); rest != nil {
		p.line("layout.Stretch(fields, len(m.%s))", rest.selector)
	}
	p.line("return fields\n}\n")
}

func (f framed) emitAppendBinary(p *printer) {
	p.line("// AppendBinary appends the whole frame.\nfunc (m %s) AppendBinary(b []byte) (out []byte, err error) {", f.name)
	p.line("out = %s.Begin(b)", f.framing)
	f.emitAppendHeaders(p)
	if len(f.prefix) > 0 {
		p.line("out = append(out, %s...)", quoteBytes(f.prefix))
	}
	p.line("at := len(out) - len(b)\nout, err = m.encode(out)\n"+appendFailure, "at")
	f.emitPacketHeader(p)
	p.line("return %s.End(%q, b, out)\n}\n", f.framing, p.format)
}

func (f framed) emitUnmarshalBinary(p *printer) {
	p.line("// UnmarshalBinary decodes a whole frame of this type.\nfunc (m *%s) UnmarshalBinary(b []byte) error {", f.name)
	p.line("content, err := %s.Open(%q, b)\nif err != nil {\nreturn err\n}", f.framing, p.format)
	p.line("body := layout.Body{Type: %q, Prefix: %s, Size: %s, Rest: %t}", f.name, quoteBytes(f.prefix), sizeName(f.name), f.stretches)
	f.emitDecodeHeaders(p)
	p.line("record, err := %s.Record(%q, content, body)", f.framing, p.format)
	if f.needsCheck() {
		p.line("if err == nil {\nerr = layout.Shift(m.checkLayout(record), %s.Offset()+len(content)-len(record))\n}", f.framing)
	}
	p.line("if err == nil {\nm.decode(record)\n}\nreturn err\n}\n")
}

func quoteBytes(b []byte) string {
	text := ""
	for _, c := range b {
		text += fmt.Sprintf(`\x%02x`, c)
	}
	return `"` + text + `"`
}
