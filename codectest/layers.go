package codectest

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/layout"
)

// FormatCSP2 names version 2 of CSP, since a packet does not show its version.
// The vectors of [csp.Format] are of version 1.
const FormatCSP2 satcodec.Format = "csp2"

func layers() []subject {
	return []subject{
		{format: ax25.Format, specimens: ax25Specimens, inspect: inspectAX25, seal: slices.Clip[[]byte], damage: damageAX25, damageSince2: damageAX25Source, cut: cutAX25},
		{format: kiss.Format, specimens: kissSpecimens, inspect: inspectKISS, seal: sealKISS, open: openKISS, damage: damageKISS, damageSince2: damageKISSEscape},
		*cspSubject(csp.Format, csp.Codec{Version: csp.V1}), *cspSubject(FormatCSP2, csp.Codec{Version: csp.V2}),
		{format: ccsds.Format, specimens: packetSpecimens, inspect: inspectPacket, seal: sealPacket, damage: damagePacket},
	}
}

// A sketch builds the view of a layer, whose fields are named as in its Go
// struct, from one field to the next.
type sketch struct {
	view
	content []byte
	at      int // in bits
}

func sketchOf(typeName string, content []byte) *sketch {
	return &sketch{view: view{typeName: typeName}, content: content}
}

func (s *sketch) skip(bits int) *sketch {
	s.at += bits
	return s
}

func (s *sketch) number(name string, bits int) *sketch {
	f := satcodec.Field{Name: name, Offset: s.at, Bits: bits, Encoding: satcodec.Unsigned}
	s.fields, s.readings = append(s.fields, f), append(s.readings, f.Reading(layout.Get(s.content, &f)))
	return s.skip(bits)
}

// fixed gives a number that decides the frame's structure, and so is no field to vary.
func (s *sketch) fixed(name string, bits int) *sketch {
	s.number(name, bits)
	s.fields = s.fields[:len(s.fields)-1]
	return s
}

func (s *sketch) text(name, text string) *sketch {
	s.readings = append(s.readings, layout.Blank(&satcodec.Field{Name: name}, text))
	return s
}

func (s *sketch) payload(name string, size int) view {
	s.fields = append(s.fields, satcodec.Field{Name: name, Offset: s.at, Bits: 8 * size, Encoding: satcodec.Opaque})
	return s.text(name, hex.EncodeToString(s.content[s.at/8:][:size])).view
}

func ax25Specimens(*random) (all []specimen) {
	add := func(variant, monitor string, infoSize int) {
		f := sound(ax25.ParseMonitor(monitor))
		f.Info = make([]byte, infoSize)
		all = append(all, specimen{typeName: f.Type.String(), variant: variant, content: sound(ax25.Encode(f)), realisticOnly: len(all) >= 5})
	}
	add("", "UOSAT3-11>TLM:", 32)
	add("with two digipeaters", "N0CALL>CQ,RELAY*,WIDE2-1:", 8)
	add("", "N0CALL>N1CALL <I S0 R0>:", 16)
	add("", "N0CALL>N1CALL <RR R0>:", 0)
	add("", "N0CALL>N1CALL <SABM>:", 0)
	add("with no information", "N0CALL>CQ:", 0)
	add("with 256 bytes of information", "N0CALL>CQ:", 256)
	add("with eight digipeaters", "N0CALL>CQ,A,B,C,D,E,F,G,H:", 8)
	add("with a blank digipeater", "N0CALL>CQ,:", 8)
	for _, t := range []ax25.Type{ax25.RNR, ax25.REJ, ax25.SREJ, ax25.DM, ax25.DISC, ax25.UA, ax25.SABME, ax25.XID, ax25.TEST} {
		add("", fmt.Sprintf("N0CALL>N1CALL <%v>:", t), 0)
	}
	add("", "N0CALL>N1CALL <FRMR>:", 3)
	return all
}

