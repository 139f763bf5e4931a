//go:build !purego

package nibble

import "golang.org/x/sys/cpu"

// addVectors does as much as fills whole vectors, and returns how much.
func (m *Map) addVectors(dst, base, src []byte) int {
	n := len(dst) &^ 31
	if n == 0 || !cpu.X86.HasAVX2 {
		return 0
	}
	addAVX2(m, &dst[0], &base[0], &src[0], n)
	return n
}

//go:noescape
func addAVX2(m *Map, dst, base, src *byte, n int)
