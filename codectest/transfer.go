package codectest

import (
	"fmt"
	"slices"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/transfer"
)

// This file has what TM, AOS and TC frames have in common.

// The version in the first byte of a transfer frame, and of TM's secondary header.
const (
	frameVersionBits = 0xC0
	frameVersion1    = 0x40
)

// A fecf says whether a link's frames end in the check word.
type fecf bool

func (f fecf) size() int { return transfer.If(bool(f), transfer.FECFSize) }

// repair overwrites the frame's check word.
func (f fecf) repair(frame []byte) []byte {
	if !f {
		return frame
	}
	return transfer.AppendFECF(frame[:len(frame)-transfer.FECFSize], 0)
}

// reject repairs a spoilt frame's check word, so that a decoder must find the damage by another check.
func (f fecf) reject(kind Case, reason string, spoilt []byte) judgedFrame {
	if f {
		reason += ", under a sound FECF"
	}
	return judge(Reject, kind, reason, f.repair(spoilt))
}

// damage gives the wrong bits that only the check word shows.
func (f fecf) damage(r *random, frame []byte, headerSize int) []judgedFrame {
	if !f {
		return nil
	}
	fecfAt := len(frame) - transfer.FECFSize
	return []judgedFrame{
		wrongBit(r, frame, fecfAt, len(frame), "the FECF"),
		wrongBit(r, frame, headerSize, fecfAt, "the frame"),
	}
}

// withOrWithout names an optional part, as in "with no FECF".
func withOrWithout[B ~bool](present B, part string) string {
	if present {
		return "with the " + part
	}
	return "with no " + part
}

// A downlink is what TM and AOS have in common: frames that do not state their size.
type downlink struct {
	size     int // of every frame; 0 if the user states none
	overhead int // the bytes of a usual frame that are not its packet zone
	fecf     fecf
	isValid  func(frame []byte) bool
}

// The sizes of the packet zone, where the user states no size of frame.
const (
	usualZoneSize = 48
	longZoneSize  = 1100 // a pointer into it needs all 11 bits
)

func (d downlink) validate(field string) error {
	if d.size != 0 && (d.size <= d.overhead || d.size > transfer.MaxFrameSize) {
		return layer.Range(field, fault.None, int64(d.size), int64(d.overhead+1), transfer.MaxFrameSize)
	}
	return nil
}

func (d downlink) zoneSize() int {
	if d.size == 0 {
		return usualZoneSize
	}
	return d.size - d.overhead
}

// otherSizes gives a frame with the smallest packet zone and one with a long one, if the link allows them.
func (d downlink) otherSizes(packets func(variant string, zoneSize int) template) (all []template) {
	if d.size != 0 {
		return nil
	}
	for _, size := range []int{1, longZoneSize} {
		all = append(all, realisticOnly(packets("with a packet zone of "+fault.Bytes(size), size)))
	}
	return all
}

func (d downlink) describeSize() string {
	if d.size == 0 {
		return "of several sizes"
	}
	return "of " + fault.Bytes(d.size)
}

// resize returns a copy of content that has the link's size, or else at least so many bytes.
func (d downlink) resize(content []byte, least int) []byte {
	if d.size == 0 {
		return padded(content, least)
	}
	return resized(content, d.size, d.size)
}

// spoil gives the damage that both kinds of frame have, and then some that is particular to one.
// It leaves out what makes another valid frame.
func (d downlink) spoil(r *random, frame []byte, headerSize int, particular ...judgedFrame) []judgedFrame {
	onLeftovers := Reject
	if d.size != 0 {
		onLeftovers = Either // they may start the next frame
	}
	all := slices.Concat(leftovers(frame, onLeftovers), d.fecf.damage(r, frame, headerSize), particular)
	return slices.DeleteFunc(all, func(j judgedFrame) bool { return j.verdict == Reject && d.isValid(j.frame) })
}

func (d downlink) cut(frame []byte, n int) Verdict {
	if d.isValid(frame[:n]) {
		return stillValid
	}
	return Reject
}

// addChannel adds a virtual channel. Its alias lets a plain "channel" stand for it, though the CLCW has one too.
func addChannel(b *viewBuilder, add func(name string, bits int), bits int) {
	add("Header.Channel", bits)
	b.readings[len(b.readings)-1].Alias = "Channel"
}

// addPointer adds the first header pointer to a packet zone of some size.
func addPointer(b *viewBuilder, name string, pointer uint16, zoneSize int) {
	const bits = 11
	if pointer == ccsds.OnlyIdleData {
		b.typeName = "Idle"
		b.doubt = "it is idle"
		b.fixed(name, bits)
		return
	}
	b.usually(name, bits, 0, int64(zoneSize-1))
	if zoneSize == 0 || pointer != ccsds.NoPacketStart && int(pointer) >= zoneSize {
		b.doubt = fmt.Sprint("its pointer is past the packet zone of ", fault.Bytes(zoneSize))
	}
}

// The OCFs of the templates.
const (
	blankCLCW   = "\x00\x00\x00\x00"
	otherReport = "\xC1\x23\x45\x67"
)

// addOCF adds an OCF, if there is one, and its fields if it is a CLCW.
func addOCF(b *viewBuilder, ocf []byte) {
	if len(ocf) == 0 {
		return
	}
	clcw, err := ccsds.DecodeCLCW(ocf)
	if err != nil {
		b.payload("OCF", len(ocf))
		b.doubt = "its OCF is no CLCW"
		return
	}
	const cop1 = 1
	b.bytes("OCF", ocf)
	b.skip(3) // the type and the version
	b.number("CLCW.Status", 3)
	b.usually("CLCW.COP", 2, cop1, cop1)
	b.number("CLCW.Channel", 6)
	b.skip(2)
	for _, flag := range []string{"NoRF", "NoBitLock", "Lockout", "Wait", "Retransmit"} {
		b.number("CLCW."+flag, 1)
	}
	b.number("CLCW.FARMB", 2)
	b.skip(1)
	b.number("CLCW.Report", 8)
	if clcw.Version != 0 || clcw.COP != cop1 || clcw.Spare != 0 {
		b.doubt = "its CLCW is not as COP-1 sends it"
	}
}
