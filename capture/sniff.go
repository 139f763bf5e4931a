package capture

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/fault"
)

const sniffSize = 4096

func (r *Reader) open() error {
	if r.decoder != nil {
		return nil
	}
	if r.Form != "" && !slices.Contains(Forms(), r.Form) {
		return layer.New(satcodec.ErrUnknown, "Form", fault.None, fault.Quote(r.Form), fmt.Sprint("one of ", Forms()))
	}
	r.in = buffer(r.source)
	if startsWith(r.in, "\x1F\x8B\x08") {
		unzipped, err := gzip.NewReader(r.in)
		if err != nil {
			return fmt.Errorf("capture: gzip header: %w", err)
		}
		r.in = buffer(unzipped)
	}
	form := r.Form
	if form == "" {
		form = sniffBinary(r.in)
	}
	switch form {
	case Raw:
		r.decoder = &rawDecoder{Reader: r}
	case KISS:
		r.decoder = kissDecoder{kiss.NewReader(r.in)}
	case Pcap:
		r.decoder = newPcapDecoder(r.in)
	default:
		r.openText(form)
	}
	return nil
}

func (r *Reader) openText(form Form) {
	r.in = plainText(r.in)
	dates := clock{order: r.Dates, ahead: r.in}
	if form == JSON {
		r.decoder = &jsonDecoder{in: r.in, line: 1, clock: dates}
	} else {
		r.decoder = &textDecoder{lines: lineReader{in: r.in}, form: form, isText: r.IsText, clock: dates}
	}
}

// sniffBinary returns the form of a binary file, or "" for text.
func sniffBinary(in *bufio.Reader) Form {
	if pcapOrder(in) != nil || startsWith(in, pcapngMagic) {
		return Pcap
	}
	for _, start := range [...]string{"\xC0\x00", "\xC0\x09\x00\x00", "\xC0\xC0\x00", "\xC0\xC0\x09\x00\x00"} {
		if startsWith(in, start) {
			return KISS
		}
	}
	if utf16Order(in) != nil {
		return ""
	}
	var head []byte
	for err := error(nil); err == nil && len(head) < sniffSize; {
		_, err = in.Peek(len(head) + 1)
		head = buffered(in)
		head = head[:min(len(head), sniffSize)]
		if end := bytes.LastIndexAny(head, "\r\n"); end >= shortestLine && oddBytes(head) == 0 {
			return ""
		}
	}
	switch odd := oddBytes(head); {
	case odd == 0 || odd*10 < len(head) && hasCleanLine(head):
		return ""
	case looksLikeKISS(head):
		return KISS
	}
	return Raw
}

// shortestLine is long enough not to occur in a frame by chance.
const shortestLine = 12

// oddBytes counts those that text does not have.
func oddBytes(b []byte) (n int) {
	for len(b) > 0 {
		r, size := utf8.DecodeRune(b)
		if r == utf8.RuneError && size == 1 || r < ' ' && !bytes.ContainsRune([]byte("\t\n\r\f\x1A\x1B"), r) {
			n++
		}
		b = b[size:]
	}
	return n
}

func hasCleanLine(head []byte) bool {
	lines := bytes.FieldsFunc(head, func(r rune) bool { return r == '\r' || r == '\n' })
	return slices.ContainsFunc(lines, func(line []byte) bool { return len(line) >= shortestLine && oddBytes(line) == 0 })
}

// looksLikeKISS knows a stream on another port, one that opens with commands,
// and one that was joined in the middle of a frame.
func looksLikeKISS(head []byte) bool {
	const frameEnd = 0xC0
	long, closed := len(head) == sniffSize, head[len(head)-1] == frameEnd
	if len(head) > 2 && head[0] == frameEnd && (long || closed && head[1]&15 == 0) {
		return true
	}
	// A picture's grey palette has C0 C0 00 too, but also DB DB, which KISS has not.
	escapes := bytes.Count(head[:len(head)-1], []byte{0xDB})
	sound := escapes == bytes.Count(head, []byte{0xDB, 0xDC})+bytes.Count(head, []byte{0xDB, 0xDD})
	return (long || closed) && sound && bytes.Contains(head, []byte{frameEnd, frameEnd, 0})
}

// startsJSON tells a line that starts JSON from a log line such as "[0] …" or a list such as "{0x82, …".
func startsJSON(in *bufio.Reader) bool {
	var opened []byte
	for n := 1; n < sniffSize; n++ {
		b, err := in.Peek(n)
		if err != nil {
			break
		}
		switch c := b[n-1]; c {
		case '\r', '\n':
			if opened == nil {
				return false // the next line is looked at in its turn
			}
		case ' ', '\t':
		case '[', '{':
			opened = append(opened, c)
		default:
			return c == '"' && bytes.HasSuffix(opened, []byte("{")) || c == ']' && string(opened) == "[" || len(opened) > MaxDepth
		}
	}
	return len(opened) > 0
}
