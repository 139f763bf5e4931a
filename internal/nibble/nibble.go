// Package nibble applies linear maps of bytes, such as a product in GF(256), to
// whole slices.
package nibble

// A Map has the images of the 16 low nibbles, then of the 16 high ones. A byte b
// maps to low[b&15] XOR high[b>>4].
type Map [32]byte

// Add sets each byte of dst to that of base plus the image of that of src. All
// three have one length, and dst may be either of the others.
func (m *Map) Add(dst, base, src []byte) {
	for i := m.addVectors(dst, base[:len(dst)], src[:len(dst)]); i < len(dst); i++ {
		dst[i] = base[i] ^ m[src[i]&15] ^ m[16+src[i]>>4]
	}
}
