package capture

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A jsonDecoder reads objects that stand alone, in an array, or in a page's
// "results". It has its own scanner because encoding/json can neither bound its
// memory nor go on after an error.
type jsonDecoder struct {
	in    *bufio.Reader
	line  int
	clock clock

	lists       int  // arrays that are open around the objects
	paged       bool // the innermost is a page's results
	recovering  bool // after an error, until the next object
	abandoned   bool // the rest of an object has yet to be skipped
	atLineStart bool // of the byte last peeked at
	token       []byte
	object      jsonObject
	data        []byte
}

// A jsonObject has the members that matter.
type jsonObject struct {
	frame, time, text []byte
	hasFrame, other   bool // other: it is a page, or one of our error lines
}

func (d *jsonDecoder) next(record *Record, place *Place) error {
	if d.abandoned {
		d.resync()
	}
	for {
		c, err := d.peek()
		place.Line = d.line
		if errors.Is(err, io.EOF) && d.lists > 0 && !d.recovering {
			d.lists = 0
			return d.unexpected("the end of the file", "]")
		} else if err != nil {
			return err
		}
		discard(d.in, 1)
		switch {
		case c == '{':
			d.recovering = false
			if found, err := d.readObject(record); found || err != nil {
				return err
			}
		case d.recovering || c == ',':
		case c == '[' && d.lists < MaxDepth:
			d.lists++
		case c == '[':
			return d.tooDeep()
		case c == ']' && d.lists > 0:
			if d.lists--; d.paged {
				d.paged = false
				if err := d.members(); err != nil {
					return err
				}
			}
		default:
			d.atLineStart = false
			return d.unexpected(fault.Quote([]byte{c}), "an object")
		}
	}
}

func (d *jsonDecoder) readObject(record *Record) (found bool, err error) {
	o := &d.object
	*o = jsonObject{frame: o.frame[:0], time: o.time[:0], text: o.text[:0]}
	if err := d.members(); err != nil {
		return false, err
	}
	switch {
	case o.hasFrame:
		if record.Time, err = d.clock.parse(o.time); err == nil {
			d.data, err = appendHex(d.data[:0], o.frame)
		}
		record.Data = d.data
	case len(o.text) > 0:
		record.Data, record.IsText = o.text, true
	case o.other:
		return false, nil
	default:
		err = layer.Syntax("JSON", fault.None, "an object with no frame", `"frame" or "hex"`)
	}
	return true, err
}

// members reads up to the end of an object, or into its list of results.
func (d *jsonDecoder) members() error {
	for {
		c, err := d.expect(`",}`)
		if err != nil || c == '}' {
			return err
		} else if c == ',' {
			continue
		}
		if err := d.readString(); err != nil {
			return err
		}
		var value *[]byte
		isList := false
		switch o := &d.object; string(d.token) {
		case "frame", "hex":
			value, o.hasFrame = &o.frame, true
		case "timestamp", "received", "time":
			value = &o.time
		case "cw":
			value = &o.text
		case "results":
			isList, o.other = true, true
		case "error":
			o.other = true
		}
		if _, err := d.expect(":"); err != nil {
			return err
		}
		if isList && !d.paged {
			if _, err = d.expect("["); err == nil {
				d.lists, d.paged = d.lists+1, true
			}
			return err
		}
		if err := d.readValue(); err != nil {
			return err
		} else if value != nil {
			*value = append((*value)[:0], d.token...)
		}
	}
}

// readValue leaves a string or a number in d.token, and passes over the rest.
func (d *jsonDecoder) readValue() error {
	for depth := 0; ; {
		c, err := d.peek()
		if err != nil {
			return d.cut(err)
		}
		if c == '{' && d.atLineStart {
			return d.unexpected("the next line's object", "the end of this one")
		}
		d.token = d.token[:0]
		switch c {
		case '"':
			discard(d.in, 1)
			err = d.readString()
		case '{', '[':
			if discard(d.in, 1); depth+d.lists+1 >= MaxDepth {
				return d.tooDeep()
			}
			depth++
		case '}', ']', ',', ':':
			if depth == 0 {
				return d.unexpected(fault.Quote([]byte{c}), "a value")
			}
			if discard(d.in, 1); c == '}' || c == ']' {
				depth--
			}
		default:
			err = d.readWord()
		}
		if err != nil || depth == 0 {
			return err
		}
	}
}

