package capture

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	pcapngMagic   = "\x0A\x0D\x0D\x0A"
	maxInterfaces = 1 << 12

	sectionBlock   = 0x0A0D0D0A
	interfaceBlock = 1
	obsoleteBlock  = 2 // the packet block of early writers
	simpleBlock    = 3
	enhancedBlock  = 6
)

type pcapngDecoder struct {
	pcapStream
	interfaces []pcapInterface
	skipping   uint32 // the size of a large block that is being passed over
	skipped    uint32
}

type pcapInterface struct {
	link           uint32
	ticksPerSecond uint64
	offset         int64  // in seconds
	snapshot       uint32 // the most bytes that were kept of a packet; 0 for all
	reported       bool   // its link type is unknown, and that has been said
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
		case kind == simpleBlock && len(body) >= 4:
			size := d.order.Uint32(body)
			kept := min(size, uint32(len(body)-4))
			if len(d.interfaces) > 0 && d.interfaces[0].snapshot > 0 {
				kept = min(kept, d.interfaces[0].snapshot) // the rest is padding
			}
			found, err = d.packet(record, 0, body[4:], kept, size, nil)
		case (kind == obsoleteBlock || kind == enhancedBlock) && len(body) >= 20:
			index, stamp := d.order.Uint32(body), body[4:12]
			if kind == obsoleteBlock {
				index = uint32(d.order.Uint16(body))
			}
			kept, size := d.order.Uint32(body[12:]), d.order.Uint32(body[16:])
			found, err = d.packet(record, index, body[20:], kept, size, stamp)
		case isWanted(kind):
			err = layer.At(satcodec.ErrLength, "pcapng block", place.Offset, fault.Bytes(len(body)), "a whole header, and at most 4096 interfaces")
		}
		if found || err != nil {
			return err
		}
	}
}

func isWanted(kind uint32) bool {
	return kind == interfaceBlock || kind == obsoleteBlock || kind == simpleBlock || kind == enhancedBlock
}

// block reads the next block. A large one of no interest has no body.
func (d *pcapngDecoder) block() (kind uint32, body []byte, err error) {
	const frame, largest = 12, MaxFrame + 1<<16
	if d.skipping > 0 {
		return 0, nil, d.skipLargeBlock()
	}
	b, err := d.peek("pcapng block", frame)
	if err != nil {
		return 0, nil, err
	}
	kind = d.order.Uint32(b)
	if kind == sectionBlock {
		d.order = binary.LittleEndian
		if hasPrefix(b[8:], "\x1A") { // the byte-order magic, 1A2B3C4D
			d.order = binary.BigEndian
		}
	}
	size := d.order.Uint32(b[4:])
	if size < frame || size%4 != 0 || size > largest && isWanted(kind) || size > math.MaxInt32 {
		return 0, nil, d.fatal(satcodec.ErrLength, "pcapng block", fmt.Sprint("a length of ", size), fmt.Sprint("a multiple of 4, from 12 to ", largest))
	}
	if size > largest {
		d.skipping, d.skipped = size, 0
		return 0, nil, d.skipLargeBlock()
	}
	b, err = d.peek("pcapng block", int(size))
	if err != nil {
		return 0, nil, err
	}
	if err := d.checkTrailer(b[size-4:], size); err != nil {
		return 0, nil, err
	}
	d.skip(int(size))
	return kind, b[8 : size-4], nil
}

// checkTrailer checks the copy of a block's length that ends it.
func (d *pcapngDecoder) checkTrailer(trailer []byte, size uint32) error {
	if found := d.order.Uint32(trailer); found != size {
		return d.fatal(satcodec.ErrSyntax, "pcapng block", fmt.Sprint("a length of ", found, " at its end"), fmt.Sprint(size, ": the file is damaged"))
	}
	return nil
}

func (d *pcapngDecoder) skipLargeBlock() error {
	const trailerSize = 4
	n, err := d.in.Discard(int(d.skipping - trailerSize - d.skipped))
	d.position += int64(n)
	d.skipped += uint32(n)
	var trailer []byte
	if err == nil {
		trailer, err = d.in.Peek(trailerSize)
	}
	if errors.Is(err, io.EOF) {
		d.skipping = 0
		return d.fatal(satcodec.ErrLength, "pcapng block", "the end of the file", "the rest of the block: the file is cut")
	} else if err != nil {
		return err
	}
	err = d.checkTrailer(trailer, d.skipping)
	d.skip(trailerSize)
	d.skipping = 0
	return err
}

func (d *pcapngDecoder) describe(body []byte) pcapInterface {
	const resolutionOption, offsetOption = 9, 14
	i := pcapInterface{link: uint32(d.order.Uint16(body)), ticksPerSecond: 1e6, snapshot: d.order.Uint32(body[4:])}
	for options := body[8:]; len(options) >= 4; {
		code := d.order.Uint16(options)
		size := min(int(d.order.Uint16(options[2:])), len(options)-4)
		switch value := options[4 : 4+size]; {
		case code == resolutionOption && size == 1 && value[0] < 20:
			i.ticksPerSecond = uint64(math.Pow10(int(value[0])))
		case code == resolutionOption && size == 1:
			i.ticksPerSecond = 1 << (value[0] & 63) // the top bit asks for a power of two
		case code == offsetOption && size == 8:
			i.offset = int64(d.order.Uint64(value))
		}
		padded := (size + 3) / 4 * 4
		options = options[min(4+padded, len(options)):]
	}
	return i
}

func (d *pcapngDecoder) packet(record *Record, index uint32, data []byte, size, original uint32, stamp []byte) (bool, error) {
	if index >= uint32(len(d.interfaces)) {
		return false, layer.Syntax("pcapng interface", fault.None, fmt.Sprint(index), "one that the file describes")
	} else if size > uint32(len(data)) || size > MaxFrame {
		return false, layer.Length("pcapng packet", fault.None, len(data), fmt.Sprint(size, ", and at most ", MaxFrame))
	}
	i, when := &d.interfaces[index], time.Unix(0, 0)
	if i.reported {
		return false, nil
	}
	if err := checkLink(i.link, fault.None); err != nil {
		i.reported = true
		return false, err
	}
	if stamp != nil {
		ticks := uint64(d.order.Uint32(stamp))<<32 | uint64(d.order.Uint32(stamp[4:]))
		high, low := bits.Mul64(ticks%i.ticksPerSecond, 1e9)
		nanoseconds, _ := bits.Div64(high, low, i.ticksPerSecond)
		when = time.Unix(int64(ticks/i.ticksPerSecond)+i.offset, int64(nanoseconds))
	}
	return unwrap(record, i.link, data[:size], original, when)
}
