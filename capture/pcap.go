package capture

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	pcapMagic         = 0xA1B2C3D4
	pcapNanoMagic     = 0xA1B23C4D
	pcapModifiedMagic = 0xA1B2CD34 // its records have 8 more bytes of header
	pcapHeaderSize    = 24
	pcapRecordSize    = 16

	linkAX25     = 3
	linkCooked   = 113 // Linux's capture of any device
	linkAX25KISS = 202
	linkCooked2  = 276
)

// pcapOrder returns the byte order of a pcap file, or nil for any other.
func pcapOrder(start []byte) binary.ByteOrder {
	for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(start) >= 4 && slices.Contains([]uint32{pcapMagic, pcapNanoMagic, pcapModifiedMagic}, order.Uint32(start)) {
			return order
		}
	}
	return nil
}

// A pcapStream is what pcap and pcapng share.
type pcapStream struct {
	in       *bufio.Reader
	order    binary.ByteOrder
	position int64
	ended    bool
}

func newPcapDecoder(in *bufio.Reader, start []byte) decoder {
	if hasPrefix(start, pcapngMagic) {
		return &pcapngDecoder{pcapStream: pcapStream{in: in, order: binary.LittleEndian}}
	}
	return &pcapDecoder{pcapStream: pcapStream{in: in, order: pcapOrder(start)}, recordSize: pcapRecordSize}
}

// peek returns the next n bytes, or io.EOF if there are none.
func (s *pcapStream) peek(what string, n int) ([]byte, error) {
	if s.ended {
		return nil, io.EOF
	}
	b, err := s.in.Peek(n)
	if errors.Is(err, io.EOF) && len(b) > 0 {
		return nil, s.fatal(satcodec.ErrLength, what, "the end of the file after "+fault.Bytes(len(b)), strconv.Itoa(n)+": the file is cut")
	}
	return b, err
}

func (s *pcapStream) skip(n int) {
	discard(s.in, n)
	s.position += int64(n)
}

func (s *pcapStream) fatal(kind satcodec.Kind, what, found, want string) error {
	s.ended = true
	return layer.At(kind, what, s.position, found, want)
}

func checkLink(link uint32, offset int64) error {
	if !slices.Contains([]uint32{linkAX25, linkAX25KISS, linkCooked, linkCooked2}, link) {
		return layer.At(satcodec.ErrUnknown, "pcap link type", offset, strconv.Itoa(int(link)), "3 (AX.25), 202 (AX.25 with KISS) or 113 (Linux cooked)")
	}
	return nil
}

// uncook takes off the header of a Linux cooked capture. An AX.25 device's packet
// then starts with a KISS byte.
func uncook(link uint32, data []byte) ([]byte, error) {
	const ax25Device = 3
	size, deviceAt := 16, 2
	if link == linkCooked2 {
		size, deviceAt = 20, 8
	}
	if len(data) < size {
		return nil, layer.Length("cooked header", fault.None, len(data), strconv.Itoa(size))
	}
	if device := binary.BigEndian.Uint16(data[deviceAt:]); device != ax25Device {
		return nil, layer.New(satcodec.ErrUnknown, "cooked device type", fault.None, strconv.Itoa(int(device)), "3 (AX.25)")
	}
	return data[size:], nil
}

// unwrap sets a record from a packet, and reports false if it holds no frame.
func unwrap(record *Record, link uint32, data []byte, original uint32, when time.Time) (bool, error) {
	if uint32(len(data)) < original {
		return true, layer.Length("pcap record", fault.None, len(data), fmt.Sprintf("the %d that were received", original))
	}
	if link == linkCooked || link == linkCooked2 {
		var err error
		data, err = uncook(link, data)
		if err != nil {
			return true, err
		}
	}
	if link != linkAX25 && len(data) > 0 {
		if !isKISSData(data[0]) {
			return false, nil // a command to the TNC
		}
		data = data[1:]
	}
	record.Data = data
	if when.UnixNano() != 0 {
		record.Time = when.UTC()
	}
	return len(data) > 0, nil
}

type pcapDecoder struct {
	pcapStream
	link       uint32 // 0 until the header has been read
	tick       int64  // in nanoseconds
	recordSize int    // of a record's header
	recovering bool
}

func (d *pcapDecoder) header() error {
	b, err := d.peek("pcap header", pcapHeaderSize)
	if err != nil {
		return err
	} else if d.order == nil {
		return d.fatal(satcodec.ErrSyntax, "pcap header", fault.Quote(b[:4]), "the magic number of pcap or pcapng")
	}
	d.link, d.tick = d.order.Uint32(b[20:])&0xFFFF, 1e3
	switch d.order.Uint32(b) {
	case pcapNanoMagic:
		d.tick = 1
	case pcapModifiedMagic:
		d.recordSize += 8
	}
	d.skip(pcapHeaderSize)
	err = checkLink(d.link, 20)
	d.ended = err != nil
	return err
}

func (d *pcapDecoder) next(record *Record, place *Place) error {
	if d.position == 0 {
		if err := d.header(); err != nil {
			return err
		}
	}
	for {
		place.Offset = d.position
		b, err := d.peek("pcap record", d.recordSize)
		if d.recovering && d.ended {
			return io.EOF
		} else if err != nil {
			return err
		}
		seconds := int64(d.order.Uint32(b))
		fraction := int64(d.order.Uint32(b[4:])) * d.tick
		size, original := d.order.Uint32(b[8:]), d.order.Uint32(b[12:])
		original = cmp.Or(original, size) // some writers leave it at 0
		isPlausible := size == original && 0 < size && size <= MaxFrame && fraction < 1e9
		if d.recovering && (!isPlausible || !d.leadsOn(int(size))) {
			d.skip(1)
			continue
		}
		// Records have no marker, so after a bad length the next is sought by its look.
		d.recovering = size > MaxFrame || size > original
		if d.recovering {
			d.skip(d.recordSize)
			return layer.At(satcodec.ErrLength, "pcap record", place.Offset, fmt.Sprint("a length of ", size), fmt.Sprint("at most ", min(original, MaxFrame)))
		}
		b, err = d.peek("pcap record", d.recordSize+int(size))
		if err != nil {
			return err
		}
		d.skip(len(b))
		if found, err := unwrap(record, d.link, b[d.recordSize:], original, time.Unix(seconds, fraction)); found {
			return err
		}
	}
}

// leadsOn reports whether a record of this size is followed by the end of the
// file, or by another whose two lengths agree.
func (d *pcapDecoder) leadsOn(size int) bool {
	end := d.recordSize + size
	b, _ := d.in.Peek(end + d.recordSize)
	return len(b) == end || len(b) == end+d.recordSize && d.order.Uint32(b[end+8:]) == d.order.Uint32(b[end+12:])
}
