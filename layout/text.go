package layout

import (
	"bytes"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Unpad copies a text field of fixed size over dst, without the NULs that pad it.
func Unpad(dst satcodec.Text, field []byte) satcodec.Text {
	return append(dst[:0], bytes.TrimRight(field, "\x00")...)
}

// CheckText returns a range error for a text that a padded field of size bytes
// cannot give back.
func CheckText(format satcodec.Format, field string, offset int, t satcodec.Text, size int) error {
	layer := fault.Layer(format)
	switch {
	case len(t) > size:
		return layer.Unfit(field, offset, fault.Bytes(len(t)), "at most "+strconv.Itoa(size))
	case len(t) > 0 && t[len(t)-1] == 0:
		return layer.Unfit(field, offset, "a NUL at the end", "text without its padding")
	}
	return nil
}

// UpToNUL returns the text of a C string.
func UpToNUL(t satcodec.Text) string {
	text, _, _ := bytes.Cut(t, []byte{0})
	return string(text)
}
