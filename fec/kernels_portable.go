//go:build !amd64 || purego

package fec

func (f *field) combine(dst *[lanes]byte, vector []byte, strips []strip) {
	f.combinePortable(dst, vector, strips)
}

func (m *metrics) advance(t *trellis, soft []int8, decisions []uint64) {
	m.advancePortable(t, soft, decisions)
}

func (t *trellis) traceBack(data []byte, decisions []uint64, last byte) {
	t.traceBackPortable(data, decisions, last)
}