func (d *jsonDecoder) readWord() error {
	for {
		b, _ := d.in.Peek(1)
		if len(b) == 0 || bytes.IndexByte([]byte(" \t\r\n,:\"[]{}"), b[0]) >= 0 {
			break
		}
		if d.token = append(d.token, b[0]); len(d.token) > MaxLine {
			return d.abandon(tooLong("JSON value", MaxLine))
		}
		discard(d.in, 1)
	}
	if string(d.token) == "null" {
		d.token = d.token[:0]
	}
	return nil
}

// readString reads what follows an opening quote into d.token.
func (d *jsonDecoder) readString() error {
	d.token, d.atLineStart = d.token[:0], false
	for {
		b, err := fill(d.in)
		if err != nil {
			return d.cut(err)
		}
		b = b[:min(len(b), 1024)]
		end := bytes.IndexByte(b, '"')
		if end >= 0 {
			b = b[:end]
		}
		if n := lineEnd(b); n < len(b) {
			discard(d.in, n)
			return d.unexpected("the end of the line", "a closing quote")
		}
		if d.token = append(d.token, b...); len(d.token) > MaxLine {
			return d.abandon(tooLong("JSON string", MaxLine))
		}
		if discard(d.in, len(b)); end < 0 {
			continue
		}
		discard(d.in, 1)
		if backslashes := len(d.token) - len(bytes.TrimRight(d.token, `\`)); backslashes%2 == 0 {
			break
		}
		d.token = append(d.token, '"')
	}
	var s string
	if bytes.IndexByte(d.token, '\\') >= 0 && json.Unmarshal([]byte(`"`+string(d.token)+`"`), &s) == nil {
		d.token = append(d.token[:0], s...)
	}
	return nil
}

// peek returns the next byte that is not white space.
func (d *jsonDecoder) peek() (byte, error) {
	for d.atLineStart = false; ; {
		b, err := fill(d.in)
		if err != nil {
			return 0, err
		}
		for i, c := range b {
			if c != ' ' && c != '\t' && c != '\r' && c != '\n' {
				discard(d.in, i)
				return c, nil
			}
			if d.atLineStart = c == '\n' || c == '\r'; c == '\n' {
				d.line++
			}
		}
		discard(d.in, len(b))
	}
}

func (d *jsonDecoder) expect(oneOf string) (byte, error) {
	c, err := d.peek()
	if err != nil {
		return 0, d.cut(err)
	} else if bytes.IndexByte([]byte(oneOf), c) < 0 {
		return 0, d.unexpected(fault.Quote([]byte{c}), "one of "+oneOf)
	}
	discard(d.in, 1)
	return c, nil
}

func (d *jsonDecoder) cut(err error) error {
	if errors.Is(err, io.EOF) {
		return d.abandon(layer.New(satcodec.ErrLength, "JSON", fault.None, "the end of the file", "the rest of an object"))
	}
	return err
}

func (d *jsonDecoder) unexpected(found, want string) error {
	return d.abandon(layer.Syntax("JSON", fault.None, found, want))
}

func (d *jsonDecoder) tooDeep() error {
	return d.abandon(layer.New(satcodec.ErrLength, "JSON", fault.None, "deeper nesting", "at most "+strconv.Itoa(MaxDepth)+" levels"))
}

// abandon gives up on an object. Its rest is skipped by the next call, so that
// the error does not wait for an end that may never come.
func (d *jsonDecoder) abandon(cause error) error {
	d.recovering, d.abandoned = true, true
	return cause
}

// resync skips to where the next object may start: the next line where objects
// stand alone, since they hold others, and else the next brace.
func (d *jsonDecoder) resync() {
	for d.abandoned = false; !d.atLineStart || d.lists > 0; {
		b, err := fill(d.in)
		b = b[:min(len(b), 2048)]
		end := lineEnd(b)
		if d.lists > 0 {
			before, _, _ := bytes.Cut(b, []byte("{"))
			end = len(before)
		}
		d.line += bytes.Count(b[:end], []byte("\n"))
		if discard(d.in, end); err != nil || end < len(b) {
			return
		}
	}
}
