package capture

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// toUTF8 obeys a byte-order mark. Text with none keeps its bytes, since a monitor
// line holds a frame's bytes as they are.
func toUTF8() transform.Transformer { return unicode.BOMOverride(transform.Nop) }

// plainText gives text as UTF-8.
func plainText(source io.Reader) *bufio.Reader {
	text := &textReader{source: source}
	text.decoder = transform.NewWriter(&text.decoded, toUTF8())
	return buffer(text)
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

// controlSequence is a terminal's, such as a colour code. The end of its line may cut it short.
var controlSequence = pattern(`\x1B+(?:[\[(][ -?]*[@-~]?)?`)

func withoutColours(text []byte) []byte {
	if bytes.IndexByte(text, '\x1B') < 0 {
		return text
	}
	return controlSequence().ReplaceAll(text, nil)
}
