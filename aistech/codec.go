package aistech

import (
	"encoding/binary"
	"strconv"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/variant"
)

const (
	pusSize     = 7
	idSize      = 2
	checkSize   = 2
	trailerSize = 4 + checkSize

	tmOffset         = 4
	packetOffset     = tmOffset + tmHeaderSize
	dataOffset       = packetOffset + ccsds.HeaderSize
	reportSize       = pusSize + timeCodeSize + idSize // what comes before the parameters
	parametersOffset = dataOffset + reportSize

	timeAPID            = 0
	housekeepingService = 3
	reportSubtype       = 25
)

// Decode decodes a frame, from its CSP header on, and verifies both checksums.
func Decode(b []byte) (*Frame, error) { return Decoder{}.Decode(b) }

// Encode encodes a frame.
func Encode(f *Frame) ([]byte, error) { return f.AppendBinary(nil) }

// UnmarshalBinary is [Decode] into f. It overwrites beacons that f holds or has
// held, so copy one to keep it.
func (f *Frame) UnmarshalBinary(b []byte) error { return Decoder{}.Unmarshal(b, f) }

// A Decoder decodes frames with options.
type Decoder struct {
	// AllowDamaged gives the content of a frame whose checksums are wrong, with
	// its Damage set. The frame must still have the right lengths.
	AllowDamaged bool
}

// Decode decodes a frame.
func (d Decoder) Decode(b []byte) (*Frame, error) {
	f := new(Frame)
	if err := d.Unmarshal(b, f); err != nil {
		return nil, err
	}
	return f, nil
}

// Unmarshal decodes a frame into f, as [Frame.UnmarshalBinary] does.
func (d Decoder) Unmarshal(b []byte, f *Frame) (err error) {
	if f.CSP, err = csp.V1.DecodeHeader(b); err != nil {
		return err
	}
	if len(b) < packetOffset {
		return layer.Short("TM", b, tmOffset, tmHeaderSize)
	}
	f.TM.decode(b[tmOffset:])
	var size int
	if f.Packet, size, err = ccsds.DecodeHeader(b[packetOffset:]); err != nil {
		return fault.Shift(err, packetOffset)
	}
	if size < checkSize {
		return layer.Length("Packet", dataOffset, size, "at least 2, for the PEC")
	}
	end := dataOffset + size
	if len(b) != end+trailerSize {
		return layer.Length("Packet", dataOffset, len(b)-dataOffset,
			strconv.Itoa(size+trailerSize)+", by its length field, with the frame's trailer")
	}
	if f.Damage.PEC, err = d.verify("PEC", b[:end], packetOffset); err != nil {
		return err
	}
	if f.Damage.FrameErrorControl, err = d.verify("FrameErrorControl", b, tmOffset); err != nil {
		return err
	}
	f.PacketErrors, f.FrameErrors = binary.BigEndian.Uint16(b[end:]), binary.BigEndian.Uint16(b[end+2:])
	return f.decodeData(b[dataOffset : end-checkSize])
}

// verify checks the word that ends b, and covers it from an offset on.
func (d Decoder) verify(field string, b []byte, from int) (damage uint16, err error) {
	at := len(b) - checkSize
	found, want := binary.BigEndian.Uint16(b[at:]), checksum.ISO(b[from:at])
	switch {
	case checksum.SameISO(found, want):
		return 0, nil
	case d.AllowDamaged:
		return found ^ want, nil
	}
	return 0, layer.Checksum(field, at, checkSize, uint32(found), uint32(want))
}

func isReport(h ccsds.Header, data []byte) bool {
	return h.SecondaryHeader && !h.Telecommand && len(data) >= reportSize &&
		data[1] == housekeepingService && data[2] == reportSubtype
}

func isTimePacket(h ccsds.Header, data []byte) bool {
	return !h.SecondaryHeader && !h.Telecommand && h.APID == timeAPID && len(data) == timeCodeSize
}

