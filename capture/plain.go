package capture

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// toUTF8 obeys a byte-order mark. Text with none keeps its bytes, since a monitor
// line holds a frame's bytes as they are.
func toUTF8() transform.Transformer { return unicode.BOMOverride(transform.Nop) }

// plainText gives text as UTF-8 with no colour codes.
func plainText(source io.Reader) *bufio.Reader {
	text := &textReader{source: source}
	text.decoder = transform.NewWriter(&text.decoded, toUTF8())
	return buffer(&colourless{r: text})
}

// A textReader stands in for transform.Reader, which cannot go on after a read deadline.
type textReader struct {
	source  io.Reader // repeats any error but a deadline
	ended   bool
	decoder *transform.Writer
	decoded bytes.Buffer
}

func (t *textReader) Read(p []byte) (int, error) {
	for t.decoded.Len() == 0 && !t.ended {
		n, err := t.source.Read(p)
		_, _ = t.decoder.Write(p[:n]) // a bad character is replaced, and is no error
		t.ended = errors.Is(err, io.EOF)
		if t.ended {
			_ = t.decoder.Close()
		}
		if err != nil && t.decoded.Len() == 0 {
			return 0, err
		}
	}
	return t.decoded.Read(p)
}

const escape = 0x1B

// A colourless reader drops a terminal's control sequences.
type colourless struct {
	r                       io.Reader
	afterEscape, inSequence bool
}

func (c *colourless) Read(p []byte) (int, error) {
	for {
		n, err := c.r.Read(p)
		kept := p[:n]
		if c.afterEscape || c.inSequence || bytes.IndexByte(kept, escape) >= 0 {
			kept = slices.DeleteFunc(kept, c.isCode)
		}
		if len(kept) > 0 || err != nil {
			return len(kept), err
		}
	}
}

// isCode takes the next byte, and reports whether it is part of a sequence.
func (c *colourless) isCode(b byte) bool {
	opens := c.afterEscape && (b == '[' || b == '(')
	goesOn := c.inSequence && b >= ' ' // one that is cut short leaves the line's end
	c.afterEscape = b == escape
	c.inSequence = opens || goesOn && b < '@'
	return opens || goesOn || c.afterEscape
}
