// Package gen has generators of every satellite's messages, for property tests
// with pgregory.net/rapid. Each message encodes, any of its fields may have any
// value that fits, and it shrinks towards zeros.
package gen

import (
	"encoding"
	"slices"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/layout"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/uosat"
)

// Message generates the messages of a satellite. Drawing one fails the test if
// the format is none of the five.
func Message(format satcodec.Format) *rapid.Generator[satcodec.Message] {
	switch format {
	case aistech.Format:
		return asMessage(Aistech())
	case eseo.Format:
		return asMessage(ESEO())
	case origami.Format:
		return asMessage(Origami())
	case painani.Format:
		return Painani()
	case uosat.Format:
		return asMessage(UoSAT())
	}
	return rapid.Custom(func(t *rapid.T) satcodec.Message {
		t.Fatalf("gen: %q is not a satellite", format)
		return nil
	})
}

// For generates the messages of any satellite, by drawing each field of each type.
func For(satellite satcodec.Satellite) *rapid.Generator[satcodec.Message] {
	return rapid.Custom(func(t *rapid.T) satcodec.Message {
		if err := satellite.Validate(); err != nil {
			t.Fatal(err)
		}
		content := drawFields(t, oneOf(t, satellite.Messages()))
		m, err := satellite.Decode(satellite.Seal(content))
		if err != nil {
			t.Skip("the satellite refuses these values:", err)
		}
		return m
	})
}

func asMessage[M satcodec.Message](g *rapid.Generator[M]) *rapid.Generator[satcodec.Message] {
	return rapid.Map(g, func(m M) satcodec.Message { return m })
}

// Frame generates the encodings of [Message].
func Frame(format satcodec.Format) *rapid.Generator[[]byte] {
	messages := Message(format)
	return rapid.Custom(func(t *rapid.T) []byte { return encode(t, messages.Draw(t, "message")) })
}

// Aistech generates frames of every type.
func Aistech() *rapid.Generator[*aistech.Frame] {
	return rapid.Custom(func(t *rapid.T) *aistech.Frame {
		f := oneOf(t, aistech.Messages()).(*aistech.Frame)
		f.CSP.SourcePort = uint8(bits(t, "SourcePort", 6))
		f.CSP.Flags = csp.Flags(bits(t, "Flags", 4) << 4) // the low four would change the frame's structure
		f.TM.Counter = uint8(bits(t, "Counter", 8))
		f.Packet.SequenceCount = uint16(bits(t, "SequenceCount", 14))
		f.PacketErrors = uint16(bits(t, "PacketErrors", 16))
		f.FrameErrors = uint16(bits(t, "FrameErrors", 16))
		if f.Packet.SecondaryHeader {
			f.PUS.Counter = uint16(bits(t, "PUS.Counter", 16))
			f.Day = uint16(bits(t, "Day", 16))
			f.Millisecond = uint32(bits(t, "Millisecond", 32))
		}
		switch b := f.Beacon.(type) {
		case *aistech.OBC:
			b.SoftwareVersion = make([]byte, rapid.IntRange(0, 32).Draw(t, "size"))
		case *aistech.UnknownBeacon:
			b.ID = rapid.Uint16Min(6).Draw(t, "ID") // the lower ones are the known beacons
			b.Data = data(t, 0, 180)
		case *aistech.UnknownPacket:
			b.Data = data(t, 0, 180)
		}
		return fill(t, f)
	})
}

// ESEO generates frames of every type, and those of the schedule most often.
func ESEO() *rapid.Generator[*eseo.Frame] {
	types := rapid.OneOf(rapid.Uint8Range(1, eseo.CycleFrames), rapid.Uint8())
	return rapid.Custom(func(t *rapid.T) *eseo.Frame {
		frameType := eseo.FrameType(types.Draw(t, "FrameType"))
		return fill(t, eseo.NewFrame(frameType))
	})
}

// Origami generates whole beacons of 23 bytes.
func Origami() *rapid.Generator[*origami.Beacon] {
	return rapid.Custom(func(t *rapid.T) *origami.Beacon { return fill(t, origami.NewBeacon()) })
}

// Painani generates commands and replies of every type. Some look alike: see
// [painani.DecodeReply].
func Painani() *rapid.Generator[satcodec.Message] {
	return rapid.Custom(func(t *rapid.T) satcodec.Message {
		m := oneOf(t, painani.Messages())
		if unknown, ok := m.(*painani.Unknown); ok {
			unknown.Data = data(t, 9, 41) // no known type has such a size
		}
		return fill(t, m)
	})
}

// UoSAT generates packets that have every channel, and packets of any items.
func UoSAT() *rapid.Generator[*uosat.Packet] {
	item := rapid.Custom(func(t *rapid.T) uosat.Item {
		return uosat.Item{Type: uosat.ItemType(bits(t, "Type", 4)), Value: uint16(bits(t, "Value", 12))}
	})
	return rapid.Custom(func(t *rapid.T) *uosat.Packet {
		p := uosat.Messages()[0].(*uosat.Packet)
		p.Timestamp = uint32(bits(t, "Timestamp", 32))
		if !rapid.Bool().Draw(t, "any items") {
			return fill(t, p)
		}
		p.Items = rapid.SliceOfN(item, 1, uosat.MaxItems).Draw(t, "Items")
		p.Items[0].Type = uosat.SetChannel
		return p
	})
}

func oneOf(t *rapid.T, all []satcodec.Message) satcodec.Message {
	return all[rapid.IntRange(0, len(all)-1).Draw(t, "type")]
}

func bits(t *rapid.T, label string, n int) uint64 { return rapid.Uint64Max(1<<n-1).Draw(t, label) }

func data(t *rapid.T, least, most int) []byte {
	return slices.Clone(rapid.SliceOfN(rapid.Byte(), least, most).Draw(t, "Data"))
}

func encode(t *rapid.T, m satcodec.Message) []byte {
	frame, err := m.AppendBinary(nil)
	if err != nil {
		t.Fatal(err)
	}
	return frame
}

// drawFields returns the encoding of m with each field drawn, and not yet sealed.
func drawFields(t *rapid.T, m satcodec.Message) []byte {
	frame := encode(t, m)
	for _, f := range m.Fields() {
		if f.Encoding == satcodec.Characters || f.Encoding == satcodec.Opaque {
			copy(frame[f.Offset/8:], data(t, f.Bits/8, f.Bits/8))
		} else {
			layout.Put(frame, &f, bits(t, f.Key(), f.Bits))
		}
	}
	return frame
}

// fill draws each field of m, by way of its encoding.
func fill[M satcodec.Message](t *rapid.T, m M) M {
	frame, err := codectest.Repair(m.Format(), drawFields(t, m))
	if err == nil {
		err = satcodec.Message(m).(encoding.BinaryUnmarshaler).UnmarshalBinary(frame)
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}
