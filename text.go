package satcodec

import (
	"bytes"
	"strconv"
	"unicode/utf8"
)

// Text is bytes from the air that are meant as text, and may be anything.
// string(t) gives them as they are; printing t is safe.
type Text []byte

// String drops trailing NULs, and writes backslashes, control characters and
// bytes that are not UTF-8 as Go escapes, so that the text cannot move a
// terminal's cursor.
func (t Text) String() string {
	rest := bytes.TrimRight(t, "\x00")
	out := make([]byte, 0, len(rest))
	for len(rest) > 0 {
		r, n := utf8.DecodeRune(rest)
		if r != '\\' && strconv.IsPrint(r) && (r != utf8.RuneError || n > 1) {
			out = append(out, rest[:n]...)
		} else {
			quoted := strconv.Quote(string(rest[:n]))
			out = append(out, quoted[1:len(quoted)-1]...)
		}
		rest = rest[n:]
	}
	return string(out)
}
