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
	paused      bool // by a read deadline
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
// stream, and later calls return io.EOF. The exception is a read deadline, after
// which Next goes on with the packet that it was reading.
func (r *Reader) Next() (*Packet, error) {
	if r.ended {
		return nil, io.EOF
	}
	if !r.paused {
		r.start = r.next
	}
	err := r.read()
	r.paused = fault.IsTimeout(err)
	if err != nil {
		r.ended = !r.paused
		return nil, err
	}
	return &r.packet, nil
}

func (r *Reader) read() error {
	if err := r.fill("Header", r.header[:], r.start); err != nil {
		return err
	}
	h, size, err := DecodeHeader(r.header[:])
	if err != nil {
		fault.As(err).Offset += r.start
		return err
	}
	r.packet = Packet{h, slices.Grow(r.packet.Data[:0], size)[:size]}
	return r.fill("Data", r.packet.Data, r.start+HeaderSize)
}

// fill reads what is still missing of b, which starts at an offset in the stream.
func (r *Reader) fill(field string, b []byte, offset int64) error {
	n, err := io.ReadFull(r.r, b[min(int(r.next-offset), len(b)):])
	r.next += int64(n)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) && r.next > r.start {
		return layer.At(satcodec.ErrLength, field, offset, fault.Bytes(int(r.next-offset)), strconv.Itoa(len(b)))
	}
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
