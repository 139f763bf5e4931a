// Package resize brings any bytes to a size that a format allows.
package resize

// Within cuts b, or pads it with zeros, to a size within the limits.
func Within(b []byte, least, most int) []byte {
	return append(b[:min(len(b), most)], make([]byte, max(least-len(b), 0))...)
}
