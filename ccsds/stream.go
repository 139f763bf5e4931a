package ccsds

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Reader reads packets that follow one another in a stream.
type Reader struct {
	r           io.Reader
	start, next int64
	ended       bool
	header      [HeaderSize]byte
	packet      Packet
}

// NewReader returns a Reader of r. It reads no further than each packet's end.
func NewReader(r io.Reader) *Reader { return &Reader{r: r} }

// Offset returns where in the stream the last packet that Next read begins.
func (r *Reader) Offset() int64 { return r.start }

// Next returns the next packet, idle ones too, or io.EOF. The packet is valid
// until the next call.
//
// Packets have no sync word to find the next one by, so any error ends the
// stream, and later calls return io.EOF.
func (r *Reader) Next() (*Packet, error) {
	if r.ended {
		return nil, io.EOF
	}
	r.start, r.ended = r.next, true
	if err := r.fill("Header", r.header[:]); err != nil {
		return nil, err
	}
	h, size, err := DecodeHeader(r.header[:])
	if err != nil {
		fault.As(err).Offset += r.start
		return nil, err
	}
	r.packet = Packet{h, slices.Grow(r.packet.Data[:0], size)[:size]}
	if err := r.fill("Data", r.packet.Data); err != nil {
		return nil, err
	}
	r.ended = false
	return &r.packet, nil
}

func (r *Reader) fill(field string, b []byte) error {
	n, err := io.ReadFull(r.r, b)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) && r.next > r.start {
		return layer.At(satcodec.ErrLength, field, r.next, fault.Bytes(n), strconv.Itoa(len(b)))
	}
	r.next += int64(n)
	return err
}

// A Sequence follows the sequence counts of a stream, for each APID and
// direction. The zero Sequence has seen no packet.
type Sequence struct {
	// Each entry is the last count plus one; 0 is none.
	telemetry, telecommand [IdleAPID]uint16
}

// Gap takes note of a packet, and returns how many of its APID are missing
// since the last one, modulo 16,384. Idle packets have no gaps, nor has a
// count that repeats.
func (s *Sequence) Gap(h Header) int {
	if h.APID >= IdleAPID {
		return 0
	}
	next := &s.telemetry[h.APID]
	if h.Telecommand {
		next = &s.telecommand[h.APID]
	}
	expected := *next
	*next = h.SequenceCount&maxSequenceCount + 1
	if expected == 0 || expected == *next {
		return 0
	}
	return int((h.SequenceCount - expected) & maxSequenceCount)
}
