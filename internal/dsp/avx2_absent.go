//go:build !amd64 || purego

package dsp

func hasAVX2() bool { return false }

// These let the callers of the kernels compile. They are never called.

func dotAVX2([]float32, []float32) float32 { return 0 }

func sumAVX2([]float32) float32 { return 0 }

func windowAVX2([]complex64, []complex64, []float32) {}

func addPowerAVX2([]float32, []complex64) {}

func clippedSquaresAVX2([]float32, []float32, float32, float32) {}

func addConstantAVX2([]float32, float32) {}

func zeroOutliersAVX2([]float32, float32) {}

func fromRealsAVX2([]complex64, []float32) {}

func fromPairsAVX2([]complex64, []float32) {}

func fromPartsAVX2([]complex64, []float32, []float32) {}

func firstPassAVX2([]complex64, []complex64, []tile) {}

func joinTwoAVX2([]complex64, *[4]complex64) {}

func joinFourAVX2([]complex64, []complex64, int) {}

func filterAVX2([]float32, []float32, *filterBank, uint64) {}

func rotateAVX2([]float32, []float32, []complex64, *Circle, uint32, uint32) {}

func phaseChangesAVX2([]float32, []complex64, []complex64, float32, *[4]float32) {}

func correlateAVX2(*slopeSums, []blockPair, []slopeWeights) {}
