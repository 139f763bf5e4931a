package main

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec/ccsds"
)

// A header is a field that holds the header of a shared layer.
type header struct {
	field, kind string
	headerRule
	key *uint64 // the value of keyField that tells the message from other types, or nil
}

// A headerRule describes one value of the tag header.
type headerRule struct {
	goType string
	depth  int // a header stands after those of less depth

	// The tag keyTag gives keyField a constant value, of at most maxKey.
	keyTag, keyField string
	maxKey           uint64
}

const maxCSPPort = 63

var headerRules = map[string]headerRule{
	"ax25":  {goType: "ax25.Frame", depth: 1},
	"csp":   {goType: "csp.Header", depth: 2, keyTag: "port", keyField: "DestinationPort", maxKey: maxCSPPort},
	"csp2":  {goType: "csp.Header", depth: 2, keyTag: "port", keyField: "DestinationPort", maxKey: maxCSPPort},
	"ccsds": {goType: "ccsds.Header", depth: 3, keyTag: "apid", keyField: "APID", maxKey: ccsds.IdleAPID},
}

func (s *source) addHeader(r *record, field *types.Var, own tags) error {
	h := header{field: field.Name(), kind: own["header"], headerRule: headerRules[own["header"]]}
	belongsAfter := func(other header) bool { return other.depth >= h.depth }
	switch {
	case h.goType == "":
		return s.errorf(field, "header is %q: want ax25, csp, csp2 or ccsds", h.kind)
	case len(r.leaves) > 0 || len(r.within) > 1:
		return s.errorf(field, "a header must be the first field of its message, or follow another header")
	case slices.ContainsFunc(r.headers, belongsAfter):
		return s.errorf(field, "%s: want at most one header of each layer, in the order AX.25, CSP, space packet", h.field)
	case isInvalid(field.Type()):
		return s.unresolved(s.fields[field.Pos()], h.field)
	case !isLibraryType(field.Type(), h.goType) || field.Embedded() || !field.Exported():
		return s.errorf(field, "header:%q wants one exported field of the type %s", h.kind, h.goType)
	}
	if text := own[h.keyTag]; text != "" {
		key, err := strconv.ParseUint(text, 0, 64)
		if err != nil || key > h.maxKey {
			return s.errorf(field, "%s is %q: want a number from 0 to %d", h.keyTag, text, h.maxKey)
		}
		h.key = &key
	}
	r.headers = append(r.headers, h)
	return nil
}

// version is the csp.Version of a header.
func (h header) version() string {
	if h.kind == "csp2" {
		return "csp.V2"
	}
	return "csp.V1"
}

// size is the expression for the size of any header but that of AX.25.
func (h header) size() string {
	if h.kind == "ccsds" {
		return "ccsds.HeaderSize"
	}
	return h.version() + ".HeaderSize()"
}

func (h header) keyPath() string { return h.field + "." + h.keyField }

// ax25Header is the call that gives the header to encode.
func (f framed) ax25Header(p *printer, h header) string {
	return fmt.Sprintf("%s.AX25Header(%q, %q, m.%[3]s)", f.framing, p.format, h.field)
}

// emitHeaderSizes returns the terms that the headers add to an offset.
func (f framed) emitHeaderSizes(p *printer) (terms string) {
	for _, h := range f.headers {
		if h.kind != "ax25" {
			terms += "+" + h.size()
			continue
		}
		p.line("ax25Header, _ := %s // AppendBinary reports an error", f.ax25Header(p, h))
		p.line("header, _ := ax25Header.MarshalBinary()")
		terms += "+len(header)"
	}
	return terms
}

func (f framed) emitAppendHeaders(p *printer) {
	for i, h := range f.headers {
		if h.key != nil {
			p.line("err = layout.SetKey(%q, %q, &m.%[2]s, %d)\nif err != nil {\nreturn b, err\n}", p.format, h.keyPath(), *h.key)
		}
		offset := f.framing + ".Offset()"
		if i > 0 {
			offset = "len(out)-len(b)"
		}
		switch h.kind {
		case "ax25":
			p.line("if n := len(m.%s.Info); n > 0 {", h.field)
			p.line("return b, layout.OutOfRange(%q, \"len(%s.Info)\", satcodec.NoOffset, int64(n), 0, 0)\n}", p.format, h.field)
			p.line("ax25Header, err := %s\nif err != nil {\nreturn b, err\n}", f.ax25Header(p, h))
			p.line("out, err = ax25Header.AppendBinary(out)\n"+appendFailure, offset)
		case "csp", "csp2":
			p.line("out, err = %s.AppendHeader(out, m.%s)\n"+appendFailure, h.version(), h.field, offset)
		case "ccsds":
			p.line("packetAt := len(out)\nout = append(out, make([]byte, %s)...)", h.size())
		}
	}
}

// emitPacketHeader fills in a space packet's header, once its length is known.
func (f framed) emitPacketHeader(p *printer) {
	for _, h := range f.headers {
		if h.kind == "ccsds" {
			p.line("err = %s.PutPacketHeader(out[packetAt:], m.%s)\n"+appendFailure, f.framing, h.field, "packetAt-len(b)")
		}
	}
}

func (f framed) emitDecodeHeaders(p *printer) {
	for i, h := range f.headers {
		input, offset, assign := "content", f.framing+".Offset()", "="
		if i > 0 {
			input, offset, assign = "content[body.Header:]", offset+"+body.Header", "+="
		}
		switch h.kind {
		case "ax25":
			p.line("err = m.%s.UnmarshalBinary(content)\n"+decodeFailure, h.field, offset)
			p.line("body.Header = len(content) - len(m.%s.Info)\nlayout.DropInfo(&m.%[1]s)", h.field)
			continue
		case "csp", "csp2":
			p.line("m.%s, err = %s.DecodeHeader(%s)\n"+decodeFailure, h.field, h.version(), input, offset)
		case "ccsds":
			p.line("m.%s, err = %s.PacketHeader(%s)\n"+decodeFailure, h.field, f.framing, input, offset)
		}
		if h.key != nil {
			p.line("if m.%s != %d {", h.keyPath(), *h.key)
			p.line("return layout.WrongKey(%q, %q, %s, m.%[2]s, %[4]d)\n}", p.format, h.keyPath(), offset, *h.key)
		}
		p.line("body.Header %s %s", assign, h.size())
	}
}
