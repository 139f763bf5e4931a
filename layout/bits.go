package layout

import "github.com/satcodec/satcodec"

// Get reads the bits of a numeric field, which must lie within the frame.
func Get(frame []byte, f *satcodec.Field) uint64 {
	var v uint64
	for i := range f.Bits {
		index, shift, weight := locate(f, i)
		v |= uint64(frame[index]>>shift&1) << weight
	}
	return v
}

// Put writes the low bits of v to a numeric field, which must lie within the frame.
func Put(frame []byte, f *satcodec.Field, v uint64) {
	for i := range f.Bits {
		index, shift, weight := locate(f, i)
		frame[index] = frame[index]&^(1<<shift) | byte(v>>weight&1)<<shift
	}
}

// locate finds the field's ith bit on the wire, and its place in the number.
func locate(f *satcodec.Field, i int) (index, shift, weight int) {
	at := f.Offset + i
	if f.LittleEndian {
		return at / 8, at % 8, i
	}
	return at / 8, 7 - at%8, f.Bits - 1 - i
}

// Bit returns 1 for true, and 0 for false.
func Bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
