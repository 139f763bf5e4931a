package layout

import (
	"bytes"
	"cmp"
	"encoding"
	"errors"
	"reflect"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Satellite returns the value of a satellite whose messages all have this
// framing. messages returns a new pointer of each type. In the satellite's own
// Messages, an AX.25 header that was never set has the framing's Addresses, or
// else is left blank for test vectors to fill in. Each also has the most samples
// that its type holds, so that it shows every reading.
//
// A frame decodes as the first type whose size and constant bytes fit. It
// resembles the satellite if it has the sync bytes, and would decode but for its
// length byte and its checksum.
func (f Framing) Satellite(messages func() []satcodec.Message, downlinks ...satcodec.Signal) satcodec.Satellite {
	s := satcodec.Satellite{Messages: messages, Seal: f.Seal, Downlinks: downlinks, Checksummed: f.checksumSize() > 0}
	if messages == nil || len(messages()) == 0 {
		return s // which does not validate
	}
	s.Format = messages()[0].Format()
	templates := func() []satcodec.Message { return f.withHeaders(messages()) }
	s.Messages = func() []satcodec.Message { return withAllSamples(templates()) }
	if slices.ContainsFunc(messages(), hasPacket) {
		s.Seal = func(frame []byte) []byte { return f.sealAsAny(messages(), frame) }
	}
	s.Decode = func(frame []byte) (satcodec.Message, error) {
		m, err := decodeAny(messages(), frame)
		if err != nil && !errors.Is(err, satcodec.ErrChecksum) {
			err = cmp.Or(f.wrongSize(templates(), frame), err)
		}
		return m, err
	}
	s.Resembles = func(frame []byte) bool {
		if len(frame) < f.overhead() || !bytes.HasPrefix(frame, []byte(f.Sync)) {
			return false
		}
		_, err := decodeAny(messages(), f.Seal(bytes.Clone(frame)))
		return err == nil
	}
	return s
}

// decodeAny returns the first message that takes the frame. If none does, it gives the most telling error.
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
		if telling == nil || progress(err) > progress(telling) {
			telling = err
		}
	}
	return nil, telling
}

// progress says how far a type got in a frame that it refused. An error about the size counts
// the least, since most types have another.
func progress(err error) int64 {
	if errors.Is(err, satcodec.ErrLength) {
		return -1
	}
	if e := fault.As(err); e != nil {
		return max(e.Offset, 0)
	}
	return 0
}

// wrongSize returns the error of the first type that would take the frame if it were cut or
// padded to that type's size, or nil.
func (f Framing) wrongSize(messages []satcodec.Message, frame []byte) error {
	for _, m := range messages {
		decoder, ok := m.(encoding.BinaryUnmarshaler)
		if !ok {
			continue
		}
		usual, _ := m.AppendBinary(nil)
		err := decoder.UnmarshalBinary(frame)
		if !errors.Is(err, satcodec.ErrLength) {
			continue
		}
		// m has the frame's headers by now, and an AX.25 path adds to its size.
		withPath, _ := m.AppendBinary(nil)
		if isAboutSamples(m, err) || f.fitsIfResized(m, frame, usual) || f.fitsIfResized(m, frame, withPath) {
			return err
		}
	}
	return nil
}

// fitsIfResized writes a frame over a model of m's type, and reports whether that is of the type too.
func (f Framing) fitsIfResized(m satcodec.Message, frame, model []byte) bool {
	decoder, ok := m.(encoding.BinaryUnmarshaler)
	if !ok || model == nil {
		return false
	}
	copy(model, frame[:max(len(frame)-f.checksumSize(), 0)])
	err := decoder.UnmarshalBinary(f.sealAs(m, model))
	return err == nil || isAboutSamples(m, err)
}

// structOf returns the struct that a message points to, and reports false if it is none.
func structOf(m satcodec.Message) (reflect.Value, bool) {
	message := reflect.Indirect(reflect.ValueOf(m))
	return message, message.Kind() == reflect.Struct && message.CanAddr()
}
