package layout

import (
	"bytes"
	"encoding"
	"encoding/binary"
	"reflect"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/fault"
)

// packetLengthAt is the offset of the length in a space packet's header.
const packetLengthAt = 4

// packetDataSize returns what a space packet's length must count. packet runs from its header to
// the end of the content.
func (f *Framing) packetDataSize(packet []byte) int {
	size := len(packet) - ccsds.HeaderSize
	if f.ChecksumOutsidePacket {
		return size
	}
	return size + f.checksumSize()
}

// PacketHeader decodes the header of a space packet that runs to the end of some content from
// [Framing.Open], and checks its length.
func (f Framing) PacketHeader(packet []byte) (ccsds.Header, error) {
	header, announced, err := ccsds.DecodeHeader(packet)
	if err != nil {
		return header, err
	}
	if size := f.packetDataSize(packet); size != announced {
		return header, fault.Layer(ccsds.Format).Length("Data", ccsds.HeaderSize, size, strconv.Itoa(announced)+", by the packet's length")
	}
	return header, nil
}

// PutPacketHeader writes a header, with its length, over the first bytes of a space packet that
// runs to the end of the content.
func (f Framing) PutPacketHeader(packet []byte, header ccsds.Header) error {
	if len(packet) < ccsds.HeaderSize {
		return fault.Layer(ccsds.Format).Short("Header", packet, 0, ccsds.HeaderSize)
	}
	_, err := ccsds.AppendHeader(packet[:0], header, f.packetDataSize(packet))
	return err
}

// packetOffset returns where a type of message has its space packet within some content. It
// reports false for a type that has none.
func packetOffset(m satcodec.Message, content []byte) (offset int, ok bool) {
	message, ok := structOf(m)
	if !ok {
		return 0, false
	}
	for i := range message.NumField() {
		field := message.Type().Field(i)
		switch field.Tag.Get("header") {
		case "ax25":
			offset += ax25HeaderSize(content)
		case "csp":
			offset += csp.V1.HeaderSize()
		case "csp2":
			offset += csp.V2.HeaderSize()
		case "ccsds":
			return offset, field.Type == reflect.TypeFor[ccsds.Header]()
		}
	}
	return 0, false
}

func hasPacket(m satcodec.Message) bool {
	_, ok := packetOffset(m, nil)
	return ok
}

// sealAs is [Framing.Seal] for a frame of m's type, and also sets the length of its space packet.
func (f Framing) sealAs(m satcodec.Message, frame []byte) []byte {
	frame = f.Seal(frame)
	content := frame[f.Offset() : len(frame)-f.checksumSize()]
	offset, ok := packetOffset(m, content)
	packet := skip(content, offset)
	if !ok || len(packet) < ccsds.HeaderSize {
		return frame
	}
	binary.BigEndian.PutUint16(packet[packetLengthAt:], uint16(f.packetDataSize(packet)-1))
	return f.Seal(frame)
}

// sealAsAny seals a frame as the first type that then takes it. The types need not have their
// packets in the same place.
func (f Framing) sealAsAny(messages []satcodec.Message, frame []byte) []byte {
	frame = f.Seal(frame)
	if _, err := decodeAny(messages, frame); err == nil {
		return frame
	}
	for _, m := range messages {
		sealed := f.sealAs(m, bytes.Clone(frame))
		decoder, ok := m.(encoding.BinaryUnmarshaler)
		if ok && decoder.UnmarshalBinary(sealed) == nil {
			return sealed
		}
	}
	return f.sealAs(messages[0], frame)
}
