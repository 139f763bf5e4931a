package schema

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"
)

// A Charset is an encoding of text.
type Charset struct {
	name    string
	isASCII bool
	codec   encoding.Encoding // nil for ASCII and UTF-8
}

// UTF8 returns the charset UTF-8.
func UTF8() *Charset { return &Charset{name: "UTF-8"} }

// FindCharset returns the charset of an IANA name, or nil.
func FindCharset(name string) *Charset {
	name = strings.ToUpper(name)
	switch name {
	case "ASCII", "US-ASCII":
		return &Charset{name: "ASCII", isASCII: true}
	case "UTF-8", "UTF8":
		return UTF8()
	case "SJIS":
		name = "SHIFT_JIS"
	case "LATIN-1":
		name = "LATIN1"
	case "UTF-16":
		return nil // it does not say which byte order to write
	}
	codec, err := ianaindex.IANA.Encoding(name)
	if err != nil || codec == nil {
		return nil
	}
	return &Charset{name: name, codec: codec}
}

// UnitSize is the number of bytes in the character that ends a text.
func (c *Charset) UnitSize() int {
	nul, _ := c.encode([]byte{0})
	return max(len(nul), 1)
}

// isUTF8 reports whether bytes are valid in the charset, and mean the same in UTF-8.
func (c *Charset) isUTF8(raw []byte) bool {
	if !c.isASCII {
		return c.codec == nil && utf8.Valid(raw)
	}
	var all byte
	for _, x := range raw {
		all |= x
	}
	return all < utf8.RuneSelf
}

// decode reports false for bytes that are no text in the charset.
func (c *Charset) decode(raw []byte) (text []byte, ok bool) {
	if c.codec == nil {
		return raw, c.isUTF8(raw)
	}
	text, err := c.codec.NewDecoder().Bytes(raw)
	if err != nil {
		return nil, false
	}
	// A decoder marks bad bytes with U+FFFD, which the text may also really have.
	return text, !bytes.ContainsRune(text, utf8.RuneError) || c.spells(text, raw)
}

// encode reports false for text that the charset cannot hold.
func (c *Charset) encode(text []byte) (raw []byte, ok bool) {
	if c.codec == nil {
		return text, c.isUTF8(text)
	}
	raw, err := c.codec.NewEncoder().Bytes(text)
	return raw, err == nil && utf8.Valid(text)
}

// spells reports whether a text encodes to exactly these bytes.
func (c *Charset) spells(text, raw []byte) bool {
	again, ok := c.encode(text)
	return ok && bytes.Equal(again, raw)
}
