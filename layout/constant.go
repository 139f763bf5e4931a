package layout

import (
	"fmt"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// SetKey sets the field of a header that tells a message's type, such as its APID. It returns
// a range error if the field has a value already, and that is another one.
func SetKey[N uint8 | uint16](format satcodec.Format, name string, field *N, key N) error {
	if *field != 0 && *field != key {
		return fault.Layer(format).Unfit(name, fault.None, strconv.Itoa(int(*field)), strconv.Itoa(int(key))+", or 0 to have it set")
	}
	*field = key
	return nil
}

// WrongKey returns the error for a header that is that of another type of message.
func WrongKey[N uint8 | uint16](format satcodec.Format, name string, offset int, found, key N) error {
	return fault.Layer(format).Syntax(name, offset, strconv.Itoa(int(found)), strconv.Itoa(int(key)))
}

// CheckConstant returns an error unless a field of a record has its constant value. The field
// lies shift bytes later than f says.
func CheckConstant(format satcodec.Format, record []byte, f *satcodec.Field, shift int, want uint64) error {
	found := Get(record[shift:], f)
	if found == want {
		return nil
	}
	digits := (f.Bits + 3) / 4
	return fault.Layer(format).Syntax(f.Name, shift+f.Offset/8, fmt.Sprintf("0x%0*X", digits, found), fmt.Sprintf("0x%0*X", digits, want))
}
