package layout

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/lossless"
)

// AppendJSON appends a message as JSON without loss, by the rules in
// docs/json.md. The message is a pointer to a struct.
func AppendJSON(b []byte, m satcodec.Message) ([]byte, error) {
	if err := checkJSON(m); err != nil {
		return b, err
	}
	return lossless.Append(b, m), nil
}

// UnmarshalJSON reads what [AppendJSON] writes. variants has a nil pointer of
// each type that the message's interface fields may hold.
func UnmarshalJSON(data []byte, m satcodec.Message, variants ...any) error {
	if err := checkJSON(m); err != nil {
		return err
	}
	if err := lossless.Unmarshal(data, m, variants...); err != nil {
		return err
	}
	noteBlankHeader(data, m)
	return nil
}

func checkJSON(m satcodec.Message) error {
	if lossless.SupportOf(m) == lossless.Unsupported {
		return fault.Layer("json").Unfit(m.Type(), fault.None, "a field such as a map or a time",
			"numbers, flags, text and bytes, and structs, arrays and slices of them")
	}
	return nil
}
