//go:build !purego

package dsp

import "golang.org/x/sys/cpu"

// Dot returns the sum of the products of a and the start of b.
func Dot(a, b []float32) float32 {
	if cpu.X86.HasAVX2 {
		return dotAVX2(a, b[:len(a)])
	}
	return dotPortable(a, b)
}

//go:noescape
func dotAVX2(a, b []float32) float32
