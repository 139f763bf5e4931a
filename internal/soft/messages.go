package soft

import (
	"errors"
	"fmt"

	"github.com/satcodec/satcodec/fec"
)

// DecodeMessages returns the messages in a whole recording. The error joins those of
// the frames that did not decode, and that of a frame cut by the end.
func DecodeMessages[M any](d fec.Deframer, symbols []float32, decode func([]byte) (M, error)) (messages []M, err error) {
	var errs []error
	for _, f := range d.Push(symbols) {
		if m, err := decode(f.Data); err != nil {
			errs = append(errs, fmt.Errorf("frame at symbol %d: %w", f.Position, err))
		} else {
			messages = append(messages, m)
		}
	}
	return messages, errors.Join(append(errs, d.Close())...)
}

// EncodeMessages returns the symbols of messages that follow one another on a link.
func EncodeMessages[M any](messages []M, encode func(M) ([]byte, error), link func([]byte) ([]byte, error)) (symbols []float32, err error) {
	for _, m := range messages {
		b, err := encode(m)
		if err == nil {
			b, err = link(b)
		}
		if err != nil {
			return nil, err
		}
		symbols = fec.AppendSymbols(symbols, b)
	}
	return symbols, nil
}
