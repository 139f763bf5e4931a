//go:build !amd64 || purego

package dsp

// Dot returns the sum of the products of a and the start of b.
func Dot(a, b []float32) float32 { return dotPortable(a, b) }
