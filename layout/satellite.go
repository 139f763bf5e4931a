package layout

import (
	"bytes"
	"encoding"
	"errors"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Satellite returns the value of a satellite whose messages all have this
// framing. messages returns a new pointer of each type.
//
// A frame decodes as the first type whose size and constant bytes fit. It
// resembles the satellite if it has the sync bytes, and would decode but for its
// length byte and its checksum.
func (f Framing) Satellite(messages func() []satcodec.Message, downlinks ...satcodec.Signal) satcodec.Satellite {
	s := satcodec.Satellite{Messages: messages, Seal: f.Seal, Downlinks: downlinks, Checksummed: f.Checksum != NoChecksum}
	if messages == nil || len(messages()) == 0 {
		return s // which does not validate
	}
	s.Format = messages()[0].Format()
	s.Decode = func(frame []byte) (satcodec.Message, error) { return decodeAny(messages(), frame) }
	s.Resembles = func(frame []byte) bool {
		if len(frame) < f.overhead() || !bytes.HasPrefix(frame, []byte(f.Sync)) {
			return false
		}
		_, err := decodeAny(messages(), f.Seal(bytes.Clone(frame)))
		return err == nil
	}
	return s
}

// decodeAny returns the first message that takes the frame. If none does, it returns
// the most telling error.
func decodeAny(messages []satcodec.Message, frame []byte) (satcodec.Message, error) {
	var telling error
	for _, m := range messages {
		decoder, ok := m.(encoding.BinaryUnmarshaler)
		if !ok {
			return nil, fault.Layer(m.Format()).Syntax(m.Type(), fault.None, "no method UnmarshalBinary", "one")
		}
		err := decoder.UnmarshalBinary(frame)
		if err == nil {
			return m, nil
		}
		if telling == nil || weight(err) > weight(telling) {
			telling = err
		}
	}
	return nil, telling
}

// weight is low for an error that most of the other types give too.
func weight(err error) int {
	switch {
	case errors.Is(err, satcodec.ErrUnknown):
		return 0
	case errors.Is(err, satcodec.ErrLength):
		return 1
	}
	return 2
}
