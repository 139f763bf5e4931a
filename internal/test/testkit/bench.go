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

// Against benchmarks op, and reports its time as a multiple of the peer's. They
// take turns, so that a busy machine slows both alike.
func Against(b *testing.B, peerName string, peer, op func()) {
	const turn = 1000
	op()
	b.ReportAllocs()
	b.ResetTimer()
	var spent [2]time.Duration
	for done := 0; done < b.N; done += turn {
		for i, f := range [...]func(){op, peer} {
			start := time.Now()
			for range min(turn, b.N-done) {
				f()
			}
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(spent[0])/float64(b.N), "ns/op")
	b.ReportMetric(float64(spent[0])/float64(spent[1]), "×"+peerName)
}
