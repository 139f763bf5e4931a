package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	pcapMagic      = 0xA1B2C3D4
	pcapNanoMagic  = 0xA1B23C4D
	pcapHeaderSize = 24
	pcapRecordSize = 16

	linkAX25     = 3
	linkAX25KISS = 202
)

// pcapOrder returns the byte order of a pcap file, or nil for any other.
func pcapOrder(in *bufio.Reader) binary.ByteOrder {
	switch {
	case startsWith(in, "\xD4\xC3\xB2\xA1") || startsWith(in, "\x4D\x3C\xB2\xA1"):
		return binary.LittleEndian
	case startsWith(in, "\xA1\xB2\xC3\xD4") || startsWith(in, "\xA1\xB2\x3C\x4D"):
		return binary.BigEndian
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

func newPcapDecoder(in *bufio.Reader) decoder {
	if startsWith(in, pcapngMagic) {
		return &pcapngDecoder{pcapStream: pcapStream{in: in, order: binary.LittleEndian}}
	}
	return &pcapDecoder{pcapStream: pcapStream{in: in, order: pcapOrder(in)}}
}

// peek returns the next n bytes, or io.EOF if there are none.
func (s *pcapStream) peek(what string, n int) ([]byte, error) {
	if s.ended {
		return nil, io.EOF
	}
	b, err := s.in.Peek(n)
	if errors.Is(err, io.EOF) && len(b) > 0 {
		return nil, s.fatal(satcodec.ErrLength, what, "the end of the file after "+fault.Bytes(len(b)), strconv.Itoa(n))
	}
	return b, err
}

func (s *pcapStream) skip(n int) {
	n, _ = s.in.Discard(n) // the next peek meets any error
	s.position += int64(n)
}

func (s *pcapStream) fatal(kind satcodec.Kind, what, found, want string) error {
	s.ended = true
	return layer.At(kind, what, s.position, found, want)
}

func knownLink(link uint32) bool { return link == linkAX25 || link == linkAX25KISS }

func checkLink(link uint32, offset int64) error {
	if !knownLink(link) {
		return layer.At(satcodec.ErrUnknown, "pcap link type", offset, strconv.Itoa(int(link)), "3 (AX.25) or 202 (AX.25 with KISS)")
	}
	return nil
}

// unwrap sets a record from a packet, and reports false if it holds no frame.
func unwrap(record *Record, link uint32, data []byte, original uint32, when time.Time) (bool, error) {
	if uint32(len(data)) < original {
		return true, layer.Length("pcap record", fault.None, len(data), "the "+strconv.FormatUint(uint64(original), 10)+" that were received")
	}
	if link == linkAX25KISS && len(data) > 0 {
		if data[0]&15 != 0 {
			return false, nil // a command to the TNC
		}
		data = data[1:]
	}
	if record.Data = data; when.UnixNano() != 0 {
		record.Time = when.UTC()
	}
	return len(data) > 0, nil
}

type pcapDecoder struct {
	pcapStream
	link       uint32 // 0 until the header has been read
	tick       int64  // in nanoseconds
	recovering bool
}

func (d *pcapDecoder) header() error {
	b, err := d.peek("pcap header", pcapHeaderSize)
	if err != nil {
		return err
	} else if d.order == nil {
		return d.fatal(satcodec.ErrSyntax, "pcap header", fault.Quote(b[:4]), "the magic number of pcap or pcapng")
	}
	if d.link, d.tick = d.order.Uint32(b[20:])&0xFFFF, 1e3; d.order.Uint32(b) == pcapNanoMagic {
		d.tick = 1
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
		b, err := d.peek("pcap record", pcapRecordSize)
		if err != nil {
			if d.recovering && d.ended {
				return io.EOF
			}
			return err
		}
		seconds, fraction := int64(d.order.Uint32(b)), int64(d.order.Uint32(b[4:]))*d.tick
		size, original := d.order.Uint32(b[8:]), d.order.Uint32(b[12:])
		if d.recovering && (size != original || size == 0 || size > MaxFrame || fraction >= 1e9 || !d.leadsOn(int(size))) {
			d.skip(1)
			continue
		}
		// Records have no marker, so after a bad length the next is sought by its look.
		if d.recovering = size > MaxFrame || size > original; d.recovering {
			d.skip(pcapRecordSize)
			return layer.At(satcodec.ErrLength, "pcap record", place.Offset, "a length of "+strconv.FormatUint(uint64(size), 10),
				"at most "+strconv.Itoa(int(min(original, MaxFrame))))
		}
		if b, err = d.peek("pcap record", pcapRecordSize+int(size)); err != nil {
			return err
		}
		d.skip(len(b))
		if found, err := unwrap(record, d.link, b[pcapRecordSize:], original, time.Unix(seconds, fraction)); found {
			return err
		}
	}
}

// leadsOn reports whether a record of this size is followed by the end of the
// file, or by another whose two lengths agree.
func (d *pcapDecoder) leadsOn(size int) bool {
	end := pcapRecordSize + size
	b, _ := d.in.Peek(end + pcapRecordSize)
	return len(b) == end || len(b) == end+pcapRecordSize && d.order.Uint32(b[end+8:]) == d.order.Uint32(b[end+12:])
}
