//go:build race

package testkit

// The race detector turns off optimisations that keep values off the heap.
const raceEnabled = true
