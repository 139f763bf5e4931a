package codectest

import (
	"encoding/binary"
	"slices"

	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/uosat"
)

func uosatTemplates(r *random) []template {
	packet := func(variant string, edit func(p *uosat.Packet)) template {
		const from1990, to1998 = 6.4e8, 9e8
		p := uosat.Messages()[0].(*uosat.Packet)
		p.Timestamp = uint32(r.between(from1990, to1998))
		edit(p)
		return templateOf(p, variant)
	}
	// The first item sets the channel, so that item n+1 is channel n.
	const channel2At = 1 + 2
	return []template{
		packet("", func(*uosat.Packet) {}),
		realisticOnly(packet("whose cells start mid-cycle", func(p *uosat.Packet) { rotateCells(p, 4) })),
		realisticOnly(packet("whose two zeros wrap around", func(p *uosat.Packet) { rotateCells(p, 1) })),
		realisticOnly(packet("with an item of undefined type", func(p *uosat.Packet) {
			p.Items = slices.Insert(p.Items, channel2At, uosat.Item{Type: 7, Value: 0x123})
		})),
		omitting(packet("that skips channel 2", func(p *uosat.Packet) {
			p.Items[channel2At] = uosat.Item{Type: uosat.SetChannel, Value: 3}
		})),
	}
}

// rotateCells makes the cycle of cell voltages start so many items later.
func rotateCells(p *uosat.Packet, by int) {
	const cycleAt, cycleSize = 1 + int(uosat.CellVoltage), 12
	cycle := p.Items[cycleAt : cycleAt+cycleSize]
	before := slices.Clone(cycle)
	for i := range cycle {
		cycle[i].Value = before[(i+by)%cycleSize].Value
	}
}

func damageUoSAT(r *random, frame []byte) []judgedFrame {
	const crcSize = 2
	const firstTypeAt = 5 // an item's type is the high half of its second byte
	crcAt := len(frame) - crcSize

	halfItem := slices.Clone(frame[:crcAt-1])
	halfItem = binary.BigEndian.AppendUint16(halfItem, checksum.XMODEM(halfItem))
	noChannel := uosat.Satellite().Seal(flipBits(frame, firstTypeAt, byte(uosat.SetChannel)<<4))

	return append(leftovers(frame, Reject),
		wrongBit(r, frame, crcAt, len(frame), "the CRC"),
		wrongBit(r, frame, 0, crcAt, "the packet"),
		judge(Reject, WrongLength, "half an item, under a sound CRC", halfItem),
		judge(Reject, Malformed, "the first item sets no channel, under a sound CRC", noChannel),
	)
}

// A packet has no length field, so one cut in 65,536 leaves a valid one.
func cutUoSAT(frame []byte, n int) Verdict {
	if checksum.XMODEM(frame[:n]) == 0 {
		return stillValid
	}
	return Reject
}
