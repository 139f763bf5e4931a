package audio

import (
	"encoding/binary"
	"math"
)

// The unsigned bytes that stand for 0. An RTL2832's range has its middle between two values.
const (
	wavZero = 128
	sdrZero = 127.5
)

// decode fills dst from the start of b. unsigned has the values of U8.
func (t SampleType) decode(dst []float32, b []byte, unsigned *byteTable) {
	order := binary.LittleEndian
	switch t {
	case U8:
		decodeBytes(dst, b, unsigned)
	case S8:
		decodeBytes(dst, b, signedBytes)
	case S16:
		decodeS16(dst, b)
	case S24:
		for i := range dst {
			dst[i] = float32(int32(b[3*i])|int32(b[3*i+1])<<8|int32(int8(b[3*i+2]))<<16) / (1 << 23)
		}
	case S32:
		for i := range dst {
			dst[i] = float32(int32(order.Uint32(b[4*i:]))) / (1 << 31)
		}
	case F32:
		decodeF32(dst, b)
	case F64:
		for i := range dst {
			dst[i] = float32(math.Float64frombits(order.Uint64(b[8*i:])))
		}
	}
}

// A byteTable has the sample that each byte stands for.
type byteTable [256]float32

var (
	wavBytes    = newByteTable(func(b byte) float32 { return float32(b) - wavZero })
	sdrBytes    = newByteTable(func(b byte) float32 { return float32(b) - sdrZero })
	signedBytes = newByteTable(func(b byte) float32 { return float32(int8(b)) })
)

func newByteTable(value func(byte) float32) *byteTable {
	var table byteTable
	for b := range table {
		table[b] = value(byte(b)) / (1 << 7)
	}
	return &table
}

// The types that SDRs write come by the million each second. Their loops take four samples
// a step, under one check of the bounds.

func decodeBytes(dst []float32, b []byte, table *byteTable) {
	for len(dst) >= 4 && len(b) >= 4 {
		dst[0] = table[b[0]]
		dst[1] = table[b[1]]
		dst[2] = table[b[2]]
		dst[3] = table[b[3]]
		dst, b = dst[4:], b[4:]
	}
	for i := range dst {
		dst[i] = table[b[i]]
	}
}

func decodeS16(dst []float32, b []byte) {
	sample := func(b []byte) float32 { return float32(int16(binary.LittleEndian.Uint16(b))) / (1 << 15) }
	for len(dst) >= 4 && len(b) >= 8 {
		dst[0], dst[1], dst[2], dst[3] = sample(b[0:2]), sample(b[2:4]), sample(b[4:6]), sample(b[6:8])
		dst, b = dst[4:], b[8:]
	}
	for i := range dst {
		dst[i] = sample(b[2*i:])
	}
}

func decodeF32(dst []float32, b []byte) {
	sample := func(b []byte) float32 { return math.Float32frombits(binary.LittleEndian.Uint32(b)) }
	for len(dst) >= 4 && len(b) >= 16 {
		dst[0], dst[1], dst[2], dst[3] = sample(b[0:4]), sample(b[4:8]), sample(b[8:12]), sample(b[12:16])
		dst, b = dst[4:], b[16:]
	}
	for i := range dst {
		dst[i] = sample(b[4*i:])
	}
}
