package csp

import "encoding/binary"

// RDPFlags are the control bits of the reliable datagram protocol.
type RDPFlags uint8

// The flags of RDP.
const (
	RST RDPFlags = 1 << iota // reset
	EAK                      // extended acknowledgement
	ACK                      // acknowledgement
	SYN                      // open a connection
)

// String names the flags that are set, as in "ACK|SYN".
func (f RDPFlags) String() string { return flagNames(uint8(f), "RST", "EAK", "ACK", "SYN") }

// An RDPTrailer ends the data of a packet that has the [RDP] flag.
type RDPTrailer struct {
	Flags           RDPFlags
	Sequence        uint16
	Acknowledgement uint16
}

// CutRDP splits a packet's data into its payload and its trailer.
func CutRDP(data []byte) (payload []byte, t RDPTrailer, err error) {
	const size = 5
	end := len(data) - size
	if end < 0 {
		return nil, t, layer.Short("RDP", data, 0, size)
	}
	b := data[end:]
	return data[:end], RDPTrailer{RDPFlags(b[0]), binary.BigEndian.Uint16(b[1:]), binary.BigEndian.Uint16(b[3:])}, nil
}

// Append appends the trailer to a payload.
func (t RDPTrailer) Append(payload []byte) []byte {
	b := append(payload, byte(t.Flags))
	b = binary.BigEndian.AppendUint16(b, t.Sequence)
	return binary.BigEndian.AppendUint16(b, t.Acknowledgement)
}

// A FragmentTrailer ends the data of a packet that has the [Fragment] flag. If the
// packet has an [RDPTrailer] too, that comes last.
type FragmentTrailer struct {
	Offset uint32 // of the payload, in the whole
	Total  uint32 // the size of the whole
}

// CutFragment splits a packet's data into its payload and its trailer.
func CutFragment(data []byte) (payload []byte, t FragmentTrailer, err error) {
	const size = 8
	end := len(data) - size
	if end < 0 {
		return nil, t, layer.Short("Fragment", data, 0, size)
	}
	b := data[end:]
	return data[:end], FragmentTrailer{binary.BigEndian.Uint32(b), binary.BigEndian.Uint32(b[4:])}, nil
}

// Append appends the trailer to a payload.
func (t FragmentTrailer) Append(payload []byte) []byte {
	b := binary.BigEndian.AppendUint32(payload, t.Offset)
	return binary.BigEndian.AppendUint32(b, t.Total)
}
