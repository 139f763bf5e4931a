// Package saved is the file form of a download that is under way:
//
//	"satcodec KIND 1\n"  pieces  CRC-32
//
// A piece is its index in 16 bits and then its bytes, whose number the kind fixes. A
// kind may put a header before the pieces. Words are big-endian, and the CRC is the
// IEEE one over all that comes before it.
package saved

import (
	"bytes"
	"encoding"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"

	"github.com/satcodec/satcodec/internal/atomicfile"
	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "saved download"

const (
	version = "1"
	crcSize = 4
	// maxSize lies above the largest picture that packets can number.
	maxSize = 16 << 20
)

// Begin returns the start of a file.
func Begin(kind string) []byte { return []byte("satcodec " + kind + " " + version + "\n") }

// AppendPiece appends a piece.
func AppendPiece(file []byte, index int, piece []byte) []byte {
	return append(binary.BigEndian.AppendUint16(file, uint16(index)), piece...)
}

// End appends the CRC.
func End(file []byte) []byte { return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file)) }

// Open checks a file, and returns what lies between its first line and its CRC.
func Open(kind string, file []byte) ([]byte, error) {
	start := Begin(kind)
	if !bytes.HasPrefix(file, start) {
		line, _, _ := bytes.Cut(file[:min(len(file), 2*len(start))], []byte("\n"))
		return nil, layer.Syntax("first line", 0, fault.Quote(line), fault.Quote(bytes.TrimSpace(start)))
	}
	end := len(file) - crcSize
	if end < len(start) {
		return nil, layer.Short("CRC", file, len(start), crcSize)
	}
	if found, want := binary.BigEndian.Uint32(file[end:]), crc32.ChecksumIEEE(file[:end]); found != want {
		return nil, layer.Checksum("CRC", end, crcSize, found, want)
	}
	return file[len(start):end], nil
}

// EachPiece gives each piece of a size to take. The indexes must rise, and lie below count.
func EachPiece(pieces []byte, size, count int, take func(index int, piece []byte) error) error {
	const indexSize = 2
	if len(pieces)%(indexSize+size) != 0 {
		return layer.Length("pieces", fault.None, len(pieces), fmt.Sprint("a multiple of ", indexSize+size))
	}
	next := 0
	for piece := range slices.Chunk(pieces, indexSize+size) {
		index := int(binary.BigEndian.Uint16(piece))
		if index < next || index >= count {
			return layer.Range("index", fault.None, int64(index), int64(next), int64(count-1))
		}
		if err := take(index, piece[indexSize:]); err != nil {
			return err
		}
		next = index + 1
	}
	return nil
}

// Save writes a value to a file, by way of [atomicfile.Write].
func Save(path string, value encoding.BinaryMarshaler) error {
	file, err := value.MarshalBinary()
	if err != nil {
		return err
	}
	return atomicfile.Write(path, file)
}

// Load reads a value from a file.
func Load(path string, value encoding.BinaryUnmarshaler) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	file, err := io.ReadAll(io.LimitReader(f, maxSize))
	if err != nil {
		return err
	}
	if err := value.UnmarshalBinary(file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
