package nibble_test

import (
	"testing"

	"github.com/satcodec/satcodec/internal/nibble"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestAddAtEveryLength(t *testing.T) {
	random := testkit.Rand(1)
	m := nibble.Map(testkit.Random(random, 32))
	for n := range 100 {
		base, src, got, want := testkit.Random(random, n), testkit.Random(random, n), make([]byte, n), make([]byte, n)
		for i := range want {
			want[i] = base[i] ^ m[src[i]%16] ^ m[16+src[i]/16]
		}
		m.Add(got, base, src)
		testkit.Equal(t, got, want)
	}
}