func inspectAX25(_ string, b []byte) (view, error) {
	f, err := ax25.Decode(b)
	if err != nil {
		return view{}, err
	}
	s := sketchOf(f.Type.String(), b)
	address := func(name, mark string, a ax25.Address) {
		if s.text(name+".Call", a.Call.String()).skip(48).number(mark, 1).skip(2).number(name+".SSID", 4).skip(1); !a.Valid() {
			s.doubt = "an address is not as the standard asks"
		}
	}
	address("Destination", "Command", f.Destination)
	address("Source", "Response", f.Source)
	for i, d := range f.Digipeaters {
		address(fmt.Sprintf("Digipeaters[%d].Address", i), fmt.Sprintf("Digipeaters[%d].Repeated", i), d.Address)
	}
	switch s.text("Type", s.typeName); {
	case f.Type == ax25.I:
		s.number("NR", 3).number("PollFinal", 1).number("NS", 3).skip(1).number("PID", 8)
	case f.Type == ax25.UI:
		s.skip(3).number("PollFinal", 1).skip(4).number("PID", 8)
	case f.Type&3 == 1:
		s.number("NR", 3).number("PollFinal", 1).skip(4)
	default:
		s.skip(3).number("PollFinal", 1).skip(4)
	}
	if f.PID == 0xFF {
		s.doubt = "the standard makes the PID FF an escape"
	}
	return s.payload("Info", len(f.Info)), nil
}

func damageAX25(_ *random, frame []byte) []damage {
	const address = 7
	unending := slices.Repeat(frame[:address], 11)
	return []damage{
		{Malformed, Reject, "the addresses end after the destination", edited(frame, address-1, 1)},
		{Malformed, Reject, "a call sign is not shifted", edited(frame, 2, 1)},
		{WrongLength, Reject, "nine digipeaters", append(edited(unending, len(unending)-1, 1), byte(ax25.UI), ax25.NoLayer3)},
	}
}

func damageAX25Source(frame []byte) []damage {
	const address = 7
	return []damage{{Malformed, Reject, "the source's call sign is not shifted", edited(frame, address+2, 1)}}
}

// With no FCS, a frame that is cut in its information is a sound one.
func cutAX25(frame []byte, n int) Verdict {
	if n >= len(frame)-len(sound(ax25.Decode(frame)).Info) {
		return ""
	}
	return Reject
}

func kissSpecimens(*random) []specimen {
	return []specimen{
		{typeName: "Data", content: make([]byte, 1+32)},
		{typeName: "Data", variant: "of 1,024 bytes", content: make([]byte, 1+1024), realisticOnly: true},
		{typeName: "Data", variant: "that needs escapes", content: []byte("\x00\xC0\xDB\xDB\xDC\xDB\xDD\xDC\xDD\xC0"), realisticOnly: true},
		{typeName: "Data", variant: "that is empty", content: []byte{0}, realisticOnly: true},
		{typeName: "Command", content: []byte{byte(kiss.TXDelay), 50}, realisticOnly: true},
	}
}

func inspectKISS(_ string, b []byte) (view, error) {
	s := sketchOf("Data", b).number("Port", 4).fixed("Command", 4)
	if kiss.Command(b[0]&15) != kiss.Data {
		s.typeName, s.doubt = "Command", "it is for the TNC"
	} else if len(b) == 1 {
		s.doubt = "it carries nothing"
	}
	return s.payload("Data", len(b)-1), nil
}

func sealKISS(b []byte) []byte {
	b = resized(b, 1, 1+kiss.MaxData)
	return sound(kiss.Encode(&kiss.Frame{Port: b[0] >> 4, Command: kiss.Command(b[0] & 15), Data: b[1:]}))
}

func openKISS(frame []byte) ([]byte, error) {
	f, err := kiss.Decode(frame)
	if err != nil {
		return nil, err
	}
	return append([]byte{f.Port<<4 | byte(f.Command)}, f.Data...), nil
}

// The protocol itself lets a receiver go on after a bad escape, but what it then
// gives is not what was sent.
func damageKISS(_ *random, frame []byte) []damage {
	ending := func(s string) []byte { return append(slices.Clone(frame[:len(frame)-1]), s...) }
	return []damage{
		{Malformed, Reject, "an escape is followed by another", ending("\xDB\xDB\xDC\xC0")},
		{Malformed, Reject, "the frame ends in an escape", ending("\xDB\xC0")},
		{Leftover, Accept, "more delimiters after the frame", ending("\xC0\xC0\xC0")},
	}
}

func damageKISSEscape(frame []byte) []damage {
	spoilt := append(slices.Clone(frame[:len(frame)-1]), "\xDBA\xC0"...)
	return []damage{{Malformed, Reject, "an escape is followed by an ordinary byte", spoilt}}
}

