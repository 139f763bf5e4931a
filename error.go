package satcodec

import "strconv"

// A Kind is the class of an [Error]. Test for one with [errors.Is].
type Kind uint8

// The kinds of error.
const (
	ErrLength        Kind = iota + 1 // too few or too many bytes
	ErrSyntax                        // not the structure that the format has
	ErrChecksum                      // a checksum or authentication code differs
	ErrUncorrectable                 // more errors than the code can correct
	ErrUnknown                       // some other format, satellite or name
	ErrRange                         // a value that does not fit its field
)

// Error describes the kind in a few words.
func (k Kind) Error() string {
	switch k {
	case ErrLength:
		return "wrong length"
	case ErrSyntax:
		return "bad syntax"
	case ErrChecksum:
		return "bad checksum"
	case ErrUncorrectable:
		return "uncorrectable"
	case ErrUnknown:
		return "unknown"
	case ErrRange:
		return "out of range"
	}
	return "error kind " + strconv.Itoa(int(k))
}

// NoOffset is the Offset of an [Error] that has no place in the data.
const NoOffset = -1

// An Error says what is wrong with a frame or a value, and where. Its texts
// are safe to print: whatever they quote from the input is escaped.
type Error struct {
	Kind  Kind
	Layer string // the package or protocol layer, such as "csp"
	Field string // the field, if the fault lies in one
	// Offset counts from the start of what the caller passed in, or of what was
	// being encoded: in bytes, or in symbols for a link layer.
	Offset int64
	Found  string
	Want   string
}

// Error gives the layer, field, offset, kind, and what was found and wanted.
func (e *Error) Error() string {
	var space [256]byte // a damaged file may give a million errors
	b := append(space[:0], e.Layer...)
	b = append(b, ": "...)
	b = append(b, e.Field...)
	if e.Offset != NoOffset {
		if e.Field != "" {
			b = append(b, ' ')
		}
		b = append(b, "at offset "...)
		b = strconv.AppendInt(b, e.Offset, 10)
	}
	if e.Field != "" || e.Offset != NoOffset {
		b = append(b, ": "...)
	}
	b = append(b, e.Kind.Error()...)
	separator := ": "
	if e.Found != "" {
		b = append(b, ": found "...)
		b = append(b, e.Found...)
		separator = ", "
	}
	if e.Want != "" {
		b = append(b, separator...)
		b = append(b, "want "...)
		b = append(b, e.Want...)
	}
	return string(b)
}

// Unwrap returns the error's kind.
func (e *Error) Unwrap() error { return e.Kind }
