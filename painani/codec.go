package painani

import (
	"encoding"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/variant"
)

type decodable interface {
	satcodec.Message
	encoding.BinaryUnmarshaler
}

// Messages returns a new command and a new reply of each type.
func Messages() []satcodec.Message {
	var all []satcodec.Message
	for _, c := range Commands() {
		all = append(all, c)
	}
	first := Date{Day: 1, Month: 1}
	orbit := new(Orbit)
	for i := range orbit.Samples {
		orbit.Samples[i].Date = first
	}
	return append(all,
		&Name{satcodec.Text(SatelliteName)}, &InstantTelemetry{Name: satcodec.Text(SatelliteName)}, &IntermediateTelemetry{Date: first},
		new(Navigation), &OrbitCount{Count: maxOrbitCount}, orbit, new(ImagePacket), new(Echo), new(Unknown))
}

// Encode encodes a command or a reply, with its header, length and CRC.
func Encode(m satcodec.Message) ([]byte, error) {
	if variant.IsNil(m) || m.Format() != Format {
		return nil, layer.Unfit("", fault.None, "something else", "a message of Painani-2")
	}
	return m.AppendBinary(nil)
}

// Decode decodes a command, or a reply to a command that is not known. Where
// frames look alike it gives the first of their [Meanings], and it takes 101
// bytes as [Navigation].
func Decode(b []byte) (satcodec.Message, error) {
	if err := checkFrame(b); err != nil {
		return nil, err
	}
	m := recognise(b[headerSize : len(b)-crcSize])
	if m == nil {
		m = new(Unknown)
	}
	return unmarshal(m, b)
}

// Meanings returns all that a frame may be when the command is not known. Only
// a frame of 6 bytes has several: a command, an [Echo], an [OrbitCount].
func Meanings(b []byte) ([]satcodec.Message, error) {
	first, err := Decode(b)
	if err != nil {
		return nil, err
	}
	all := []satcodec.Message{first}
	for _, other := range []decodable{new(Echo), new(OrbitCount)} {
		if other.Type() != first.Type() && other.UnmarshalBinary(b) == nil {
			all = append(all, other)
		}
	}
	return all, nil
}

// DecodeReply decodes a frame that answers the command sent, or the [Name]
// beacon, which may come at any time. Any other frame is an error.
func DecodeReply(sent Command, b []byte) (satcodec.Message, error) {
	switch {
	case variant.IsNil(sent):
		return Decode(b)
	case len(b) == overhead+nameSize:
		return unmarshal(new(Name), b)
	}
	return unmarshal(sent.reply(len(b)), b)
}

func unmarshal(m decodable, b []byte) (satcodec.Message, error) {
	if err := m.UnmarshalBinary(b); err != nil {
		return nil, err
	}
	return m, nil
}

// recognise returns a new value of the type that a frame's content has, or nil.
func recognise(content []byte) decodable {
	switch len(content) {
	case 1, 2, 3:
		frame, _ := closeFrame(nil, append(framing.Begin(nil), content...), nil)
		for _, c := range Commands() {
			if m := c.(decodable); c.Number() == content[0] && m.UnmarshalBinary(frame) == nil {
				return m
			}
		}
		if len(content) == orbitCountSize {
			return new(OrbitCount)
		}
	case nameSize:
		return new(Name)
	case instantTelemetrySize:
		return new(InstantTelemetry)
	case intermediateTelemetrySize:
		return new(IntermediateTelemetry)
	case navigationSize:
		return new(Navigation)
	case orbitSize:
		return new(Orbit)
	case 1 + imagePacketSize:
		if content[0] == imageMark {
			return new(ImagePacket)
		}
	}
	return nil
}