func cspSubject(format satcodec.Format, codec csp.Codec) *subject {
	const crcSize = 4
	version := codec.Version
	header := version.HeaderSize()
	hasCRC := func(b []byte) bool { return csp.Flags(b[header-1])&(csp.CRC|csp.XTEA) == csp.CRC }
	packet := func(typeName, variant string, flags csp.Flags, size int) specimen {
		p := &csp.Packet{Header: csp.Header{Flags: flags}, Data: make([]byte, size)}
		return specimen{typeName: typeName, variant: variant, content: sound(codec.Append(nil, p)), realisticOnly: variant != ""}
	}
	return &subject{
		format: format,
		specimens: func(*random) []specimen {
			return []specimen{
				packet("Plain", "", 0, 16), packet("CRC", "", csp.CRC, 16), packet("Plain", "with no data", 0, 0),
				packet("CRC", "with no data", csp.CRC, 0), packet("Plain", "that is a fragment", csp.Fragment, 200),
			}
		},
		inspect: func(_ string, b []byte) (view, error) { return inspectCSP(codec, b) },
		seal: func(b []byte) []byte {
			if b = padded(b, header); !hasCRC(b) {
				return b
			}
			b = padded(b, header+crcSize)
			return sound(codec.Append(nil, &csp.Packet{Header: sound(version.DecodeHeader(b)), Data: b[header : len(b)-crcSize]}))
		},
		damage: func(r *random, frame []byte) []damage {
			if n := len(frame); hasCRC(frame) {
				all := append(leftover(frame, Reject), flipped(r, frame, n-crcSize, n, "the CRC"), flipped(r, frame, header, n-crcSize, "the data"))
				if codec.Coverage == csp.CoverHeaderAndData {
					all = append(all, flipped(r, frame, 0, header-1, "the header"))
				}
				return all
			}
			return nil
		},
		cut: func(frame []byte, n int) Verdict {
			if n >= header && !hasCRC(frame) {
				return ""
			}
			return Reject
		},
	}
}

func inspectCSP(codec csp.Codec, b []byte) (view, error) {
	p, err := codec.Decode(b)
	if err != nil {
		return view{}, err
	}
	s, flagBits := sketchOf("Plain", b).number("Header.Priority", 2), 8
	if codec.Version == csp.V2 {
		s.number("Header.Destination", 14).number("Header.Source", 14)
		flagBits = 6
	} else {
		s.number("Header.Source", 5).number("Header.Destination", 5)
	}
	if p.Header.Flags&csp.CRC != 0 {
		s.typeName = "CRC"
	}
	if p.Header.Flags&^csp.CRC != 0 {
		s.doubt = "its flags ask for more than a CRC"
	}
	return s.number("Header.DestinationPort", 6).number("Header.SourcePort", 6).fixed("Header.Flags", flagBits).payload("Data", len(p.Data)), nil
}

func packetSpecimens(*random) (all []specimen) {
	for _, size := range []int{16, 1, 257, ccsds.MaxData} {
		s := specimen{typeName: "Packet", content: make([]byte, ccsds.HeaderSize+size), realisticOnly: size != 16}
		if s.content = sealPacket(s.content); s.realisticOnly {
			s.variant = fmt.Sprint("of data length ", size)
		}
		all = append(all, s)
	}
	return all
}

func inspectPacket(_ string, b []byte) (view, error) {
	p, err := ccsds.Decode(b)
	if err != nil {
		return view{}, err
	}
	s := sketchOf("Packet", b).skip(3).number("Header.Telecommand", 1).number("Header.SecondaryHeader", 1).number("Header.APID", 11)
	if p.Header.Idle() {
		s.doubt = "it is idle"
	}
	return s.number("Header.SequenceFlags", 2).number("Header.SequenceCount", 14).skip(16).payload("Data", len(p.Data)), nil
}

func sealPacket(b []byte) []byte {
	b = resized(b, ccsds.HeaderSize+1, ccsds.HeaderSize+ccsds.MaxData)
	binary.BigEndian.PutUint16(b[4:], uint16(len(b)-ccsds.HeaderSize-1))
	return b
}

func damagePacket(_ *random, frame []byte) []damage {
	return append(leftover(frame, Either), // they may start the next packet
		damage{WrongLength, Reject, "the length field claims 256 bytes more", edited(frame, 4, 1)},
		damage{Malformed, Reject, "the version is 1", edited(frame, 0, 0x20)})
}
