//go:build race

package linktest

// The race detector turns off optimisations that keep values off the heap.
const raceDetector = true
