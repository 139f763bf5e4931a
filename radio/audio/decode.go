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

// The types that SDRs write come by the million each second. Their loops take eight samples
// a step, under one check of the bounds.
const step = 8

func decodeBytes(dst []float32, b []byte, table *byteTable) {
	i := 0
	for ; i+step <= len(dst); i += step {
		to, from := (*[step]float32)(dst[i:i+step]), (*[step]byte)(b[i:i+step])
		to[0], to[1], to[2], to[3] = table[from[0]], table[from[1]], table[from[2]], table[from[3]]
		to[4], to[5], to[6], to[7] = table[from[4]], table[from[5]], table[from[6]], table[from[7]]
	}
	for ; i < len(dst); i++ {
		dst[i] = table[b[i]]
	}
}

func s16(b []byte) float32 { return float32(int16(binary.LittleEndian.Uint16(b))) / (1 << 15) }

func decodeS16(dst []float32, b []byte) {
	i := 0
	for ; i+step <= len(dst); i += step {
		to, from := (*[step]float32)(dst[i:i+step]), (*[2 * step]byte)(b[2*i:2*(i+step)])
		to[0], to[1], to[2], to[3] = s16(from[0:]), s16(from[2:]), s16(from[4:]), s16(from[6:])
		to[4], to[5], to[6], to[7] = s16(from[8:]), s16(from[10:]), s16(from[12:]), s16(from[14:])
	}
	for ; i < len(dst); i++ {
		dst[i] = s16(b[2*i:])
	}
}

func f32(b []byte) float32 { return math.Float32frombits(binary.LittleEndian.Uint32(b)) }

func decodeF32(dst []float32, b []byte) {
	i := 0
	for ; i+step <= len(dst); i += step {
		to, from := (*[step]float32)(dst[i:i+step]), (*[4 * step]byte)(b[4*i:4*(i+step)])
		to[0], to[1], to[2], to[3] = f32(from[0:]), f32(from[4:]), f32(from[8:]), f32(from[12:])
		to[4], to[5], to[6], to[7] = f32(from[16:]), f32(from[20:]), f32(from[24:]), f32(from[28:])
	}
	for ; i < len(dst); i++ {
		dst[i] = f32(b[4*i:])
	}
}
