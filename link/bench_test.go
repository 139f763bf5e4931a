package link_test

import (
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
)

// The time is for one symbol of noise.
func BenchmarkSyncSearch(b *testing.B) {
	random, noise := testkit.Rand(1), make([]float32, 1<<12)
	for i := range noise {
		noise[i] = float32(random.NormFloat64())
	}
	d := toy().NewDeframer(link.Options{Strict: true})
	b.ReportAllocs()
	for n := 0; n < b.N; n += len(noise) {
		d.Push(noise)
	}
}
