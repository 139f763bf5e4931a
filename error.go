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
	place := e.Field
	if e.Offset != NoOffset {
		if place != "" {
			place += " "
		}
		place += "at offset " + strconv.FormatInt(e.Offset, 10)
	}
	s := e.Layer + ": "
	if place != "" {
		s += place + ": "
	}
	s += e.Kind.Error()
	separator := ": "
	if e.Found != "" {
		s += ": found " + e.Found
		separator = ", "
	}
	if e.Want != "" {
		s += separator + "want " + e.Want
	}
	return s
}

// Unwrap returns the error's kind.
func (e *Error) Unwrap() error { return e.Kind }
