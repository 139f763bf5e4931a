package radio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A SymbolType is how a file stores channel symbols. The zero SymbolType is [Float32].
type SymbolType string

// The types of symbols.
const (
	Float32 SymbolType = "float32" // little-endian, and positive for a 1
	Int8    SymbolType = "int8"
	Bits    SymbolType = "bits"   // a hard decision in the lowest bit of each byte
	Packed  SymbolType = "packed" // eight hard decisions a byte, most significant first
)

// SymbolTypes returns all the types of symbols.
func SymbolTypes() []SymbolType { return []SymbolType{Float32, Int8, Bits, Packed} }

const float32Size = 4

// Append appends a link's packed bits as the file stores them.
func (t SymbolType) Append(dst, bits []byte) []byte {
	if t == Packed {
		return append(dst, bits...)
	}
	for _, x := range fec.AppendSymbols(nil, bits) {
		switch t {
		case Int8:
			dst = append(dst, byte(int8(x)))
		case Bits:
			dst = append(dst, byte(max(x, 0)))
		default:
			dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(x))
		}
	}
	return dst
}

// convert appends as much of b as is whole symbols, and returns the rest.
func (t SymbolType) convert(dst []float32, b []byte) (symbols []float32, rest []byte) {
	switch t {
	case Packed:
		return fec.AppendSymbols(dst, b), nil
	case Int8:
		for _, c := range b {
			dst = append(dst, float32(int8(c)))
		}
		return dst, nil
	case Bits:
		for _, c := range b {
			dst = append(dst, float32(c&1)*2-1)
		}
		return dst, nil
	}
	for ; len(b) >= float32Size; b = b[float32Size:] {
		dst = append(dst, math.Float32frombits(binary.LittleEndian.Uint32(b)))
	}
	return dst, b
}

// A SymbolReader reads the frames in a file of channel symbols.
type SymbolReader struct {
	source   io.Reader
	stored   SymbolType
	deframer fec.Deframer

	buf     []byte
	rest    []byte // of a symbol that is not yet whole
	symbols []float32
	count   int64
	frames  []fec.Frame
	err     error // comes after the frames
}

// NewSymbolReader returns a reader of a link's symbols.
func NewSymbolReader(r io.Reader, link Link, stored SymbolType) *SymbolReader {
	s := &SymbolReader{source: r, stored: stored, deframer: link.NewDeframer(), buf: make([]byte, 1<<16)}
	if stored != "" && !slices.Contains(SymbolTypes(), stored) {
		s.err = layer.New(satcodec.ErrUnknown, "symbols", fault.None, fault.Quote(stored), fmt.Sprint("one of ", SymbolTypes()))
	}
	return s
}

// Count returns how many symbols have been read.
func (s *SymbolReader) Count() int64 { return s.count }

// Next returns the next frame, or io.EOF. A [*satcodec.Error] says that the file ends
// inside a frame or a symbol. After a read deadline, Next goes on where it was.
func (s *SymbolReader) Next() (fec.Frame, error) {
	for len(s.frames) == 0 {
		if err := s.err; err != nil {
			s.err = io.EOF
			if fault.IsTimeout(err) {
				s.err = nil
			}
			return fec.Frame{}, err
		}
		s.read()
	}
	f := s.frames[0]
	s.frames = s.frames[1:]
	return f, nil
}

func (s *SymbolReader) read() {
	kept := copy(s.buf, s.rest)
	var n int
	n, s.err = s.source.Read(s.buf[kept:])
	s.symbols, s.rest = s.stored.convert(s.symbols[:0], s.buf[:kept+n])
	s.count += int64(len(s.symbols))
	s.frames = s.deframer.Push(s.symbols)
	if !errors.Is(s.err, io.EOF) {
		return
	}
	if err := s.deframer.Close(); err != nil {
		s.err = err
	} else if len(s.rest) > 0 {
		s.err = fault.Layer("symbols").At(satcodec.ErrLength, "", s.count, "the end of the file inside one", "float32 symbols of 4 bytes")
	}
}
