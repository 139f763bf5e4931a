// Package recent has a map that forgets its oldest entries, so that its memory is bounded.
package recent

// A Map keeps at least the last Size entries that were set, and at most twice as many.
type Map[K comparable, V any] struct {
	Size         int
	newer, older map[K]V
}

// Get returns the value of a key, and whether it is remembered.
func (m *Map[K, V]) Get(key K) (V, bool) {
	if value, ok := m.newer[key]; ok {
		return value, true
	}
	value, ok := m.older[key]
	return value, ok
}

// Set sets the value of a key.
func (m *Map[K, V]) Set(key K, value V) {
	if len(m.newer) >= m.Size {
		m.newer, m.older = m.older, m.newer
		clear(m.newer)
	}
	if m.newer == nil {
		m.newer = map[K]V{}
	}
	m.newer[key] = value
}
