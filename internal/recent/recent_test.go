package recent

import (
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestTheLastEntriesAreKeptAndOldOnesForgotten(t *testing.T) {
	m := Map[int, int]{Size: 10}
	for key := range 100 {
		m.Set(key, -key)
		oldest := max(key-9, 0)
		value, _ := m.Get(oldest)
		testkit.Equal(t, value, -oldest)
		if _, ok := m.Get(key - 20); ok {
			t.Fatalf("%d is remembered after %d", key-20, key)
		}
	}
}
