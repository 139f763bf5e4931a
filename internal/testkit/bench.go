package testkit

import (
	"testing"
	"time"
)

// Repeat benchmarks op, once it is warm.
func Repeat(b *testing.B, op func()) {
	b.ReportAllocs()
	op()
	b.ResetTimer()
	for range b.N {
		op()
	}
	b.StopTimer()
}

// Against benchmarks op, then runs peer as often, and reports op's time as a
// multiple of the peer's.
func Against(b *testing.B, peerName string, peer, op func()) {
	Repeat(b, op)
	start := time.Now()
	for range b.N {
		peer()
	}
	b.ReportMetric(float64(b.Elapsed())/float64(time.Since(start)), "×"+peerName)
}
