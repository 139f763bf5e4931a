//go:build !purego

package dsp

import "golang.org/x/sys/cpu"

func hasAVX2() bool { return cpu.X86.HasAVX2 }

// Each kernel does what the portable code beside its caller does, but checks no bounds. Where
// it takes a count of items from [kernelShare], that must not be zero.

//go:noescape
func dotAVX2(a, b []float32) float32

//go:noescape
func sumAVX2(numbers []float32) float32

//go:noescape
func windowAVX2(dst, samples []complex64, weights []float32)

//go:noescape
func addPowerAVX2(sums []float32, bins []complex64)

//go:noescape
func clippedSquaresAVX2(dst, levels []float32, scale, limit float32)

//go:noescape
func addConstantAVX2(numbers []float32, c float32)

//go:noescape
func zeroOutliersAVX2(samples []float32, limit float32)

//go:noescape
func fromRealsAVX2(dst []complex64, reals []float32)

//go:noescape
func fromPairsAVX2(dst []complex64, pairs []float32)

//go:noescape
func fromPartsAVX2(dst []complex64, reals, imaginaries []float32)

//go:noescape
func firstPassAVX2(dst, src []complex64, tiles []tile)

//go:noescape
func joinTwoAVX2(blocks []complex64, twiddles *[4]complex64)

//go:noescape
func joinFourAVX2(blocks, twiddles []complex64, quarter int)

//go:noescape
func filterAVX2(dst, input []float32, bank *filterBank, position uint64)

//go:noescape
func rotateAVX2(i, q []float32, input []complex64, points *Circle, phase, step uint32)

//go:noescape
func phaseChangesAVX2(dst []float32, later, earlier []complex64, unit float32, series *[4]float32)

//go:noescape
func correlateAVX2(sums *slopeSums, pairs []blockPair, weights []slopeWeights)
