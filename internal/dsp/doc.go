// Package dsp has the filters and transforms that the modem is built from.
//
// Each inner loop has a portable form and an AVX2 kernel, which the build tag purego
// leaves out. Both give the same bits, but for the payload of a NaN. They add in the same
// order, and each product is wrapped in float32, which keeps a compiler from fusing it
// with an addition.
package dsp
