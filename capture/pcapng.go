package capture

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	pcapngMagic   = "\x0A\x0D\x0D\x0A"
	maxInterfaces = 1 << 12

	sectionBlock   = 0x0A0D0D0A
	interfaceBlock = 1
	simpleBlock    = 3
	enhancedBlock  = 6
)

type pcapngDecoder struct {
	pcapStream
	interfaces []pcapInterface
}

type pcapInterface struct {
	link           uint32
	ticksPerSecond uint64
	offset         int64 // in seconds
}

func (d *pcapngDecoder) next(record *Record, place *Place) error {
	for {
		place.Offset = d.position
		kind, body, err := d.block()
		if err != nil {
			return err
		}
		found := false
		switch {
		case kind == sectionBlock:
			d.interfaces = d.interfaces[:0]
		case kind == interfaceBlock && len(body) >= 8 && len(d.interfaces) < maxInterfaces:
			d.interfaces = append(d.interfaces, d.describe(body))
			err = checkLink(uint32(d.order.Uint16(body)), place.Offset)
		case kind == simpleBlock && len(body) >= 4:
			size := d.order.Uint32(body)
			found, err = d.packet(record, 0, body[4:], min(size, uint32(len(body)-4)), size, nil)
		case kind == enhancedBlock && len(body) >= 20:
			found, err = d.packet(record, d.order.Uint32(body), body[20:], d.order.Uint32(body[12:]), d.order.Uint32(body[16:]), body[4:12])
		case kind == interfaceBlock || kind == simpleBlock || kind == enhancedBlock:
			err = layer.At(satcodec.ErrLength, "pcapng block", place.Offset, fault.Bytes(len(body)), "a whole header, and at most 4096 interfaces")
		}
		if found || err != nil {
			return err
		}
	}
}

// block reads the next block. A large one of no interest has no body.
func (d *pcapngDecoder) block() (kind uint32, body []byte, err error) {
	const frame, largest = 12, MaxFrame + 1<<16
	b, err := d.peek("pcapng block", frame)
	if err != nil {
		return 0, nil, err
	}
	if kind = d.order.Uint32(b); kind == sectionBlock {
		if d.order = binary.ByteOrder(binary.LittleEndian); b[8] == 0x1A {
			d.order = binary.BigEndian
		}
	}
	size := d.order.Uint32(b[4:])
	wanted := kind == interfaceBlock || kind == simpleBlock || kind == enhancedBlock
	if size < frame || size%4 != 0 || size > largest && wanted || size > math.MaxInt32 {
		return 0, nil, d.fatal(satcodec.ErrLength, "pcapng block", "a length of "+strconv.FormatUint(uint64(size), 10),
			"a multiple of 4, from 12 to "+strconv.Itoa(largest))
	}
	if size <= largest {
		if b, err = d.peek("pcapng block", int(size)); err != nil {
			return 0, nil, err
		}
		body = b[8 : size-4]
	}
	d.skip(int(size))
	return kind, body, nil
}

func (d *pcapngDecoder) describe(body []byte) pcapInterface {
	const resolutionOption, offsetOption = 9, 14
	i := pcapInterface{link: uint32(d.order.Uint16(body)), ticksPerSecond: 1e6}
	for options := body[8:]; len(options) >= 4; {
		code, size := d.order.Uint16(options), min(int(d.order.Uint16(options[2:])), len(options)-4)
		switch value := options[4 : 4+size]; {
		case code == resolutionOption && size == 1 && value[0] < 20:
			i.ticksPerSecond = uint64(math.Pow10(int(value[0])))
		case code == resolutionOption && size == 1:
			i.ticksPerSecond = 1 << (value[0] & 63)
		case code == offsetOption && size == 8:
			i.offset = int64(d.order.Uint64(value))
		}
		options = options[min(4+(size+3)&^3, len(options)):]
	}
	return i
}

func (d *pcapngDecoder) packet(record *Record, index uint32, data []byte, size, original uint32, stamp []byte) (bool, error) {
	if index >= uint32(len(d.interfaces)) {
		return false, layer.Syntax("pcapng interface", fault.None, strconv.FormatUint(uint64(index), 10), "one that the file describes")
	} else if size > uint32(len(data)) || size > MaxFrame {
		return false, layer.Length("pcapng packet", fault.None, len(data), strconv.FormatUint(uint64(size), 10)+", and at most "+strconv.Itoa(MaxFrame))
	}
	i, when := d.interfaces[index], time.Unix(0, 0)
	if !knownLink(i.link) {
		return false, nil // reported with the interface
	}
	if stamp != nil {
		ticks := uint64(d.order.Uint32(stamp))<<32 | uint64(d.order.Uint32(stamp[4:]))
		high, low := bits.Mul64(ticks%i.ticksPerSecond, 1e9)
		nanoseconds, _ := bits.Div64(high, low, i.ticksPerSecond)
		when = time.Unix(int64(ticks/i.ticksPerSecond)+i.offset, int64(nanoseconds))
	}
	return unwrap(record, i.link, data[:size], original, when)
}
