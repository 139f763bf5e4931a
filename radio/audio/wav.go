package audio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	chunkHeaderSize = 8
	// The codes of a format chunk.
	integerCode, floatCode, extensibleCode = 1, 3, 0xFFFE
	// From leastUnset on, a size is a placeholder: programs that write to a pipe put
	// nearly 2³¹ or 2³² there.
	leastUnset = 0x7FFF0000
	unsetSize  = 0xFFFFFFFF
)

// NewReader reads the header of a WAV or RF64 file, and returns a Reader of its samples.
// A length that is unset, as a killed recorder leaves it, means the rest of the file.
// Files that follow one another in the source are read as one, if they have the same
// rate and channels.
func NewReader(source io.Reader) (*Reader, error) {
	r := newReader(source, Format{})
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Reader) readHeader() error {
	start, err := r.header(SignatureSize)
	if err != nil {
		return err
	}
	if Identify(start) != WAV {
		return layer.Syntax("header", 0, fault.Quote(start), "that of a WAV file")
	}
	r.wav = &wavSizes{header: SignatureSize}
	if size := int64(binary.LittleEndian.Uint32(start[4:])); size < leastUnset {
		r.wav.file = chunkHeaderSize + size
	}
	for {
		b, err := r.header(chunkHeaderSize)
		if err != nil {
			return err
		}
		r.wav.header += chunkHeaderSize
		name, size := string(b[:4]), int64(binary.LittleEndian.Uint32(b[4:]))
		if name == "data" {
			return r.startData(size)
		}
		if err := r.readChunk(name, size); err != nil {
			return err
		}
		r.wav.header += size + size%2
	}
}

func (r *Reader) header(size int) ([]byte, error) {
	b := make([]byte, size)
	_, err := io.ReadFull(r.in, b)
	return b, cutHeader(err)
}

func cutHeader(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return layer.New(satcodec.ErrLength, "header", fault.None, "the end of the file", "a data chunk")
	}
	return err
}

func (r *Reader) readChunk(name string, size int64) error {
	const mostNeeded = 40
	b, err := r.header(int(min(size, mostNeeded)))
	if err != nil {
		return err
	}
	if _, err := io.CopyN(io.Discard, r.in, size+size%2-int64(len(b))); err != nil {
		return cutHeader(err)
	}
	switch {
	case name == "fmt ":
		return r.readFormat(b)
	case name == "auxi":
		r.start = auxiTime(b)
	case name == "ds64" && len(b) >= 16:
		// RF64 has the size of the data here, after that of the file.
		if data := int64(binary.LittleEndian.Uint64(b[8:])); data > 0 {
			r.size = data
		}
	}
	return nil
}

// auxiTime returns the time at the start of an auxi chunk, which is a SYSTEMTIME of Windows.
// It returns the zero time for anything else, such as the XML that some programs put there.
func auxiTime(b []byte) time.Time {
	var s struct{ Year, Month, Weekday, Day, Hour, Minute, Second, Millisecond uint16 }
	if _, err := binary.Decode(b, binary.LittleEndian, &s); err != nil {
		return time.Time{}
	}
	text := fmt.Sprintf("%d-%02d-%02d %02d:%02d:%02d.%03d", s.Year, s.Month, s.Day, s.Hour, s.Minute, s.Second, s.Millisecond)
	t, _ := time.Parse("2006-01-02 15:04:05.000", text) // it checks each range
	return t
}

func (r *Reader) readFormat(b []byte) error {
	const plainSize, extendedCodeAt = 16, 24
	if len(b) < plainSize {
		return layer.Length("fmt chunk", fault.None, len(b), "at least 16")
	}
	order := binary.LittleEndian
	code, bits := order.Uint16(b), int(order.Uint16(b[14:]))
	if code == extensibleCode && len(b) >= extendedCodeAt+2 {
		code = order.Uint16(b[extendedCodeAt:])
	}
	r.format = Format{Channels: int(order.Uint16(b[2:])), Rate: int(min(order.Uint32(b[4:]), math.MaxInt32))}
	for _, t := range SampleTypes() {
		if t.size() == (bits+7)/8 && code == t.code() && t != S8 {
			r.format.Samples = t
		}
	}
	if r.format.Samples == "" {
		return layer.New(satcodec.ErrUnknown, "fmt chunk", fault.None, fmt.Sprintf("encoding %#x with %d bits", code, bits),
			"integers of 8 to 32 bits, or floats: convert it with sox or ffmpeg")
	}
	return r.format.Validate()
}

func (t SampleType) code() uint16 {
	if t.isFloat() {
		return floatCode
	}
	return integerCode
}

func (r *Reader) startData(size int64) error {
	if r.format == (Format{}) {
		return layer.Syntax("header", fault.None, "data first", "a fmt chunk before it")
	}
	if size > 0 && size < leastUnset {
		r.size = size
	}
	return nil
}
