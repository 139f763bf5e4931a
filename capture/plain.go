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

// plainText gives text as UTF-8 with no colour codes. start is what has been seen of it.
func plainText(in *bufio.Reader, start []byte) *bufio.Reader {
	const mark = "\uFEFF"
	var text io.Reader = in
	order, _ := utf16Order(head{data: start, final: true})
	switch {
	case order != nil && order.Uint16(start) == 0xFEFF:
		discard(in, 2)
	case hasPrefix(start, mark):
		discard(in, len(mark))
	}
	if order != nil {
		text = &utf16Reader{in: in, order: order}
	}
	return buffer(&colourless{r: text})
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

// utf16Order returns the byte order of UTF-16 text, or nil. Such text is known by its
// mark, or by its first characters being ASCII. It reports false if more must be seen.
func utf16Order(h head) (order binary.ByteOrder, certain bool) {
	const enough = 2 * 12
	start := h.data[:min(len(h.data), enough)]
	for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		marked := len(start) >= 2 && order.Uint16(start) == 0xFEFF
		plausible := len(start) >= 2
		for i := 0; i+1 < len(start); i += 2 {
			c := order.Uint16(start[i:])
			plausible = plausible && (c >= ' ' || !isControl(byte(c))) && (c <= '~' || marked)
		}
		switch {
		case plausible && (len(start) == enough || marked && h.final && len(start)%2 == 0):
			return order, true
		case plausible && !h.final:
			return nil, false
		}
	}
	return nil, true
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
