package kiss

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// Decode decodes b, which holds exactly one frame, after its time stamp if it
// has one.
func Decode(b []byte) (*Frame, error) {
	r := NewReader(bytes.NewReader(b))
	f, err := r.Next()
	if errors.Is(err, io.EOF) {
		return nil, layer.New(satcodec.ErrLength, "", 0, "no frame", "one")
	} else if err != nil {
		return nil, err
	}
	frame := *f
	frame.Data = bytes.Clone(f.Data)
	if _, err := r.Next(); !errors.Is(err, io.EOF) {
		return nil, layer.At(satcodec.ErrLength, "", r.Offset(), "more after the frame", "the end")
	}
	return &frame, nil
}

// UnmarshalBinary is [Decode] into f. It allocates, which a [Reader] does not.
func (f *Frame) UnmarshalBinary(b []byte) error {
	decoded, err := Decode(b)
	if err == nil {
		*f = *decoded
	}
	return err
}

// A Reader reads frames from a stream, however its bytes are split.
type Reader struct {
	r        *bufio.Reader
	position int64
	opened   bool  // a frame end has been seen
	skipping bool  // the rest of an over-long frame is being dropped
	paused   bool  // a read deadline came in the middle of the frame
	start    int64 // of the frame
	escaped  []byte

	current, held result
	holding       bool
	stamped       bool // a time stamp waits for its frame
	stamp         [8]byte
	frame         Frame
}

// A result is one frame's type byte and data, or the reason there is none.
type result struct {
	content []byte
	offset  int64
	err     error
}

// NewReader returns a Reader of r.
func NewReader(r io.Reader) *Reader { return &Reader{r: bufio.NewReader(r)} }

// Offset returns where in the stream the last frame that Next read begins.
func (r *Reader) Offset() int64 { return r.current.offset }

// Next returns the next frame, which is valid until the next call, or io.EOF.
// After a [*satcodec.Error] it goes on with the frame that follows, and after a
// read deadline with the frame that it was reading.
//
// A time stamp that no sound data frame follows comes out as command 9.
func (r *Reader) Next() (*Frame, error) {
	r.frame = Frame{}
	if !r.stamped {
		if r.holding {
			r.current, r.holding = r.held, false
		} else {
			r.current = r.read()
		}
		if r.current.err != nil {
			return nil, r.current.err
		}
		c := r.current.content
		r.stamped = len(c) == 1+len(r.stamp) && c[0] == timeStamp && binary.BigEndian.Uint64(c[1:]) <= lastTimeStamp
		copy(r.stamp[:], c[1:])
	}
	if r.stamped {
		next := r.read()
		if r.paused {
			return nil, next.err
		}
		r.stamped = false
		if next.err != nil || Command(next.content[0]&15) != Data {
			r.held, r.holding = next, true
			r.frame.Command, r.frame.Data = timeStamp, r.stamp[:]
			return &r.frame, nil //nolint:nilerr // the error is held for the next call
		}
		r.current = next
		r.frame.Time = time.UnixMilli(int64(binary.BigEndian.Uint64(r.stamp[:]))).UTC()
	}
	c := r.current.content
	r.frame.Port, r.frame.Command, r.frame.Data = c[0]>>4, Command(c[0]&15), c[1:]
	return &r.frame, nil
}

// read takes the next frame that is not empty.
func (r *Reader) read() result {
	if !r.paused {
		r.escaped, r.start = r.escaped[:0], r.position
	}
	r.paused = false
	for {
		chunk, err := r.r.ReadSlice(frameEnd)
		r.position += int64(len(chunk))
		if !r.skipping {
			r.escaped = append(r.escaped, bytes.TrimSuffix(chunk, []byte{frameEnd})...)
		}
		switch {
		case err == nil:
			opened := r.opened
			r.opened, r.skipping = true, false
			if len(r.escaped) == 0 {
				r.start = r.position
				continue
			} else if !opened {
				return failure(satcodec.ErrSyntax, "", r.start, fault.Bytes(len(r.escaped))+" outside any frame", "0xC0 first")
			}
			return unescape(r.escaped, r.start)
		case len(r.escaped) > 2*(MaxData+1):
			r.skipping = true
			return tooLong(r.start)
		case errors.Is(err, io.EOF) && len(r.escaped) > 0:
			return failure(satcodec.ErrLength, "", r.start, "the end of the stream after "+fault.Bytes(len(r.escaped)), "0xC0")
		case fault.IsTimeout(err):
			r.paused = true
			return result{offset: r.start, err: err}
		case !errors.Is(err, bufio.ErrBufferFull):
			// What was read of a frame is lost with the error, so its rest is no frame.
			r.skipping = r.skipping || len(r.escaped) > 0
			return result{offset: r.start, err: err}
		}
	}
}

func failure(kind satcodec.Kind, field string, offset int64, found, want string) result {
	return result{offset: offset, err: layer.At(kind, field, offset, found, want)}
}

func tooLong(offset int64) result {
	return failure(satcodec.ErrLength, "Data", offset, "a longer frame", "at most "+strconv.Itoa(MaxData)+" bytes")
}

// unescape works in place, on a frame that begins at offset.
func unescape(b []byte, offset int64) result {
	out := b[:0]
	for i := 0; i < len(b); i++ {
		c := b[i]
		if c == escape {
			if i++; i < len(b) && b[i] == escapedEnd {
				c = frameEnd
			} else if i == len(b) || b[i] != escapedEscape {
				found := "the frame's end"
				if i < len(b) {
					found = fault.Hex(uint32(b[i]), 1)
				}
				return result{offset: offset, err: layer.At(satcodec.ErrSyntax, "escape", offset+int64(i), found, "0xDC or 0xDD")}
			}
		}
		out = append(out, c)
	}
	if len(out) > MaxData+1 {
		return tooLong(offset)
	}
	return result{content: out, offset: offset}
}
