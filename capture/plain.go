package capture

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf16"
)

// plainText gives text as UTF-8, with no byte-order mark or colour codes.
func plainText(in *bufio.Reader) *bufio.Reader {
	const mark = "\uFEFF"
	var text io.Reader = in
	if order := utf16Order(in); order != nil {
		text = &utf16Reader{in: in, order: order}
	}
	if in = buffer(&colourless{r: text}); startsWith(in, mark) {
		discard(in, len(mark))
	}
	return in
}

// A colourless reader drops a terminal's control sequences.
type colourless struct {
	r                   io.Reader
	escaped, inSequence bool
}

func (c *colourless) Read(p []byte) (kept int, err error) {
	const escape = 0x1B
	for n := 1; kept == 0 && n > 0 && err == nil; {
		n, err = c.r.Read(p)
		if !c.escaped && !c.inSequence && bytes.IndexByte(p[:n], escape) < 0 {
			return n, err
		}
		for _, b := range p[:n] {
			opens := c.escaped && (b == '[' || b == '(')
			switch c.escaped = b == escape; {
			case opens:
				c.inSequence = true
			case c.inSequence && b >= ' ':
				c.inSequence = b < '@'
			case b != escape:
				// A sequence that is cut short does not take the line's end with it.
				p[kept], c.inSequence = b, false
				kept++
			}
		}
	}
	return kept, err
}

// utf16Order returns the byte order of UTF-16 text, known by its mark or by its
// first characters being ASCII, or nil.
func utf16Order(in *bufio.Reader) binary.ByteOrder {
	const enough = 12
orders:
	for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		marked := false
		for i := range enough {
			b, err := in.Peek(2*i + 2)
			if err != nil {
				if marked && len(b)%2 == 0 {
					break
				}
				continue orders
			}
			switch c := order.Uint16(b[2*i:]); {
			case i == 0 && c == 0xFEFF:
				marked = true
			case c < ' ' && c != '\t' && c != '\n' && c != '\r' && c != 0x1B, c > '~' && !marked:
				continue orders
			}
		}
		return order
	}
	return nil
}

// A utf16Reader gives UTF-16 text as UTF-8.
type utf16Reader struct {
	in      *bufio.Reader
	order   binary.ByteOrder
	high    rune // the first half of a surrogate pair
	pending bytes.Buffer
}

func (u *utf16Reader) Read(p []byte) (int, error) {
	for u.pending.Len() == 0 {
		if b, err := u.in.Peek(2); len(b) == 1 && errors.Is(err, io.EOF) {
			return 0, fmt.Errorf("capture: UTF-16 text ends inside a character: %w", io.ErrUnexpectedEOF)
		} else if err != nil {
			return 0, err
		}
		b := buffered(u.in)
		for i := 0; i+1 < len(b); i += 2 {
			c := rune(u.order.Uint16(b[i:]))
			switch {
			case 0xD800 <= c && c < 0xDC00:
				u.high = c
			case utf16.IsSurrogate(c):
				u.pending.WriteRune(utf16.DecodeRune(u.high, c))
			default:
				u.pending.WriteRune(c)
			}
		}
		discard(u.in, len(b)&^1)
	}
	return u.pending.Read(p)
}
