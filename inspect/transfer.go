package inspect

import (
	"bytes"
	"encoding/hex"
	"fmt"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/transfer"
)

// A downlinkFrame is a TM or AOS frame.
type downlinkFrame struct {
	header  Layer
	ocf     []byte
	zone    []byte
	pointer int  // the first header pointer
	isUsual bool // its header has the values that missions use
}

// TM returns the layers of a frame that is known to be a TM frame. Packets run on from
// frame to frame, so they are left to [tm.Unpacker] and [Packet]. Data that is no packets is shown.
func TM(codec tm.Codec, b []byte) Layers {
	f, err := decodeTM(codec, b)
	if err != nil {
		return readData(b).spellData()
	}
	return f.withoutPackets().spellData()
}

// AOS is [TM] for an AOS frame.
func AOS(codec aos.Codec, b []byte) Layers {
	f, err := decodeAOS(codec, b)
	if err != nil {
		return readData(b).spellData()
	}
	return f.withoutPackets().spellData()
}

// Packet returns the layers of what is known to be one space packet or encapsulation packet.
func Packet(b []byte) Layers { return readPacket(b).spellData() }

func readPacket(b []byte) Layers {
	size, err := transfer.PacketSize(b)
	if err != nil || size == 0 || size != len(b) {
		return readData(b)
	}
	if transfer.IsEncapsulation(b) {
		protocol, headerSize := transfer.EncapsulationHeader(b[0])
		l := Layer{Name: "Encapsulation packet", Evidence: "its version and its length are right"}
		l.add("protocol", decimal(protocol))
		l.add("header", hex.EncodeToString(b[:headerSize]))
		return around(l, readData(b[headerSize:]))
	}
	if layers := readSpacePacket(b, 0); layers != nil {
		return layers
	}
	return readData(b)
}

// readTransfer takes a CLTU, or a transfer frame that its check word proves. Otherwise it returns nil.
func readTransfer(b []byte) Layers {
	if layers := readCLTU(b); layers != nil {
		return layers
	}
	if checksum.CCITT(b) != 0 {
		return nil
	}
	if layers := readTC(b); layers != nil {
		return layers
	}
	f, err := decodeTM(tm.Codec{FECF: true}, b)
	if err != nil {
		f, err = decodeAOS(aos.Codec{FECF: true}, b)
	}
	if err != nil || !f.isUsual || !f.hasValidPointer() {
		return nil
	}
	return append(f.headers(), f.readZone()...)
}

// frameLayer returns the start of a transfer frame's layer.
func frameLayer(name string, channel ccsds.Channel, hasFECF bool) Layer {
	l := Layer{Name: name, Proven: hasFECF, Evidence: "no check word covers it", summary: fmt.Sprintf("%s of %v", name, channel)}
	if hasFECF {
		l.Evidence = "its version and its check word"
	}
	l.sender = "spacecraft " + decimal(channel.Spacecraft)
	l.add("spacecraft", decimal(channel.Spacecraft))
	l.add("virtual channel", decimal(channel.ID))
	return l
}

func decodeTM(codec tm.Codec, b []byte) (*downlinkFrame, error) {
	frame, err := codec.Decode(b)
	if err != nil {
		return nil, err
	}
	h := frame.Header
	f := &downlinkFrame{ocf: frame.OCF, zone: frame.Data, pointer: int(h.FirstHeader)}
	f.header = frameLayer("TM frame", ccsds.Channel{Spacecraft: h.Spacecraft, ID: h.Channel}, codec.FECF)
	f.header.add("master count", decimal(h.MasterCount))
	f.header.add("channel count", decimal(h.Count))
	if h.SecondaryHeader {
		f.header.add("secondary header", hex.EncodeToString(frame.Secondary))
	}
	if h.Sync {
		clcw, err := ccsds.DecodeCLCW(frame.OCF)
		f.isUsual = err == nil && clcw.Version == 0
		f.pointer = ccsds.OnlyIdleData
		f.header.add("sync flag", "set, so the data is no packets")
	} else {
		f.isUsual = h.SegmentLength == 3 && !h.PacketOrder
		f.header.add("first header", f.describePointer())
	}
	return f, nil
}