func (f *Frame) decodeData(data []byte) (err error) {
	var t timeCode
	f.PUS = pus.Header{}
	switch {
	case isReport(f.Packet, data):
		if f.PUS, _, err = (pus.Codec{}).DecodeHeader(data, false); err != nil {
			return fault.Shift(err, dataOffset)
		}
		t.decode(data[pusSize:])
		id := binary.BigEndian.Uint16(data[reportSize-idSize:])
		data = data[reportSize:]
		if err := f.holdBeacon(id, len(data)); err != nil {
			return err
		}
	case isTimePacket(f.Packet, data):
		t.decode(data)
		variant.Reuse[TimePacket](&f.Beacon, &f.spares)
	default:
		variant.Reuse[UnknownPacket](&f.Beacon, &f.spares)
	}
	f.Day, f.Millisecond = t.Day, t.Millisecond
	f.Beacon.decode(data)
	return nil
}

// holdBeacon gives f a beacon of the ID's type, if that has size bytes.
func (f *Frame) holdBeacon(id uint16, size int) error {
	switch id {
	case obcID:
		if variant.Reuse[OBC](&f.Beacon, &f.spares); size < obcSize {
			return layer.Length("OBC", parametersOffset, size, "at least "+strconv.Itoa(obcSize))
		}
		return nil
	case epsID:
		variant.Reuse[EPS](&f.Beacon, &f.spares)
	case ttcID:
		variant.Reuse[TTC](&f.Beacon, &f.spares)
	case aocsID:
		variant.Reuse[AOCS](&f.Beacon, &f.spares)
	case temperaturesID:
		variant.Reuse[Temperatures](&f.Beacon, &f.spares)
	default:
		variant.Reuse[UnknownBeacon](&f.Beacon, &f.spares).ID = id
		return nil
	}
	if d := f.Beacon.describe(); size != d.size {
		return layer.Length(d.name, parametersOffset, size, strconv.Itoa(d.size))
	}
	return nil
}

// AppendBinary is [Encode] onto the end of b.
func (f *Frame) AppendBinary(b []byte) ([]byte, error) {
	if f == nil || variant.IsNil(f.Beacon) {
		return b, layer.Unfit("Beacon", fault.None, "nil", "a beacon")
	}
	start := len(b)
	out, err := csp.V1.AppendHeader(b, f.CSP)
	if err != nil {
		return b, err
	}
	if out, err = f.TM.encode(out); err != nil {
		return b, fault.Within(err, "TM", tmOffset)
	}
	// The packet's header is written once the length is known.
	if out, err = f.appendData(append(out, make([]byte, ccsds.HeaderSize)...)); err != nil {
		return b, err
	}
	data := out[start+dataOffset:]
	if err := f.checkHeaders(data); err != nil {
		return b, err
	}
	if _, err = ccsds.AppendHeader(out[:start+packetOffset], f.Packet, len(data)+checkSize); err != nil {
		return b, fault.Shift(err, packetOffset)
	}
	out = binary.BigEndian.AppendUint16(out, checksum.ISO(out[start+packetOffset:])^f.Damage.PEC)
	out = binary.BigEndian.AppendUint32(out, uint32(f.PacketErrors)<<16|uint32(f.FrameErrors))
	return binary.BigEndian.AppendUint16(out, checksum.ISO(out[start+tmOffset:])^f.Damage.FrameErrorControl), nil
}

func (f *Frame) appendData(b []byte) (out []byte, err error) {
	d, t := f.Beacon.describe(), timeCode{f.Day, f.Millisecond}
	if _, isTime := f.Beacon.(*TimePacket); isTime {
		return t.encode(b)
	} else if !d.housekeeping {
		return f.Beacon.encode(b)
	}
	if b, err = (pus.Codec{}).AppendHeader(b, f.PUS, false); err != nil {
		return nil, fault.Shift(err, dataOffset)
	}
	if b, err = t.encode(b); err != nil {
		return nil, err
	}
	b, err = f.Beacon.encode(binary.BigEndian.AppendUint16(b, d.id))
	return b, fault.Within(err, d.name, parametersOffset)
}

// checkHeaders refuses headers under which data would decode as something else.
func (f *Frame) checkHeaders(data []byte) error {
	report, isTime := isReport(f.Packet, data), isTimePacket(f.Packet, data)
	sound := report
	switch f.Beacon.(type) {
	case *TimePacket:
		sound = isTime && f.PUS == pus.Header{}
	case *UnknownPacket:
		sound = !report && !isTime && f.PUS == pus.Header{} && f.Day == 0 && f.Millisecond == 0
	}
	if !sound {
		return layer.Unfit("Packet", packetOffset, "headers of another kind of packet", "those that NewFrame gives "+f.Type())
	}
	return nil
}
