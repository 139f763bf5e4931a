// Package fault builds the library's errors.
package fault

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
)

// A Layer makes the errors of one package or protocol layer.
type Layer string

// None is the offset of an error that has no place in the data.
const None = satcodec.NoOffset

// New returns an error of any kind.
func (l Layer) New(kind satcodec.Kind, field string, offset int, found, want string) error {
	return l.At(kind, field, int64(offset), found, want)
}

// At is New for a position in a stream.
func (l Layer) At(kind satcodec.Kind, field string, offset int64, found, want string) error {
	return &satcodec.Error{Kind: kind, Layer: string(l), Field: field, Offset: offset, Found: found, Want: want}
}

// Length reports a field or frame of found bytes.
func (l Layer) Length(field string, offset, found int, want string) error {
	return l.New(satcodec.ErrLength, field, offset, Bytes(found), want)
}

// Short reports a frame b that ends before a field of size bytes does.
func (l Layer) Short(field string, b []byte, offset, size int) error {
	return l.Length(field, offset, max(len(b)-offset, 0), strconv.Itoa(size))
}

// Syntax reports a broken structure.
func (l Layer) Syntax(field string, offset int, found, want string) error {
	return l.New(satcodec.ErrSyntax, field, offset, found, want)
}

// Checksum reports a check word of size bytes that differs.
func (l Layer) Checksum(field string, offset, size int, found, want uint32) error {
	return l.New(satcodec.ErrChecksum, field, offset, Hex(found, size), Hex(want, size))
}

// Range reports a number outside its field's limits.
func (l Layer) Range(field string, offset int, found, low, high int64) error {
	want := fmt.Sprintf("%d to %d", low, high)
	if low == high {
		want = strconv.FormatInt(low, 10)
	}
	return l.Unfit(field, offset, strconv.FormatInt(found, 10), want)
}

// Unfit reports any other value that cannot be encoded.
func (l Layer) Unfit(field string, offset int, found, want string) error {
	return l.New(satcodec.ErrRange, field, offset, found, want)
}

// A Limit is an unsigned field's value and the most that it can hold.
type Limit struct {
	Field      string
	Offset     int
	Value, Max int64
}

// Check reports the first value that is negative or above its limit.
func (l Layer) Check(limits ...Limit) error {
	for i := range limits {
		if c := &limits[i]; uint64(c.Value) > uint64(c.Max) {
			return l.Range(c.Field, c.Offset, c.Value, 0, c.Max)
		}
	}
	return nil
}

// Shift moves an inner layer's error to its place in the outer frame.
func Shift(err error, by int) error {
	if e := As(err); e != nil && e.Offset != None {
		e.Offset += int64(by)
	}
	return err
}

// Within names the part of a message that an error's field belongs to, and
// shifts the error to where that part starts.
func Within(err error, part string, offset int) error {
	if e := As(err); e != nil {
		e.Field = part + "." + e.Field
	}
	return Shift(err, offset)
}

// As returns the library's error inside err, or nil.
func As(err error) *satcodec.Error {
	if e, ok := err.(*satcodec.Error); ok || err == nil { //nolint:errorlint // the usual case, without reflection
		return e
	}
	var wrapped *satcodec.Error
	errors.As(err, &wrapped)
	return wrapped
}

// Bytes spells a number of bytes.
func Bytes(n int) string { return Count(n, "byte") }

// Count spells a number of things whose plural ends in s.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// Hex spells a word of size bytes.
func Hex(v uint32, size int) string {
	const digits = "0123456789ABCDEF"
	var space [len("0x12345678")]byte
	b := append(space[:0], "0x"...)
	for shift := 4 * (max(2*size, (bits.Len32(v)+3)/4, 1) - 1); shift >= 0; shift -= 4 {
		b = append(b, digits[v>>shift&15])
	}
	return string(b)
}

// Quote escapes a piece of input for a message, and cuts a long one.
func Quote[S ~string | ~[]byte](s S) string {
	const most = 40
	if len(s) > most {
		return strconv.Quote(string(s[:most])) + "…"
	}
	return strconv.Quote(string(s))
}

// Claim makes a helper's error that of one of this layer's fields.
func (l Layer) Claim(err error, field string) error {
	if e := As(err); e != nil {
		e.Layer, e.Field = string(l), field
	}
	return err
}

// IsTimeout reports whether err is a read deadline, after which a stream goes on.
func IsTimeout(err error) bool {
	if err == nil || err == io.EOF { //nolint:errorlint // io.EOF is never wrapped, and is the common case
		return false
	}
	var timeout interface{ Timeout() bool }
	return errors.As(err, &timeout) && timeout.Timeout()
}

// Path escapes a file's name for a terminal, but keeps the backslashes of a Windows path.
func Path(path string) string {
	return strings.ReplaceAll(satcodec.Text(path).String(), `\\`, `\`)
}