func decodeAOS(codec aos.Codec, b []byte) (*downlinkFrame, error) {
	frame, err := codec.Decode(b)
	if err != nil {
		return nil, err
	}
	pointer, zone, err := frame.PacketZone()
	if err != nil {
		return nil, err
	}
	h := frame.Header
	f := &downlinkFrame{ocf: frame.OCF, zone: zone, pointer: int(pointer)}
	f.isUsual = h.Spare == 0 && (h.CycleUsed || h.Cycle == 0)
	f.header = frameLayer("AOS frame", ccsds.Channel{Spacecraft: uint16(h.Spacecraft), ID: h.Channel}, codec.FECF)
	f.header.add("channel count", decimal(h.Count))
	if h.CycleUsed {
		f.header.add("count cycle", decimal(h.Cycle))
	}
	f.header.add("replay", yesOrNo(h.Replay))
	if len(frame.Insert) > 0 {
		f.header.add("insert zone", hex.EncodeToString(frame.Insert))
	}
	f.header.add("first header", f.describePointer())
	return f, nil
}

func (f *downlinkFrame) hasValidPointer() bool {
	return f.pointer < len(f.zone) || f.pointer >= ccsds.OnlyIdleData
}

func (f *downlinkFrame) describePointer() string {
	switch {
	case f.pointer == ccsds.OnlyIdleData:
		return "none, only idle data"
	case f.pointer == ccsds.NoPacketStart:
		return "none, a packet goes on"
	case !f.hasValidPointer():
		return decimal(f.pointer) + ", past the end"
	}
	return decimal(f.pointer)
}

// headers returns the frame's own layer, and that of its OCF.
func (f *downlinkFrame) headers() Layers {
	if len(f.ocf) == 0 {
		return Layers{f.header}
	}
	clcw, err := ccsds.DecodeCLCW(f.ocf)
	if err != nil {
		l := Layer{Name: "OCF"}
		l.add("hex", hex.EncodeToString(f.ocf))
		return Layers{f.header, l}
	}
	l := Layer{Name: "CLCW"}
	l.add("COP", decimal(clcw.COP))
	l.add("virtual channel", decimal(clcw.Channel))
	l.add("status", decimal(clcw.Status))
	l.add("no RF", yesOrNo(clcw.NoRF))
	l.add("no bit lock", yesOrNo(clcw.NoBitLock))
	l.add("lockout", yesOrNo(clcw.Lockout))
	l.add("wait", yesOrNo(clcw.Wait))
	l.add("retransmit", yesOrNo(clcw.Retransmit))
	l.add("FARM-B counter", decimal(clcw.FARMB))
	l.add("report value", decimal(clcw.Report))
	return Layers{f.header, l}
}

func (f *downlinkFrame) withoutPackets() Layers {
	if f.hasValidPointer() && f.pointer != ccsds.OnlyIdleData {
		return f.headers()
	}
	return append(f.headers(), readData(f.zone)...)
}

// readZone shows the whole packets of a frame, and as data the parts before and after them.
func (f *downlinkFrame) readZone() Layers {
	if f.pointer >= ccsds.OnlyIdleData {
		return readData(f.zone)
	}
	return append(readData(f.zone[:f.pointer]), readPacketsEndToEnd(f.zone[f.pointer:])...)
}

func readPacketsEndToEnd(b []byte) (layers Layers) {
	for {
		size, err := transfer.PacketSize(b)
		// Zeros and one-byte fillers would each make a long row of packets.
		if err != nil || size <= 1 || size > len(b) || isZeros(b[:size]) {
			return append(layers, readData(b)...)
		}
		layers = append(layers, readPacket(b[:size])...)
		b = b[size:]
	}
}

func isZeros(b []byte) bool { return bytes.Count(b, []byte{0}) == len(b) }

func yesOrNo(flag bool) string {
	if flag {
		return "yes"
	}
	return "no"
}
